//! Turns a model into the simulator's table.

use super::decoding::table::{
    Access, Bus, BusKind, Command, CommandByte, Field, NamedCode, Register, Rule, Run, Table,
    Unlock, Values,
};
use super::matrix::matrix;
use crate::model::{self, Addressing, ByteOrder, Chip, FieldAccess};

pub fn table(chip: &Chip) -> Table {
    let mut table = Table {
        name: chip.name.clone(),
        byte_addressed: chip.addressing == Addressing::Byte,
        burst_reads: chip.burst_reads,
        burst_writes: chip.burst_writes,
        buses: chip.buses.iter().map(bus).collect(),
        pages: Vec::new(),
        registers: chip.registers.iter().map(|item| register(chip, item)).collect(),
        values: chip.enums.iter().map(values).collect(),
        commands: chip.commands.iter().map(|item| command(chip, item)).collect(),
        rules: chip.rules.iter().map(|item| rule(chip, item)).collect(),
        matrix: chip.matrix.as_ref().map(|item| matrix(chip, item)),
    };
    for page in &chip.pages {
        table.page(&page.name.snake, page.number, page.count as usize);
    }
    table
}

pub fn bus_kind(kind: model::BusKind) -> BusKind {
    match kind {
        model::BusKind::I2c => BusKind::I2c,
        model::BusKind::Spi => BusKind::Spi,
        model::BusKind::Vsb => BusKind::Vsb,
    }
}

fn bus(bus: &model::Bus) -> Bus {
    let paging = bus.paging.as_ref();
    let unlock = paging.and_then(|paging| paging.unlock);
    Bus {
        kind: bus_kind(bus.kind),
        address_bytes: bus.address_bytes as usize,
        read_flag: bus.read_flag,
        write_flag: bus.write_flag,
        page_register: paging.map(|paging| paging.register),
        power_on_page: paging.and_then(|paging| paging.reset),
        unlock: unlock.map(|unlock| Unlock { register: unlock.register, key: unlock.value }),
        command_byte: bus.command_byte.as_ref().map(command_byte),
        two_step_read: bus.two_step_read,
        shift_register: bus.chain,
        latch_pulse_ns: bus.latch_pulse_ns.into(),
    }
}

fn command_byte(command: &model::CommandByte) -> CommandByte {
    let page_mask = ((1_u32 << command.page_width) - 1) << command.page_lsb;
    CommandByte { write: command.write, read: command.read, page_mask: page_mask as u8 }
}

fn register(chip: &Chip, register: &model::Register) -> Register {
    let size = register.size as usize;
    let reset = register.reset.as_ref().map(|value| {
        let mut bytes = value.to_bytes_le();
        bytes.resize(size, 0);
        bytes
    });
    Register {
        name: register.name.snake.clone(),
        size,
        access: match register.access {
            model::Access::ReadWrite => Access::RW,
            model::Access::Read => Access::R,
            model::Access::Write => Access::W,
        },
        runs: register.runs.iter().map(|item| run(chip, item)).collect(),
        is_array: register.is_array,
        reset,
        little_endian: register.byte_order == ByteOrder::Little,
        read_address: register.read_address,
        read_clears: register.read_clears,
        fields: register.fields.iter().map(|item| field(chip, item)).collect(),
    }
}

fn run(chip: &Chip, run: &model::Run) -> Run {
    Run {
        page: chip.page_number(run.page),
        address: run.address,
        count: run.count as usize,
        stride: if run.count > 1 { run.stride as usize } else { 0 },
    }
}

fn field(chip: &Chip, field: &model::Field) -> Field {
    let access = match field.access {
        FieldAccess::ReadWrite => Access::RW,
        FieldAccess::Read => Access::R,
        FieldAccess::Write => Access::W,
        FieldAccess::ClearedByOne => Access::W1C,
        FieldAccess::ClearedByZero => Access::RW, // NEXT
        FieldAccess::ClearedByRead => Access::R,  // NEXT
    };
    let mut row = Field::new(&field.name.snake, field.lsb as usize, field.width as usize, access);
    if let Some(repeat) = field.repeat {
        row.times(repeat.count as usize, repeat.stride as usize);
    }
    if let Some(values) = chip.values_of(field) {
        row.of(&values.name.snake);
    }
    row
}

fn values(values: &model::Enum) -> Values {
    let mut codes = Vec::new();
    for value in &values.values {
        for &code in &value.codes {
            codes.push(NamedCode { code, name: value.name.snake.clone() });
        }
    }
    Values { name: values.name.snake.clone(), codes, forbidden: values.forbidden.clone() }
}

fn command(chip: &Chip, command: &model::Command) -> Command {
    Command {
        name: command.name.snake.clone(),
        page: chip.page_number(command.page),
        address: command.address,
        value: command.value,
        any_value: command.any_value,
        resets: command.resets,
        needs_running: command.needs_running,
        clears: command.clears.iter().map(|&id| chip.registers[id].name.snake.clone()).collect(),
        wait_us: command.wait_us.into(),
    }
}

fn rule(chip: &Chip, rule: &model::Rule) -> Rule {
    let mut row = Rule::new(&rule.name.snake);
    row.bus = rule.bus.map(bus_kind);
    for condition in &rule.conditions {
        row.when(&chip.field_path(condition.field), &condition.codes);
    }
    row
}
