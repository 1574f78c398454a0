//! What both manuals say about buses, commands and the matrix, as plain sentences.

use crate::model::{BitRange, Bus, BusKind, Chip, Command, CommandByte, Detection, Matrix};
use crate::plan::Plan;
use crate::wire::{Traffic, Wire};
use crate::wording;
use crate::wording::text::{duration, frequency, hex};

/// How a transfer is framed, a sentence for each fact.
pub fn framing(plan: &Plan<'_>, bus: &Bus) -> Vec<String> {
    let chip = plan.chip;
    let mut facts = Vec::new();
    if let Some(clock) = bus.max_clock_hz {
        facts.push(format!("The clock is at most {}.", frequency(clock)));
    }
    if bus.kind != BusKind::I2c {
        facts.push(format!("SPI mode {}.", bus.mode));
    }
    if bus.kind == BusKind::Vsb {
        let pulse = bus.latch_pulse_ns;
        facts.push(format!("A latch pulse of at least {pulse} ns ends each transfer."));
    }
    if let Some(byte) = &bus.command_byte {
        facts.push(command_byte(byte));
    }
    let address_bits = bus.address_bytes * 8;
    facts.push(format!("The register address has {address_bits} bits, and the data follows it."));
    for (direction, flag) in [("read", bus.read_flag), ("write", bus.write_flag)] {
        if flag != 0 {
            facts.push(format!("A {direction} sets {} in the address.", hex(flag, 8)));
        }
    }
    facts.push(auto_increment(chip).to_owned());
    if bus.two_step_read {
        facts.push("A read is two transfers: the address, then the data.".to_owned());
    }
    if let (Some(paging), Some(page)) = (&bus.paging, chip.pages.last()) {
        let selection = Wire::new(plan, bus).select_page(Some(page.number)).take();
        facts.push(format!("{selection} selects page {}.", page.number));
        if let Some(number) = paging.reset {
            facts.push(format!("Page {number} is selected at power-on."));
        }
    }
    if bus.chain {
        facts.push("Chips can be daisy-chained.".to_owned());
    }
    facts
}

fn command_byte(byte: &CommandByte) -> String {
    let write = hex(byte.write, 8);
    let read = hex(byte.read, 8);
    let mut text = format!("A command byte comes first: {write} to write and {read} to read");
    if byte.page_width > 0 {
        let bits = BitRange { lsb: byte.page_lsb, width: byte.page_width };
        text += &format!(", with the page in bits {}", bits.label());
    }
    text + "."
}

fn auto_increment(chip: &Chip) -> &'static str {
    match (chip.burst_reads, chip.burst_writes) {
        (true, true) => "Reads and writes step to the next address by themselves.",
        (true, false) => "Reads step to the next address by themselves; writes do not.",
        (false, true) => "Writes step to the next address by themselves; reads do not.",
        (false, false) => "Each transfer reaches one address.",
    }
}

/// The transfers of a command, with those that select its page. Its wait is among its effects.
pub fn command_traffic(plan: &Plan<'_>, bus: &Bus, command: &Command) -> Traffic {
    Wire::new(plan, bus).command(command).take().without_waits()
}

/// What a command does besides what its prose says.
pub fn command_effects(chip: &Chip, command: &Command) -> Vec<String> {
    let mut effects = Vec::new();
    if command.resets {
        effects.push("Resets the chip.".to_owned());
    }
    if !command.clears.is_empty() {
        let names: Vec<&str> =
            command.clears.iter().map(|&id| chip.registers[id].name.snake.as_str()).collect();
        effects.push(format!("Clears {}.", names.join(", ")));
    }
    if command.any_value {
        effects.push("The chip takes any value.".to_owned());
    }
    if command.needs_running {
        effects.push("Ignored in shutdown.".to_owned());
    }
    if command.wait_us > 0 {
        effects.push(format!("Then wait {}.", duration(command.wait_us)));
    }
    effects
}

/// The size and the controls of a matrix, a sentence for each.
pub fn matrix(chip: &Chip, matrix: &Matrix) -> Vec<String> {
    let mut facts = sizes(chip, matrix);
    facts.push(match matrix.levels.depth {
        1 => "Each dot is on or off.".to_owned(),
        depth => format!("Each dot has a level from 0 to {}.", (1_u32 << depth) - 1),
    });
    if let Some(id) = matrix.latch {
        facts.push(format!("The command {} shows new levels.", chip.commands[id].name.snake));
    }
    if let Some(shutdown) = matrix.shutdown {
        let field = chip.field_path(shutdown.field);
        let off = chip.code_label(shutdown.field, shutdown.off);
        let running = chip.code_label(shutdown.field, shutdown.running);
        facts.push(format!("{field} is {off} in shutdown and {running} in normal operation."));
    }
    for &field in &matrix.global_current {
        facts.push(format!("set_global_current sets {}.", chip.field_path(field)));
    }
    for (name, field) in &matrix.settings {
        facts.push(format!("set_{} sets {}.", name.snake, chip.field_path(*field)));
    }
    if let Some(millivolts) = matrix.iset_millivolts {
        let volts = f64::from(millivolts) / 1000.0;
        facts.push(format!("The full peak current is {volts} V over the ISET resistance."));
    }
    for &(field, code) in &matrix.initial {
        let value = chip.code_label(field, code);
        facts.push(format!("init sets {} to {value}.", chip.field_path(field)));
    }
    if let Some(scaling) = &matrix.scaling {
        facts.push(format!("init sets all scaling to {}.", hex(scaling.initial, 8)));
    }
    facts
}

fn sizes(chip: &Chip, matrix: &Matrix) -> Vec<String> {
    let full =
        format!("The matrix is {} dots wide (x) and {} high (y)", matrix.width, matrix.height);
    let Some(sizes) = &matrix.sizes else {
        return vec![full + "."];
    };
    let field = chip.field_path(sizes.field);
    let mut facts = Vec::new();
    if wording::matrix::has_full_size(chip, matrix) {
        facts.push(format!("{full}, unless {field} makes it smaller."));
    } else {
        facts.push(format!("{field} chooses the width (x) and the height (y) of the matrix."));
    }
    for &(code, size) in &sizes.by_code {
        let value = chip.code_label(sizes.field, code);
        let mut fact = format!("{field} = {value}: {} by {}", size.width, size.height);
        if size.first_line > 0 {
            fact += &format!(", dark where y is less than {}", size.first_line);
        }
        facts.push(fact + ".");
    }
    facts
}

pub const INIT_AND_RESTORE: &str = "Both run these steps: init with a blank picture and the first \
    settings, restore with the picture and the settings of the moment.";

/// Each transfer and each wait of `Matrix::init`, in the notation of the wire stage.
pub fn init_traffic(plan: &Plan<'_>, bus: &Bus) -> Vec<String> {
    let traffic = Wire::new(plan, bus).init().take();
    traffic.events.iter().map(ToString::to_string).collect()
}

/// The codes that a test's steps call "the fault".
pub fn fault_codes(chip: &Chip, detection: &Detection) -> String {
    let open = chip.code_label(detection.trigger, detection.open_code());
    let short = chip.code_label(detection.trigger, detection.short_code());
    format!("The fault is {open} or {short}.")
}

/// The title of the steps that come before each read of a detection's results.
pub fn test_title(detection: &Detection) -> &'static str {
    if detection.line.is_some() { "For each line" } else { "Test" }
}
