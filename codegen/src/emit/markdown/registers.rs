//! A section for each register and each enum.

use super::section::{Section, cell, code};
use crate::emit::calls;
use crate::model::{Chip, Enum, Field, Register};
use crate::wording::{items, text, types};

pub fn register(chip: &Chip, register: &Register) -> Section {
    let mut section = Section::item(&code(&register.name.snake), &register.notes);
    let location = items::location(chip, register);
    let shape = items::shape(register);
    let power_on = match &register.reset {
        Some(reset) => text::hex(reset, register.width()),
        None => "undefined".to_owned(),
    };
    section.prose.push(format!("At {location}: {shape}, {power_on} at power-on."));
    let calls: Vec<String> = calls::register_calls(chip, register).iter().map(code).collect();
    section.prose.push(calls.join(", "));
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
    let power_on = match &register.reset {
        Some(reset) => text::hex(field.extract(reset), field.width.min(8)),
        None => String::new(),
    };
    let mut facts = Vec::new();
    if field.access.label() != register.access.label() {
        facts.push(format!("Access: {}.", field.access.label()));
    }
    vec![bits, code(field.name.method()), rust_type, power_on, cell(&field.notes, &facts)]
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
