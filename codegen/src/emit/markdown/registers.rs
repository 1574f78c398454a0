//! A section for each register and each enum.

use super::section::{Section, bytes, cell, code, codes};
use crate::emit::{calls, facts, traffic};
use crate::model::{Chip, Command, Enum, Field, Header, Register};
use crate::plan::Plan;
use crate::wire::Elements;
use crate::wording::{items, text, types};

pub fn register(plan: &Plan<'_>, register: &Register) -> Section {
    let chip = plan.chip;
    let mut section = with_fields(chip, register);
    let location = items::location(chip, register);
    let shape = items::shape(register);
    let power_on = items::reset(register).unwrap_or("undefined".to_owned());
    section.prose.push(format!("At {location}: {shape}, {power_on} at power-on."));
    section.prose.push(codes(&calls::register_calls(chip, register)));
    // The bytes of any other register follow from its location and the section about the bus.
    if matches!(register.header, Header::Opcode { .. }) || !register.write_rules.is_empty() {
        section.prose.push(bytes(&traffic::register(plan, &Elements::one(register, 0))));
    }
    section.facts = facts::items::register(chip, register);
    section
}

/// The input or the output of a command.
pub fn payload(chip: &Chip, command: &Command, payload: &Register) -> Section {
    let mut section = with_fields(chip, payload);
    let role = if payload.access.writable() { "input" } else { "output" };
    let call = code(calls::command_call(command, calls::ANY_INPUT));
    section.prose.push(format!("The {role} of {call}: {}.", items::shape(payload)));
    if payload.access.writable() {
        section.columns[3] = "Unless set";
    }
    section
}

fn with_fields(chip: &Chip, register: &Register) -> Section {
    let mut section = Section::item(&code(&register.name.snake), &register.notes);
    section.columns = vec!["Bits", "Field", "Type", "Power-on", "Notes"];
    section.rows = register.fields.iter().map(|item| field(chip, register, item)).collect();
    section
}

fn field(chip: &Chip, register: &Register, field: &Field) -> Vec<String> {
    let mut bits = field.bits_label();
    let mut rust_type = code(types::field(chip, field));
    if let Some(repeat) = field.repeat {
        bits += &format!(", then every {}", repeat.stride);
    } else if let Some(values) = chip.values_of(field) {
        rust_type = format!("[{rust_type}](#enum-{})", values.name.type_name().to_lowercase());
    }
    let power_on = facts::fields::power_on(register, field);
    let power_on = power_on.map(|code| text::hex(code, field.width.min(8))).unwrap_or_default();
    let mut remarks = Vec::new();
    if field.access.label() != register.access.label() {
        remarks.push(format!("Access: {}.", field.access.label()));
    }
    let meaning = facts::fields::meaning(chip, register, field);
    if !meaning.is_empty() {
        remarks.push(text::capitalized(&meaning.join("; ")) + ".");
    }
    vec![bits, code(field.name.method()), rust_type, power_on, cell(&field.notes, &remarks)]
}

pub fn values(item: &Enum) -> Section {
    let mut section = Section::item(&format!("Enum {}", code(item.name.type_name())), &item.notes);
    section.columns = vec!["Code", "Value", "Notes"];
    for value in &item.values {
        let codes = text::binary(&value.codes, item.width);
        section.rows.push(vec![codes, code(value.name.type_name()), cell(&value.notes, &[])]);
    }
    if !item.forbidden.is_empty() {
        let codes = text::binary(&item.forbidden, item.width);
        section.rows.push(vec![codes, String::new(), "Forbidden.".to_owned()]);
    }
    section
}
