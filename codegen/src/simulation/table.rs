//! Turns a model into the simulator's table.

use super::decoding::table::{
    Buffer, Bus, BusKind, Checksum, Command, CommandByte, NamedCode, Rule, Split, Table, Unlock,
    Values,
};
use super::matrix::matrix;
use super::registers::{access, bit_range, condition, place, register, scale, value_type};
use crate::model::{self, Addressing, Chip};

pub fn table(chip: &Chip) -> Table {
    let mut table = Table {
        name: chip.name.clone(),
        byte_addressed: chip.addressing == Addressing::Byte,
        burst_reads: chip.burst_reads,
        burst_writes: chip.burst_writes,
        auto_increment_when: chip.auto_increment_when.as_ref().map(|it| condition(chip, it)),
        last_address: chip.last_address,
        buses: chip.buses.iter().map(|item| bus(chip, item)).collect(),
        pages: Vec::new(),
        registers: chip.registers.iter().map(|item| register(chip, item)).collect(),
        values: chip.enums.iter().map(values).collect(),
        commands: Vec::new(),
        buffers: chip.buffers.iter().map(|item| buffer(chip, item)).collect(),
        splits: chip.splits.iter().filter_map(|item| split(chip, item)).collect(),
        rules: chip.rules.iter().map(|item| rule(chip, item)).collect(),
        matrix: chip.matrix.as_ref().map(|item| matrix(chip, item)),
    };
    for page in &chip.pages {
        table.page(&page.name.snake, page.number, page.count as usize);
    }
    for command in &chip.commands {
        add_command(&mut table, chip, command);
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

fn bus(chip: &Chip, bus: &model::Bus) -> Bus {
    let mut strap_mask = 0;
    if bus.kind != model::BusKind::I2c {
        for strap in &bus.straps {
            strap_mask |= mask(strap.lsb, strap.width);
        }
    }
    let paging = bus.paging.as_ref();
    let unlock = paging.and_then(|paging| paging.unlock);
    Bus {
        kind: bus_kind(bus.kind),
        address_bytes: bus.address_bytes as usize,
        address_bits: bus.address_bits.map(bit_range),
        read_flag: bus.read_flag,
        write_flag: bus.write_flag,
        burst_flag: bus.burst_flag,
        dummy_bytes: bus.dummy_bytes as usize,
        checksum: bus.checksum.map(checksum),
        page_register: paging.map(|paging| paging.register),
        power_on_page: paging.and_then(|paging| paging.reset),
        unlock: unlock.map(|unlock| Unlock { register: unlock.register, key: unlock.value }),
        command_byte: bus.command_byte.as_ref().map(command_byte),
        control_byte: bus.control_byte.as_ref().map(command_byte),
        strap_mask,
        straps_when: bus.straps_when.as_ref().map(|it| condition(chip, it)),
        status: bus.status.map(|id| chip.registers[id].name.snake.clone()),
        nacks_while_busy: bus.nacks_while_busy,
        mode: bus.mode,
        two_step_read: bus.two_step_read,
        shift_register: bus.chain,
        latch_pulse_ns: bus.latch_pulse_ns.into(),
    }
}

fn command_byte(command: &model::CommandByte) -> CommandByte {
    let page_mask = mask(command.page_lsb, command.page_width);
    CommandByte { write: command.write, read: command.read, page_mask }
}

fn mask(lsb: u32, width: u32) -> u8 {
    (((1_u32 << width) - 1) << lsb) as u8
}

fn checksum(checksum: model::Checksum) -> Checksum {
    Checksum {
        polynomial: checksum.polynomial,
        initial: checksum.initial,
        final_xor: checksum.final_xor,
        word_bytes: checksum.word_bytes.map(|bytes| bytes as usize),
        on_reads: checksum.on_reads,
        on_writes: checksum.on_writes,
    }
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

/// Adds a command, and its input and output as registers.
fn add_command(table: &mut Table, chip: &Chip, command: &model::Command) {
    let name = &command.name.snake;
    let mut payload = |role: &str, register: &model::Register| {
        let name = format!("{name}.{role}");
        table.registers.push(value_type(chip, &name, register));
        name
    };
    let mut row = Command {
        name: name.clone(),
        place: place(chip, command.header, command.page, command.address),
        by_reading: command.by_reading,
        field: None,
        input: command.input.as_ref().map(|input| payload("input", input)),
        output: command.output.as_ref().map(|output| payload("output", output)),
        value: command.value,
        any_value: command.any_value,
        resets: command.resets,
        keeps_page: command.keeps_page,
        needs_running: command.needs_running,
        clears: command.clears.iter().map(|&id| chip.registers[id].name.snake.clone()).collect(),
        empties: Vec::new(),
        wait_us: command.wait_us.into(),
    };
    if let Some(reset) = &command.field {
        row.by_field(&chip.field_path(reset.field), &[reset.code]);
    }
    for &id in &command.clears_buffers {
        row.empties(&chip.buffers[id].name.snake);
    }
    table.commands.push(row);
}

fn buffer(chip: &Chip, buffer: &model::Buffer) -> Buffer {
    Buffer {
        name: buffer.name.snake.clone(),
        access: access(buffer.access),
        place: place(chip, buffer.header, buffer.page, buffer.address),
        read_address: buffer.read_address,
        max_bytes: buffer.max_bytes as usize,
        count: buffer.count.map(|count| count as usize),
    }
}

/// A split with no unit says no more than its parts do.
fn split(chip: &Chip, split: &model::Split) -> Option<Split> {
    Some(Split {
        name: split.name.snake.clone(),
        parts: split.parts.iter().map(|&id| chip.field_path(id)).collect(),
        is_signed: split.signed,
        scale: scale(split.scale.as_ref()?),
    })
}

fn rule(chip: &Chip, rule: &model::Rule) -> Rule {
    let mut row = Rule::new(&rule.name.snake);
    row.bus = rule.bus.map(bus_kind);
    for condition in &rule.conditions {
        row.when(&chip.field_path(condition.field), &condition.codes);
    }
    row
}
