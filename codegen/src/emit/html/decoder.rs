//! The data from which decoder.js makes each register of the page a decoder.
//!
//! Codes and register values are text, since a JavaScript number holds only 53 bits.

use std::collections::BTreeMap;

use serde::Serialize;

use super::diagram::colour;
use super::traffic::{Route, Transfers};
use super::view::{id, json, member_id};
use crate::model::{ByteOrder, Chip, Enum, Field, FieldAccess, FieldKind, Register, Rule};
use crate::plan::Plan;
use crate::wire::Elements;
use crate::wording::text::hex;

/// The most elements of one chip whose transfers are listed. Repeated pages can make millions.
const MOST_ELEMENTS: usize = 1 << 15;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct RegisterData<'a> {
    id: String,
    name: &'a str,
    method: String,
    width: u32,
    little_endian: bool,
    writable: bool,
    reset: Option<String>,
    /// Where `write` starts.
    initial: String,
    is_array: bool,
    elements: u32,
    page_copies: u32,
    fields: Vec<FieldData<'a>>,
    /// For each route, the transfers of each element, one copy of the page after another.
    transfers: BTreeMap<String, Vec<Transfers>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FieldData<'a> {
    id: String,
    name: &'a str,
    kind: &'static str,
    /// An index into the chip's enums.
    enum_index: Option<usize>,
    width: u32,
    /// The lowest bit of each copy.
    lsbs: Vec<u32>,
    repeats: bool,
    getter: String,
    setter: Option<String>,
    setter_takes_value: bool,
    colour: usize,
}

#[derive(Serialize)]
struct EnumData {
    name: String,
    values: Vec<ValueData>,
    forbidden: Vec<String>,
}

#[derive(Serialize)]
struct ValueData {
    id: String,
    name: String,
    codes: Vec<String>,
}

#[derive(Serialize)]
struct RuleData<'a> {
    name: &'a str,
    doc: &'a str,
    bus: Option<String>,
    conditions: Vec<ConditionData<'a>>,
}

#[derive(Serialize)]
struct ConditionData<'a> {
    register: &'a str,
    field: &'a str,
    codes: Vec<String>,
}

/// A script, since a page that is opened as a file may not fetch JSON. Each item is one line.
pub fn script(plan: &Plan<'_>) -> String {
    let chip = plan.chip;
    let repeated = chip.registers.iter().filter(|register| !chip.exists_once(register)).count();
    let most_elements = (MOST_ELEMENTS / repeated.max(1)).max(1);

    let mut script = "addDecoders({\nenums: [\n".to_owned();
    for item in &chip.enums {
        script += &(json(values(item)) + ",\n");
    }
    script += "],\nrules: [\n";
    for item in &chip.rules {
        script += &(json(rule(chip, item)) + ",\n");
    }
    script += "],\nregisters: [\n";
    for item in &chip.registers {
        script += &(json(register(plan, item, most_elements)) + ",\n");
    }
    script + "],\n});\n"
}

fn texts(codes: &[u64]) -> Vec<String> {
    codes.iter().map(u64::to_string).collect()
}

fn values(item: &Enum) -> EnumData {
    let values = item.values.iter().map(|value| ValueData {
        id: member_id("value", &item.name, &value.name),
        name: value.name.type_name(),
        codes: texts(&value.codes),
    });
    let name = item.name.type_name();
    EnumData { name, values: values.collect(), forbidden: texts(&item.forbidden) }
}

fn rule<'a>(chip: &'a Chip, rule: &'a Rule) -> RuleData<'a> {
    let conditions = rule.conditions.iter().map(|condition| ConditionData {
        register: &chip.registers[condition.field.register].name.snake,
        field: &chip.field(condition.field).name.snake,
        codes: texts(&condition.codes),
    });
    RuleData {
        name: &rule.name.snake,
        doc: rule.notes.doc.as_deref().unwrap_or_default(),
        bus: rule.bus.map(|bus| bus.label()),
        conditions: conditions.collect(),
    }
}

fn register<'a>(plan: &Plan<'_>, register: &'a Register, most_elements: usize) -> RegisterData<'a> {
    let page_copies = plan.chip.page_copies(register);
    let count = register.count() as usize;
    let listed = (page_copies as usize * count).min(most_elements);
    let mut transfers = BTreeMap::new();
    for route in Route::all(plan, register) {
        let mut list = Vec::new();
        for position in 0..listed {
            let mut element = Elements::one(register, position % count);
            element.page_copy = (position / count) as u8;
            list.push(route.transfers(plan, &element));
        }
        transfers.insert(route.key(), list);
    }
    let fields = register.fields.iter().enumerate();
    RegisterData {
        id: id("register", &register.name),
        name: &register.name.snake,
        method: register.name.device_method(),
        width: register.width(),
        little_endian: register.byte_order == ByteOrder::Little,
        writable: register.access.writable(),
        reset: register.reset.as_ref().map(|reset| hex(reset, 8)),
        initial: hex(&register.initial, 8),
        is_array: register.is_array,
        elements: register.count(),
        page_copies,
        fields: fields.map(|(index, item)| field(register, index, item)).collect(),
        transfers,
    }
}

fn field<'a>(register: &Register, index: usize, field: &'a Field) -> FieldData<'a> {
    let (kind, enum_index) = match field.kind {
        FieldKind::Bool => ("bool", None),
        FieldKind::Unsigned => ("unsigned", None),
        FieldKind::Bcd(_) => ("unsigned", None), // NEXT
        FieldKind::Signed => ("signed", None),
        FieldKind::Bytes => ("bytes", None),
        FieldKind::Enum(id) => ("enum", Some(id)),
    };
    FieldData {
        id: member_id("field", &register.name, &field.name),
        name: &field.name.snake,
        kind,
        enum_index,
        width: field.width,
        lsbs: field.lsbs().collect(),
        repeats: field.repeat.is_some(),
        getter: field.name.method(),
        setter: field.setter(),
        setter_takes_value: field.access != FieldAccess::ClearedByOne,
        colour: colour(index),
    }
}
