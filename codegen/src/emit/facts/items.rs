//! What registers, commands, buffers, groups and splits do, a sentence for each fact.

use super::fields;
use crate::model::{Buffer, Chip, Command, Group, Header, Register, Split, Step, WriteRules};
use crate::wording::text::{duration, hex, plural};
use crate::wording::{self, items};

/// All but its location, its shape and its power-on value.
pub fn register(chip: &Chip, register: &Register) -> Vec<String> {
    let mut facts = Vec::new();
    if let Some(condition) = &register.when {
        facts.push(format!(
            "It exists only while {}. In any other mode, a call gives Error::WrongMode.",
            items::condition(chip, condition)
        ));
    }
    if register.header == Header::ValueInOpcode {
        facts.push("A write is one byte: the opcode, with the fields in its zero bits.".to_owned());
    }
    if let Some(address) = register.mirror_address {
        facts.push(format!("The chip also has it at {}.", hex(address, 8)));
    }
    if let Some(holes) = items::writable_holes(chip, register) {
        facts.push(format!("A burst may write zeros to its holes: {holes}."));
    }
    if fields::are_all_volatile(register) {
        facts.push("The chip changes it by itself.".to_owned());
    }
    if register.ignores_writes {
        facts.push("A write to it is harmless.".to_owned());
    }
    if register.partial_writes {
        facts.push("A write may stop early, and the other bytes keep their value.".to_owned());
    }
    if let Some(id) = register.sets_all {
        let array = &chip.registers[id].name.snake;
        facts.push(format!("The chip copies what is written to every element of {array}."));
    }
    if register.is_action {
        facts.push(
            "A write is an action: the driver keeps no copy and never repeats it.".to_owned(),
        );
    }
    facts.extend(write_rules(chip, &register.write_rules));
    facts
}

fn write_rules(chip: &Chip, rules: &WriteRules) -> Vec<String> {
    let steps = |steps: &[Step]| {
        let texts = steps.iter().map(|step| wording::matrix::step(chip, step));
        texts.collect::<Vec<_>>().join("; ")
    };
    let mut facts = Vec::new();
    if let Some(row) = rules.row {
        facts.push(format!("A write never crosses an address that is a multiple of {row}."));
    }
    if let Some(condition) = &rules.when {
        facts.push(format!(
            "The chip ignores a write unless {}. The driver sets that, writes, and puts {} back.",
            items::condition(chip, condition),
            chip.registers[condition.field.register].name.snake
        ));
    }
    if !rules.before.is_empty() {
        facts.push(format!("Before each write, the driver does this: {}.", steps(&rules.before)));
    }
    if rules.wait_us > 0 {
        let wait = duration(rules.wait_us);
        facts.push(format!("The chip is busy for {wait} after each write, and the driver waits."));
    }
    if !rules.after.is_empty() {
        facts.push(format!("After each write, the driver does this: {}.", steps(&rules.after)));
    }
    facts
}

/// What a command does besides what its prose says.
pub fn command(chip: &Chip, command: &Command) -> Vec<String> {
    let mut facts = Vec::new();
    if command.by_reading {
        facts.push("It is a read, whose answer is dropped.".to_owned());
    }
    if let Some(reset) = &command.field {
        let value = chip.code_label(reset.field, reset.code);
        facts.push(format!("Writes {} as {value}.", chip.field_path(reset.field)));
    }
    if command.resets {
        facts.push("Resets the chip.".to_owned());
    }
    if command.keeps_page {
        facts.push("The page stays selected.".to_owned());
    }
    let registers = command.clears.iter().map(|&id| chip.registers[id].name.snake.as_str());
    let buffers = command.clears_buffers.iter().map(|&id| chip.buffers[id].name.snake.as_str());
    let cleared: Vec<&str> = registers.chain(buffers).collect();
    if !cleared.is_empty() {
        facts.push(format!("Clears {}.", cleared.join(", ")));
    }
    if command.any_value {
        facts.push("The chip takes any value.".to_owned());
    }
    if command.needs_running {
        facts.push("Ignored in shutdown.".to_owned());
    }
    if command.wait_us > 0 {
        let wait = duration(command.wait_us);
        facts.push(match command.output {
            Some(_) => format!("Its output is read after {wait}."),
            None => format!("Then wait {wait}."),
        });
    }
    facts
}

pub fn buffer(buffer: &Buffer) -> Vec<String> {
    let most = plural(buffer.max_bytes as usize, "byte");
    let mut facts = vec![format!("Up to {most} in one transfer, {}.", buffer.access.label())];
    if let Some(count) = buffer.count {
        facts.push(format!("i is from 0 to {}. The bytes shown are those for 0.", count - 1));
    }
    facts
}

pub fn group(chip: &Chip, group: &Group) -> Vec<String> {
    let members = group.registers.iter().map(|&id| chip.registers[id].name.snake.as_str());
    let mut facts = vec![format!("In one transfer: {}.", members.collect::<Vec<_>>().join(", "))];
    if let Some(condition) = &chip.registers[group.registers[0]].when {
        facts.push(format!("It exists only while {}.", items::condition(chip, condition)));
    }
    facts
}

/// What the number of a split stands for, if it has a unit.
pub fn quantity(split: &Split) -> Option<String> {
    let scale = split.scale.as_ref()?;
    let phrases = fields::quantity(scale, split.signed, split.width);
    Some(format!("{}.", phrases.join("; ")))
}
