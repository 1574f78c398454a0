//! A register with its fields.

use serde::Serialize;

use super::diagram::{Diagram, colour, diagram};
use super::values::{Table, Tables};
use super::view::{Link, Prose, Wire, id, member_id};
use crate::emit::{calls, facts, text};
use crate::model::{ByteOrder, Chip, FieldKind, Register, ones};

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
    wires: Vec<Wire>,
    // The rest is for the decoder.
    width: u32,
    little_endian: bool,
    reset: Option<String>,
    initial: String,
    handle: String,
    /// Page (`-` for none), address, count and stride of each run.
    runs: String,
    is_array: bool,
    page_copies: u32,
    read_address: String,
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
    // The rest is for the decoder.
    /// Kind, lowest bit, width, and for a repeated field its count and stride.
    layout: String,
    setter: Option<String>,
}

/// The power-on value, in words where its digits would have to be counted.
pub fn power_on(register: &Register) -> String {
    match &register.reset {
        Some(reset) if register.size > 8 && reset.bits() == 0 => "all zeros".to_owned(),
        Some(reset) if register.size > 8 && *reset == ones(register.width()) => {
            "all ones".to_owned()
        }
        Some(reset) => text::hex(reset, register.width()),
        None => "undefined".to_owned(),
    }
}

pub fn view<'a>(
    chip: &'a Chip,
    register: &'a Register,
    related: Vec<Link>,
    tables: &mut Tables<'a>,
) -> View<'a> {
    let runs = register.runs.iter().map(|run| {
        let page = chip.page_number(run.page).map_or("-".to_owned(), |page| page.to_string());
        format!("{page} {} {} {}", run.address, run.count, run.stride)
    });
    View {
        id: id("register", &register.name),
        name: &register.name.snake,
        notes: Prose::of(&register.notes),
        location: facts::location(chip, register),
        shape: facts::shape(register),
        reset: register.reset.as_ref().map(|reset| text::hex(reset, register.width())),
        power_on: power_on(register),
        related,
        diagram: diagram(register),
        fields: (0..register.fields.len()).map(|at| field(chip, register, at, tables)).collect(),
        calls: calls::register_calls(chip, register),
        wires: super::bus::register_wires(chip, register),
        width: register.width(),
        little_endian: register.byte_order == ByteOrder::Little,
        initial: text::hex(&register.initial, 8),
        handle: calls::handle(chip, register, ["page", "i"]),
        runs: runs.collect::<Vec<_>>().join(","),
        is_array: register.is_array,
        page_copies: chip.page_copies(register),
        read_address: register.read_address.map(|at| at.to_string()).unwrap_or_default(),
    }
}

fn field<'a>(
    chip: &'a Chip,
    register: &'a Register,
    at: usize,
    tables: &mut Tables<'a>,
) -> FieldView<'a> {
    let field = &register.fields[at];
    let (kind, table) = match field.kind {
        FieldKind::Bool => ("bool", None),
        FieldKind::Unsigned => ("unsigned", None),
        FieldKind::Signed => ("signed", None),
        FieldKind::Bytes => ("bytes", None),
        FieldKind::Enum(id) => ("enum", Some(tables.next_use(id))),
    };
    let mut layout = format!("{kind} {} {}", field.lsb, field.width);
    layout.extend(field.repeat.map(|repeat| format!(" {} {}", repeat.count, repeat.stride)));
    // Copies may differ at power-on; the register's own value then tells.
    let reset = register.reset.as_ref().filter(|reset| {
        field
            .lsbs()
            .all(|lsb| field.extract(&(*reset >> (lsb - field.lsb))) == field.extract(reset))
    });
    let reset = reset.map(|reset| field.extract(reset)).map(|code| {
        let named = chip.values_of(field).zip(u64::try_from(&code).ok());
        match named.and_then(|(values, code)| values.value_of(code)) {
            Some(value) => value.name.type_name(),
            None if field.width == 1 => code.to_string(),
            None => text::hex(code, field.width.min(32)),
        }
    });
    let facts = [
        field
            .repeat
            .map(|repeat| format!("{} copies, each {} higher", repeat.count, repeat.stride)),
        (field.kind == FieldKind::Signed).then(|| "two's complement".to_owned()),
        (field.access.label() != register.access.label()).then(|| field.access.label().to_owned()),
        reset.map(|code| format!("power-on {code}")),
    ];
    FieldView {
        id: member_id("field", &register.name, &field.name),
        name: &field.name.snake,
        notes: Prose::of(&field.notes),
        bits: field.bits_label(),
        colour: colour(at),
        facts: facts.into_iter().flatten().collect(),
        calls: calls::field_calls(chip, field),
        table,
        layout,
        setter: field.setter(),
    }
}
