//! Every item of a chip that can have notes, for the search and for the list of remarks.

use serde::Serialize;

use super::matrix;
use super::view::{bus_id, id, member_id, paging_id, strap_id};
use crate::emit::facts;
use crate::model::{Buffer, Bus, Chip, Enum, Header, Matrix, Name, Notes, Register};
use crate::plan::Plan;
use crate::wording;
use crate::wording::text;

/// The kind of the entry for the chip itself.
pub const CHIP: &str = "chip";

pub struct Entry<'a> {
    pub kind: &'static str,
    pub id: String,
    pub name: String,
    /// Other words that people look for it by.
    pub aliases: &'static [&'static str],
    pub location: String,
    pub notes: &'a Notes,
    /// What the page says of the item besides its notes.
    pub facts: Vec<String>,
    pub addresses: Vec<Addresses>,
}

/// `count` elements from `first` on, each of which covers `size` addresses.
#[derive(Serialize)]
pub struct Addresses {
    first: u16,
    count: u32,
    stride: u32,
    size: u32,
}

impl Addresses {
    fn one_element(first: u16, size: u32) -> Self {
        Self { first, count: 1, stride: size, size }
    }
}

impl<'a> Entry<'a> {
    pub fn new(kind: &'static str, id: String, name: &str, notes: &'a Notes) -> Self {
        let name = name.to_owned();
        let location = String::new();
        Self {
            kind,
            id,
            name,
            aliases: &[],
            location,
            notes,
            facts: Vec::new(),
            addresses: Vec::new(),
        }
    }

    /// An item whose id comes from its kind and its name.
    fn named(kind: &'static str, name: &Name, notes: &'a Notes) -> Self {
        Self::new(kind, id(kind, name), &name.snake, notes)
    }

    fn at(self, location: String) -> Self {
        Self { location, ..self }
    }
}

pub fn entries<'a>(plan: &Plan<'a>) -> Vec<Entry<'a>> {
    let chip = plan.chip;
    let mut entries = vec![Entry::new(CHIP, "overview".to_owned(), &chip.name, &chip.notes)];
    for bus in &chip.buses {
        add_bus(&mut entries, plan, bus);
    }
    for page in &chip.pages {
        let entry = Entry::named("page", &page.name, &page.notes);
        entries.push(entry.at(format!("page {}", page.number)));
    }
    for register in &chip.registers {
        add_register(&mut entries, chip, register);
    }
    for item in &chip.enums {
        add_enum(&mut entries, item);
    }
    for command in &chip.commands {
        let mut entry = Entry::named("command", &command.name, &command.notes);
        entry.addresses.push(Addresses::one_element(command.address, 1));
        entry.facts = facts::items::command(chip, command);
        entries.push(entry.at(wording::items::command_location(chip, command)));
        for payload in command.payloads() {
            entries.push(Entry::named("register", &payload.name, &payload.notes));
            add_fields(&mut entries, chip, payload);
        }
    }
    for buffer in &chip.buffers {
        entries.push(buffer_entry(chip, buffer));
    }
    for group in &chip.groups {
        let mut entry = Entry::named("group", &group.name, &group.notes);
        entry.facts = facts::items::group(chip, group);
        entries.push(entry.at(wording::items::group_location(chip, group)));
    }
    for split in &chip.splits {
        let mut entry = Entry::named("split", &split.name, &split.notes);
        entry.facts.extend(facts::items::quantity(split));
        entries.push(entry);
    }
    for rule in &chip.rules {
        entries.push(Entry::named("rule", &rule.name, &rule.notes));
    }
    if let Some(item) = &chip.matrix {
        add_matrix(&mut entries, chip, item);
    }
    entries
}

fn add_bus<'a>(entries: &mut Vec<Entry<'a>>, plan: &Plan<'_>, bus: &'a Bus) {
    let label = bus.kind.label();
    let mut entry = Entry::new("bus", bus_id(bus), &label, &bus.notes);
    entry.facts = facts::buses::framing(plan, bus);
    entries.push(entry);
    if let Some(paging) = &bus.paging {
        let name = format!("{label} page register");
        let mut entry = Entry::new("bus", paging_id(bus), &name, &paging.notes);
        if let Some(unlock) = paging.unlock {
            entry.addresses.push(Addresses::one_element(unlock.register, 1));
        }
        entry.addresses.push(Addresses::one_element(paging.register, 1));
        entries.push(entry.at(text::hex(paging.register, 8)));
    }
    for strap in &bus.straps {
        entries.push(Entry::new("strap", strap_id(bus, strap), &strap.name.snake, &strap.notes));
    }
}

fn add_register<'a>(entries: &mut Vec<Entry<'a>>, chip: &Chip, register: &'a Register) {
    let size = chip.addresses_per_element(register);
    let mut entry = Entry::named("register", &register.name, &register.notes);
    for run in register.runs.iter().filter(|_| register.header != Header::None) {
        let addresses =
            Addresses { first: run.address, count: run.count, stride: run.stride, size };
        entry.addresses.push(addresses);
    }
    for address in register.read_address.into_iter().chain(register.mirror_address) {
        entry.addresses.push(Addresses::one_element(address, size));
    }
    entry.facts = facts::items::register(chip, register);
    entries.push(entry.at(wording::items::location(chip, register)));
    add_fields(entries, chip, register);
}

fn buffer_entry<'a>(chip: &Chip, buffer: &'a Buffer) -> Entry<'a> {
    let mut entry = Entry::named("buffer", &buffer.name, &buffer.notes);
    for first in [buffer.address].into_iter().chain(buffer.read_address) {
        let count = buffer.count.unwrap_or(1);
        entry.addresses.push(Addresses { first, count, stride: 1, size: 1 });
    }
    entry.facts = facts::items::buffer(buffer);
    entry.at(wording::items::buffer_location(chip, buffer))
}

fn add_fields<'a>(entries: &mut Vec<Entry<'a>>, chip: &Chip, register: &'a Register) {
    for field in &register.fields {
        let id = member_id("field", &register.name, &field.name);
        let path = format!("{}.{}", register.name.snake, field.name.snake);
        let mut entry = Entry::new("field", id, &path, &field.notes);
        entry.facts = facts::fields::meaning(chip, register, field);
        entries.push(entry.at(wording::items::bits(field)));
    }
}

fn add_enum<'a>(entries: &mut Vec<Entry<'a>>, item: &'a Enum) {
    let name = item.name.type_name();
    entries.push(Entry::new("values", id("values", &item.name), &name, &item.notes));
    for value in &item.values {
        let id = member_id("value", &item.name, &value.name);
        let path = format!("{name}::{}", value.name.type_name());
        let codes = text::binary(&value.codes, item.width);
        entries.push(Entry::new("value", id, &path, &value.notes).at(codes));
    }
}

fn add_matrix<'a>(entries: &mut Vec<Entry<'a>>, chip: &Chip, item: &'a Matrix) {
    let mut overview = Entry::new("matrix", matrix::OVERVIEW_ID.to_owned(), "Matrix", &item.notes);
    overview.facts = facts::matrix::controls(chip, item);
    overview.aliases = &[matrix::OVERVIEW_TITLE];
    entries.push(overview);
    for plane in matrix::planes(item) {
        let entry = Entry::new("matrix", plane.id.to_owned(), plane.title, &plane.map.notes);
        entries.push(Entry { aliases: &["dot map"], ..entry }.at("dot map".to_owned()));
    }
    if let Some(detection) = &item.detection {
        let id = matrix::DETECTION_ID.to_owned();
        entries.push(Entry::new("matrix", id, matrix::DETECTION_TITLE, &detection.notes));
    }
}
