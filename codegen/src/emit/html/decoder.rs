//! The data from which decoder.js makes each register of the page a decoder.
//!
//! Codes and register values are text, since a JavaScript number holds only 53 bits.

use std::collections::BTreeMap;

use serde::Serialize;

use super::diagram::colour;
use super::rows::{self, Transfers, Value};
use super::view::{id, json, member_id};
use crate::emit::{calls, example, traffic};
use crate::model::{
    Bcd, BusKind, ByteOrder, Checksum, Chip, Command, Enum, Field, FieldKind, Header, Register,
    Rule, Scale,
};
use crate::plan::Plan;
use crate::wire::{Byte, Direction, Elements, Wire};
use crate::wording::text::hex;
use crate::wording::types;

/// The most elements of one chip whose transfers are listed. Repeated pages can make millions.
const MOST_ELEMENTS: usize = 1 << 15;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct RegisterData<'a> {
    id: String,
    name: &'a str,
    method: String,
    /// For an input or an output: the call of its command, with `|r| ...` for any input.
    #[serde(skip_serializing_if = "Option::is_none")]
    command_call: Option<String>,
    /// The opcode that the value is sent in.
    #[serde(skip_serializing_if = "Option::is_none")]
    opcode: Option<u8>,
    width: u32,
    little_endian: bool,
    writable: bool,
    reset: Option<String>,
    /// Where `write` starts.
    initial: String,
    /// The two above for each element. It is empty unless they differ.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    starts: Vec<Start>,
    is_array: bool,
    /// No call takes just one element.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    goes_whole: bool,
    elements: u32,
    page_copies: u32,
    fields: Vec<FieldData<'a>>,
    /// For each route, the transfers of each element, one copy of the page after another.
    transfers: BTreeMap<String, Vec<Transfers>>,
}

#[derive(Serialize)]
struct Start {
    reset: String,
    initial: String,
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
    /// The pieces of each copy, most significant first, each as its lowest bit and its width.
    copies: Vec<Vec<(u32, u32)>>,
    repeats: bool,
    getter: String,
    setter: Option<String>,
    setter_takes_value: bool,
    colour: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    write_as: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bcd: Option<BcdData>,
    #[serde(skip_serializing_if = "Option::is_none")]
    when: Option<SelectorData>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scale: Option<ScaleData<'a>>,
}

#[derive(Serialize)]
struct BcdData {
    name: &'static str,
    min: u32,
    max: u32,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct SelectorData {
    /// An index into the register's fields.
    field: usize,
    codes: Vec<String>,
    written_code: String,
}

/// The members of a [`Scale`] of the same names.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ScaleData<'a> {
    getter: &'a str,
    multiplier: String,
    offset: String,
    divisor: String,
    shown_unit: &'a str,
    shown_exponent: i32,
}

/// The members of a bus's checksum of the same names.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ChecksumData {
    polynomial: u8,
    initial: u8,
    final_xor: u8,
    word_bytes: Option<u32>,
    /// Each I2C address that the chip can have.
    addresses: Vec<u8>,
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

    let mut script = "addDecoders({\n".to_owned();
    script += &format!("library: {},\n", json(example::library(chip)));
    script += &format!("checksums: {},\n", json(checksums(chip)));
    script += "enums: [\n";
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
    for command in &chip.commands {
        for item in command.payloads() {
            script += &(json(payload(plan, command, item)) + ",\n");
        }
    }
    script + "],\n});\n"
}

/// The checksum of each bus that has one.
fn checksums(chip: &Chip) -> BTreeMap<&'static str, ChecksumData> {
    let mut checksums = BTreeMap::new();
    for bus in &chip.buses {
        let Some(Checksum { polynomial, initial, final_xor, word_bytes, .. }) = bus.checksum else {
            continue;
        };
        let mut addresses = Vec::new();
        if bus.kind == BusKind::I2c {
            addresses.extend(bus.addresses(&chip.enums).into_iter().map(|(address, _)| address));
        }
        let data = ChecksumData { polynomial, initial, final_xor, word_bytes, addresses };
        checksums.insert(bus.kind.key(), data);
    }
    checksums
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
    let mut data = contents(plan.chip, register);
    let count = register.count() as usize;
    let size = register.size as usize;
    let listed = (data.page_copies as usize * count).min(most_elements);
    for position in 0..listed {
        let index = position % count;
        let element =
            Elements { page_copy: (position / count) as u8, ..Elements::one(register, index) };
        let first_byte = if register.header == Header::None { index * size } else { 0 };
        for access in traffic::register(plan, &element) {
            let is_from_chip = access.direction == Some(Direction::Read);
            let value = Value { is_from_chip, bytes: first_byte..first_byte + size };
            let list = data.transfers.entry(rows::key(&access)).or_default();
            list.push(Transfers::around(&access.traffic, &value));
        }
    }
    if register.header == Header::ValueInOpcode {
        data.opcode = bare_opcode(plan, register);
    }
    data
}

/// The one byte that a write of zero sends.
fn bare_opcode(plan: &Plan<'_>, register: &Register) -> Option<u8> {
    let mut wire = Wire::new(plan, &plan.chip.buses[0]);
    let traffic = wire.write_raw(&Elements::all(register), &[Byte::Known(0)]).take();
    let sent = Byte::values(&traffic.transfers().next()?.sent())?;
    sent.first().copied()
}

fn payload<'a>(plan: &Plan<'_>, command: &Command, payload: &'a Register) -> RegisterData<'a> {
    let mut data = contents(plan.chip, payload);
    data.command_call = Some(calls::command_call(command, calls::ANY_INPUT));
    let value = Value { is_from_chip: payload.access.readable(), bytes: 0..payload.size as usize };
    for access in traffic::command(plan, command) {
        data.transfers.insert(rows::key(&access), vec![Transfers::around(&access.traffic, &value)]);
    }
    data
}

/// All but the transfers.
fn contents<'a>(chip: &Chip, register: &'a Register) -> RegisterData<'a> {
    let mut starts = Vec::new();
    for reset in &register.element_resets {
        starts.push(Start { reset: hex(reset, 8), initial: hex(register.at_rest(reset), 8) });
    }
    let fields = register.fields.iter().enumerate();
    RegisterData {
        id: id("register", &register.name),
        name: &register.name.snake,
        method: register.name.device_method(),
        command_call: None,
        opcode: None,
        width: register.width(),
        little_endian: register.byte_order == ByteOrder::Little,
        writable: register.access.writable(),
        reset: register.reset.as_ref().map(|reset| hex(reset, 8)),
        initial: hex(&register.initial, 8),
        starts,
        is_array: register.is_array,
        goes_whole: calls::goes_whole(register),
        elements: register.count(),
        page_copies: chip.page_copies(register),
        fields: fields.map(|(index, item)| field(register, index, item)).collect(),
        transfers: BTreeMap::new(),
    }
}

fn field<'a>(register: &Register, index: usize, field: &'a Field) -> FieldData<'a> {
    let mut enum_index = None;
    let mut bcd = None;
    let kind = match field.kind {
        FieldKind::Bool => "bool",
        FieldKind::Unsigned => "unsigned",
        FieldKind::Signed => "signed",
        FieldKind::Bytes => "bytes",
        FieldKind::Bcd(Bcd { min, max }) => {
            bcd = Some(BcdData { name: types::bcd(field), min, max });
            "bcd"
        }
        FieldKind::Enum(id) => {
            enum_index = Some(id);
            "enum"
        }
    };
    let mut copies = Vec::new();
    for pieces in field.copies() {
        copies.push(pieces.iter().map(|piece| (piece.lsb, piece.width)).collect());
    }
    let when = field.when.as_ref().map(|when| SelectorData {
        field: when.field,
        codes: texts(&when.codes),
        written_code: when.written_code.to_string(),
    });
    FieldData {
        id: member_id("field", &register.name, &field.name),
        name: &field.name.snake,
        kind,
        enum_index,
        width: field.width,
        copies,
        repeats: field.repeat.is_some(),
        getter: field.name.method(),
        setter: field.setter(),
        setter_takes_value: !field.access.is_flag(),
        colour: colour(index),
        write_as: field.write_as.map(|code| code.to_string()),
        bcd,
        when,
        scale: field.scale.as_ref().map(scale),
    }
}

fn scale(scale: &Scale) -> ScaleData<'_> {
    ScaleData {
        getter: &scale.getter,
        multiplier: scale.multiplier.to_string(),
        offset: scale.offset.to_string(),
        divisor: scale.divisor.to_string(),
        shown_unit: &scale.shown_unit,
        shown_exponent: scale.shown_exponent,
    }
}
