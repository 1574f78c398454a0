//! A register with its fields.

use serde::Serialize;

use super::diagram::{Diagram, colour, diagram};
use super::traffic::{self, Row};
use super::values::{Table, Tables};
use super::view::{Link, Prose, id, member_id};
use crate::emit::calls;
use crate::model::{Chip, Field, FieldKind, Register, ones};
use crate::plan::{Plan, is_wide};
use crate::wording::items;
use crate::wording::text::hex;

#[derive(Serialize)]
pub struct View<'a> {
    id: String,
    name: &'a str,
    notes: Prose<'a>,
    location: String,
    shape: String,
    power_on: String,
    related: Vec<Link>,
    diagram: Diagram<'a>,
    fields: Vec<FieldView<'a>>,
    calls: Vec<String>,
    traffic: Vec<Row>,
}

#[derive(Serialize)]
struct FieldView<'a> {
    id: String,
    name: &'a str,
    notes: Prose<'a>,
    bits: String,
    colour: usize,
    facts: Vec<String>,
    calls: Vec<String>,
    table: Option<Table<'a>>,
}

/// The power-on value, in words where its digits would have to be counted.
pub fn power_on(register: &Register) -> String {
    match &register.reset {
        Some(reset) if is_wide(register) && reset.bits() == 0 => "all zeros".to_owned(),
        Some(reset) if is_wide(register) && *reset == ones(register.width()) => {
            "all ones".to_owned()
        }
        Some(reset) => hex(reset, register.width()),
        None => "undefined".to_owned(),
    }
}

pub fn view<'a>(
    plan: &Plan<'a>,
    register: &'a Register,
    related: Vec<Link>,
    tables: &mut Tables<'a>,
) -> View<'a> {
    let chip = plan.chip;
    let mut fields = Vec::new();
    for (index, field) in register.fields.iter().enumerate() {
        let table = match field.kind {
            FieldKind::Enum(id) => Some(tables.next_use(id)),
            _ => None,
        };
        fields.push(FieldView {
            id: member_id("field", &register.name, &field.name),
            name: &field.name.snake,
            notes: Prose::of(&field.notes),
            bits: field.bits_label(),
            colour: colour(index),
            facts: field_facts(chip, register, field),
            calls: calls::field_calls(chip, field),
            table,
        });
    }
    View {
        id: id("register", &register.name),
        name: &register.name.snake,
        notes: Prose::of(&register.notes),
        location: items::location(chip, register),
        shape: items::shape(register),
        power_on: power_on(register),
        related,
        diagram: diagram(register),
        fields,
        calls: calls::register_calls(chip, register),
        traffic: traffic::register_rows(plan, register),
    }
}

fn field_facts(chip: &Chip, register: &Register, field: &Field) -> Vec<String> {
    let mut facts = Vec::new();
    if let Some(repeat) = field.repeat {
        facts.push(format!("{} copies, each {} higher", repeat.count, repeat.stride));
    }
    if field.kind == FieldKind::Signed {
        facts.push("two's complement".to_owned());
    }
    if field.access.label() != register.access.label() {
        facts.push(field.access.label().to_owned());
    }
    if let Some(value) = field_power_on(chip, register, field) {
        facts.push(format!("power-on {value}"));
    }
    facts
}

/// `None` if it is undefined, or if the copies of the field differ in it.
fn field_power_on(chip: &Chip, register: &Register, field: &Field) -> Option<String> {
    let reset = register.reset.as_ref()?;
    let code = field.extract(reset);
    if field.lsbs().any(|lsb| field.extract(&(reset >> (lsb - field.lsb))) != code) {
        return None;
    }
    if let Some(values) = chip.values_of(field)
        && let Ok(code) = u64::try_from(&code)
        && let Some(value) = values.value_of(code)
    {
        return Some(value.name.type_name());
    }
    Some(if field.width == 1 { code.to_string() } else { hex(code, field.width.min(32)) })
}
