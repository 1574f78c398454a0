//! Where registers, commands, buffers and fields are, and what conditions ask for.

use super::text::hex;
use crate::model::{
    Buffer, ByteOrder, Chip, Command, Condition, Field, FieldKind, Group, Header, Page, PageId,
    Register, Rule, Run, Scale,
};

/// `page 1`, or `pages 4 to 6` if it repeats.
pub fn page_numbers(page: &Page) -> String {
    match page.count {
        1 => format!("page {}", page.number),
        count => format!("pages {} to {}", page.number, u32::from(page.number) + count - 1),
    }
}

/// `addresses`, after their page if they are in one.
pub fn on_page(chip: &Chip, page: Option<PageId>, addresses: &str) -> String {
    match page {
        Some(id) => format!("{}, {addresses}", page_numbers(&chip.pages[id])),
        None => addresses.to_owned(),
    }
}

/// `0x2A`, `opcode 0x2400` or `no address`.
pub fn address(header: Header, address: u16) -> String {
    match header {
        Header::Address => hex(address, 8),
        Header::Opcode { bytes } => format!("opcode {}", hex(address, bytes * 8)),
        Header::ValueInOpcode => format!("opcode {} + value", hex(address, 8)),
        Header::None => "no address".to_owned(),
    }
}

/// Such as `0x01 to 0x48`.
pub fn addresses(chip: &Chip, register: &Register, run: &Run) -> String {
    if register.header != Header::Address {
        return address(register.header, run.address);
    }
    let per_element = chip.addresses_per_element(register);
    let last_element = u32::from(run.address) + (run.count - 1) * run.stride;
    if run.stride == per_element || run.count * per_element == 1 {
        range(Header::Address, run.address, last_element + per_element - 1)
    } else {
        format!("{} in steps of {}", range(Header::Address, run.address, last_element), run.stride)
    }
}

/// Such as `opcode 0x0E00 to 0x0EFF`, with as many digits at one end as at the other.
fn range(header: Header, first: u16, last: u32) -> String {
    if u32::from(first) == last {
        return address(header, first);
    }
    let (noun, bits) = match header {
        Header::Opcode { bytes } => ("opcode ", bytes * 8),
        _ => ("", (last.ilog2() + 1).max(8)),
    };
    format!("{noun}{} to {}", hex(first, bits), hex(last, bits))
}

/// Such as `page 1, 0x01 to 0x48`.
pub fn location(chip: &Chip, register: &Register) -> String {
    let mut parts = Vec::new();
    for run in &register.runs {
        parts.push(on_page(chip, run.page, &addresses(chip, register, run)));
    }
    parts.extend(read_location(register));
    parts.join("; ")
}

/// Such as `read at 0xA0`. `None` if the register is read where it is written.
pub fn read_location(register: &Register) -> Option<String> {
    Some(format!("read at {}", address(register.header, register.read_address?)))
}

/// Such as `0x06 to 0x07, 0x0E`. `None` if the array has none.
pub fn writable_holes(chip: &Chip, register: &Register) -> Option<String> {
    let holes = register.writable_holes.iter().map(|run| addresses(chip, register, run));
    let holes: Vec<String> = holes.collect();
    (!holes.is_empty()).then(|| holes.join(", "))
}

/// The power-on value, or that of each element if they differ. `None` if it is undefined.
pub fn reset(register: &Register) -> Option<String> {
    let digits = |value| hex(value, register.width());
    if register.element_resets.is_empty() {
        return register.reset.as_ref().map(digits);
    }
    let values: Vec<String> = register.element_resets.iter().map(digits).collect();
    Some(values.join(", "))
}

pub fn command_location(chip: &Chip, command: &Command) -> String {
    on_page(chip, command.page, &address(command.header, command.address))
}

/// The addresses or opcodes of a buffer, such as `opcode 0xA8 to 0xAD`.
pub fn buffer_addresses(buffer: &Buffer) -> String {
    let count = buffer.count.unwrap_or(1);
    let from = |first: u16| range(buffer.header, first, u32::from(first) + count - 1);
    match buffer.read_address {
        Some(read_address) => format!("{}; read at {}", from(buffer.address), from(read_address)),
        None => from(buffer.address),
    }
}

pub fn buffer_location(chip: &Chip, buffer: &Buffer) -> String {
    on_page(chip, buffer.page, &buffer_addresses(buffer))
}

/// Such as `7 bytes from 0x00`.
pub fn group_extent(group: &Group) -> String {
    format!("{} bytes from {}", group.size, hex(group.address, 8))
}

pub fn group_location(chip: &Chip, group: &Group) -> String {
    on_page(chip, group.page, &group_extent(group))
}

/// Such as `72 × 8 bits, read/write`.
pub fn shape(register: &Register) -> String {
    let mut text = format!("{} bits", register.width());
    if register.is_array {
        text = format!("{} × {text}", register.count());
    }
    if register.size > 1 {
        text += match register.byte_order {
            ByteOrder::Big => ", big-endian",
            ByteOrder::Little => ", little-endian",
        };
    }
    text += &format!(", {}", register.access.label());
    if register.read_clears {
        text += ", cleared by a read";
    }
    text
}

/// `bit 7` or `bits 6:3`, for the first copy of the field.
pub fn bits(field: &Field) -> String {
    let noun = if field.width == 1 { "bit" } else { "bits" };
    format!("{noun} {}", field.bits_label())
}

/// Such as `1.25 mV a step`, or `0.5 °C a step from -40 °C`.
pub fn step_size(scale: &Scale) -> String {
    match &scale.offset_text {
        Some(offset) => format!("{} a step from {offset}", scale.step_text),
        None => format!("{} a step", scale.step_text),
    }
}

/// Some codes of a field, such as `Fast or Slow`.
pub fn codes(chip: &Chip, field: &Field, codes: &[u64]) -> String {
    let mut labels = Vec::new();
    for &code in codes {
        let label = match chip.values_of(field).and_then(|values| values.value_of(code)) {
            Some(value) => value.name.type_name(),
            None if field.kind == FieldKind::Bool => (code == 1).to_string(),
            None => hex(code, 8),
        };
        if !labels.contains(&label) {
            labels.push(label);
        }
    }
    labels.join(" or ")
}

/// Such as `config.mode is Fast or Slow`.
pub fn condition(chip: &Chip, condition: &Condition) -> String {
    let values = codes(chip, chip.field(condition.field), &condition.codes);
    format!("{} is {values}", chip.field_path(condition.field))
}

/// The combination that a rule forbids.
pub fn forbidden(chip: &Chip, rule: &Rule) -> String {
    let mut clauses: Vec<String> =
        rule.conditions.iter().map(|item| condition(chip, item)).collect();
    if let Some(bus) = rule.bus {
        clauses.push(format!("the bus is {}", bus.label()));
    }
    clauses.join(", and ")
}
