//! A register with its fields.

use serde::Serialize;

use super::assumed::{self, Assumed, Subject};
use super::diagram::{Diagram, colour, diagrams};
use super::matrix;
use super::rows::{self, Row};
use super::values::{Table, Tables};
use super::view::{Link, Place, Prose, id, member_id};
use crate::emit::{calls, facts, traffic};
use crate::model::{Chip, Command, Field, FieldKind, Register, ones};
use crate::plan::Plan;
use crate::rust_terms::is_wide;
use crate::wire::Elements;
use crate::wording::items;
use crate::wording::text::hex;

#[derive(Default, Serialize)]
pub struct View<'a> {
    id: String,
    name: &'a str,
    notes: Prose<'a>,
    location: Vec<Place>,
    shape: String,
    /// `None` for a payload that has no `reset`.
    start: Option<Start>,
    facts: Vec<String>,
    related: Vec<Link>,
    diagrams: Vec<Diagram<'a>>,
    fields: Vec<FieldView<'a>>,
    calls: Vec<String>,
    traffic: Vec<Row>,
    assumed: Assumed,
}

/// What a register or a payload holds at first.
#[derive(Serialize)]
struct Start {
    value: String,
    moment: &'static str,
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
    if let Some(values) = items::reset(register).filter(|_| !register.element_resets.is_empty()) {
        return values;
    }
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
    let mut planes = chip.matrix.iter().flat_map(matrix::planes);
    let holds_dots = planes.any(|plane| chip.registers[plane.map.register].name == register.name);
    View {
        location: places(chip, register),
        assumed: assumed::of(chip, if holds_dots { Subject::Picture } else { Subject::Other }),
        start: Some(Start { value: power_on(register), moment: "at power-on" }),
        facts: facts::items::register(chip, register),
        related,
        calls: calls::register_calls(chip, register),
        traffic: rows::of(&traffic::register(plan, &Elements::one(register, 0))),
        ..contents(chip, register, tables)
    }
}

fn places(chip: &Chip, register: &Register) -> Vec<Place> {
    let mut places = Vec::new();
    for run in &register.runs {
        places.push(Place::new(chip, run.page, items::addresses(chip, register, run)));
    }
    places.extend(items::read_location(register).map(Place::unpaged));
    places
}

/// The input or the output of a command.
pub fn payload<'a>(
    plan: &Plan<'a>,
    command: &Command,
    payload: &'a Register,
    related: Vec<Link>,
    tables: &mut Tables<'a>,
) -> View<'a> {
    let moment = if payload.access.writable() { "unless set" } else { "at power-on" };
    View {
        start: payload.reset.as_ref().map(|_| Start { value: power_on(payload), moment }),
        related,
        calls: vec![calls::command_call(command, calls::ANY_INPUT)],
        traffic: rows::of(&traffic::command(plan, command)),
        assumed: assumed::of(plan.chip, Subject::Other),
        ..contents(plan.chip, payload, tables)
    }
}

/// The fields, and nothing that depends on how they are transferred.
fn contents<'a>(chip: &Chip, register: &'a Register, tables: &mut Tables<'a>) -> View<'a> {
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
        shape: items::shape(register),
        diagrams: diagrams(chip, register),
        fields,
        ..View::default()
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
    facts.extend(facts::fields::meaning(chip, register, field));
    if let Some(value) = field_power_on(chip, register, field) {
        facts.push(format!("power-on {value}"));
    }
    facts
}

fn field_power_on(chip: &Chip, register: &Register, field: &Field) -> Option<String> {
    let code = facts::fields::power_on(register, field)?;
    if let Some(values) = chip.values_of(field)
        && let Ok(code) = u64::try_from(&code)
        && let Some(value) = values.value_of(code)
    {
        return Some(value.name.type_name());
    }
    Some(if field.width == 1 { code.to_string() } else { hex(code, field.width.min(32)) })
}
