//! Registers and their fields in the simulator's table.

use num_bigint::BigUint;

use super::decoding::table::{Access, BitRange, Condition, Field, Register, Run, Scale, Step};
use crate::model::{
    self, ByteOrder, Chip, FieldAccess, FieldKind, Header, Operand, PageId, Shutdown,
};

pub fn register(chip: &Chip, register: &model::Register) -> Register {
    let runs = |runs: &[model::Run]| -> Vec<Run> {
        runs.iter().map(|item| run(chip, register.header, item)).collect()
    };
    let rules = &register.write_rules;
    let shutdown = chip.matrix.as_ref().and_then(|matrix| matrix.shutdown);
    Register {
        runs: runs(&register.runs),
        is_array: register.is_array,
        read_address: register.read_address,
        read_clears: register.read_clears,
        mirror_address: register.mirror_address,
        value_in_opcode: register.header == Header::ValueInOpcode,
        when: register.when.as_ref().map(|it| condition(chip, it)),
        ignores_writes: register.ignores_writes,
        partial_writes: register.partial_writes,
        writable_holes: runs(&register.writable_holes),
        write_row: rules.row.map(|row| row as usize),
        write_wait_us: rules.wait_us.into(),
        write_when: rules.when.as_ref().map(|it| condition(chip, it)),
        before_write: rules.before.iter().map(|it| step(chip, it, None)).collect(),
        after_write: rules.after.iter().map(|it| step(chip, it, shutdown)).collect(),
        sets_all: register.sets_all.map(|id| chip.registers[id].name.snake.clone()),
        ..value_type(chip, &register.name.snake, register)
    }
}

/// The step may leave the field of `shutdown` off, for a chip that is meant to stay dark.
fn step(chip: &Chip, step: &model::Step, shutdown: Option<Shutdown>) -> Step {
    let written = |&(field, operand): &(model::FieldId, Operand)| {
        let Operand::Code(code) = operand else { unreachable!("only a detection has others") };
        let mut codes = chip.codes_like(field, code);
        if let Some(shutdown) = shutdown.filter(|it| it.field == field && it.off != code) {
            codes.extend(chip.codes_like(field, shutdown.off));
        }
        Condition::new(&chip.field_path(field), &codes)
    };
    match step {
        model::Step::WaitUs(time) => Step::WaitUs((*time).into()),
        model::Step::Command(id) => Step::command(&chip.commands[*id].name.snake),
        model::Step::Write(_, fields) => Step::Write(fields.iter().map(written).collect()),
        _ => unreachable!("only a matrix's sequences have other steps"),
    }
}

/// A register with its fields and no address, which is all that a command's payload has.
pub fn value_type(chip: &Chip, name: &str, register: &model::Register) -> Register {
    let size = register.size as usize;
    let bytes = |value: &BigUint| {
        let mut bytes = value.to_bytes_le();
        bytes.resize(size, 0);
        bytes
    };
    let mut row = Register::new(name, size, access(register.access), &[]);
    row.resets = register.element_resets.iter().map(bytes).collect();
    if row.resets.is_empty() {
        row.resets.extend(register.reset.as_ref().map(bytes));
    }
    row.little_endian = register.byte_order == ByteOrder::Little;
    for item in &register.fields {
        let mut field = field(chip, item);
        if let Some(when) = &item.when {
            field.when(&format!("{name}.{}", register.fields[when.field].name.snake), &when.codes);
        }
        row.fields.push(field);
    }
    row
}

pub fn access(access: model::Access) -> Access {
    match access {
        model::Access::ReadWrite => Access::RW,
        model::Access::Read => Access::R,
        model::Access::Write => Access::W,
    }
}

/// One address or opcode.
pub fn place(chip: &Chip, header: Header, page: Option<PageId>, address: u16) -> Run {
    let opcode_bytes = match header {
        Header::Opcode { bytes } => bytes as usize,
        Header::ValueInOpcode => 1,
        Header::Address | Header::None => 0,
    };
    Run { page: chip.page_number(page), address, opcode_bytes, count: 1, stride: 0 }
}

fn run(chip: &Chip, header: Header, run: &model::Run) -> Run {
    let stride = if run.count > 1 { run.stride as usize } else { 0 };
    place(chip, header, run.page, run.address).times(run.count as usize, stride)
}

fn field(chip: &Chip, field: &model::Field) -> Field {
    let access = match field.access {
        FieldAccess::ReadWrite => Access::RW,
        FieldAccess::Read => Access::R,
        FieldAccess::Write => Access::W,
        FieldAccess::ClearedByOne => Access::W1C,
        FieldAccess::ClearedByZero => Access::W0C,
        FieldAccess::ClearedByRead => Access::RC,
    };
    let pieces = field.pieces.iter().copied().map(bit_range).collect();
    let mut row = Field::new(&field.name.snake, pieces, access);
    if let Some(repeat) = field.repeat {
        row.times(repeat.count as usize, repeat.stride as usize);
    }
    if let Some(values) = chip.values_of(field) {
        row.of(&values.name.snake);
    }
    row.write_as = field.write_as;
    row.is_volatile = field.volatile && access == Access::RW;
    row.is_signed = field.kind == FieldKind::Signed;
    if let FieldKind::Bcd(range) = field.kind {
        row.bcd(range.min, range.max);
    }
    row.scale = field.scale.as_ref().map(scale);
    row
}

pub fn bit_range(bits: model::BitRange) -> BitRange {
    BitRange { lsb: bits.lsb as usize, width: bits.width as usize }
}

pub fn scale(scale: &model::Scale) -> Scale {
    let unit = &scale.shown_unit;
    Scale::new(scale.multiplier, scale.offset, scale.divisor, scale.shown_exponent, unit)
}

pub fn condition(chip: &Chip, condition: &model::Condition) -> Condition {
    Condition::new(&chip.field_path(condition.field), &condition.codes)
}
