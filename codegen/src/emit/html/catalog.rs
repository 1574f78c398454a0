//! Every item of a chip that can have notes, for the search and for the list of remarks.

use serde::Serialize;

use super::bus::bus_id;
use super::view::{id, member_id};
use super::{items, matrix};
use crate::emit::{facts, text};
use crate::model::{Chip, Notes, Register};
use crate::output::MARKER;

pub struct Entry<'a> {
    kind: &'static str,
    id: String,
    name: String,
    place: String,
    notes: &'a Notes,
    /// First address, count and stride of each run, and the addresses that one element covers.
    addresses: Vec<[u32; 4]>,
}

fn entry<'a>(kind: &'static str, id: String, name: &str, notes: &'a Notes) -> Entry<'a> {
    Entry { kind, id, name: name.to_owned(), place: String::new(), notes, addresses: Vec::new() }
}

fn single(address: impl Into<u32>) -> [u32; 4] {
    [address.into(), 1, 1, 1]
}

pub fn entries(chip: &Chip) -> Vec<Entry<'_>> {
    let mut all = vec![entry("chip", "overview".into(), &chip.name, &chip.notes)];
    for bus in &chip.buses {
        all.push(entry("bus", bus_id(bus), &bus.kind.label(), &bus.notes));
        all.extend(bus.paging.iter().map(|paging| {
            let name = format!("{} page register", bus.kind.label());
            let unlock = paging.unlock.map(|unlock| unlock.register);
            Entry {
                place: text::hex(paging.register, 8),
                addresses: unlock.into_iter().chain([paging.register]).map(single).collect(),
                ..entry("bus", bus_id(bus) + "-paging", &name, &paging.notes)
            }
        }));
        let straps = bus.straps.iter();
        all.extend(
            straps.map(|it| entry("strap", id("strap", &it.name), &it.name.snake, &it.notes)),
        );
    }
    all.extend(chip.pages.iter().map(|page| Entry {
        place: format!("page {}", page.number),
        ..entry("page", id("page", &page.name), &page.name.snake, &page.notes)
    }));
    all.extend(chip.registers.iter().flat_map(|register| with_fields(chip, register)));
    for item in &chip.enums {
        let name = item.name.type_name();
        all.push(entry("values", id("values", &item.name), &name, &item.notes));
        all.extend(item.values.iter().map(|value| {
            let id = member_id("value", &item.name, &value.name);
            let name = format!("{name}::{}", value.name.type_name());
            Entry {
                place: text::binary(&value.codes, item.width),
                ..entry("value", id, &name, &value.notes)
            }
        }));
    }
    all.extend(chip.commands.iter().map(|command| Entry {
        place: items::command_place(chip, command),
        addresses: vec![single(command.address)],
        ..entry("command", id("command", &command.name), &command.name.snake, &command.notes)
    }));
    let (splits, rules) = (chip.splits.iter(), chip.rules.iter());
    all.extend(splits.map(|it| entry("split", id("split", &it.name), &it.name.snake, &it.notes)));
    all.extend(rules.map(|it| entry("rule", id("rule", &it.name), &it.name.snake, &it.notes)));
    if let Some(item) = &chip.matrix {
        let maps = matrix::maps(item).map(|(id, title, map)| (id, title, &map.notes));
        let test = item.detection.iter();
        let test = test.map(|it| ("matrix-detection", "Open and short detection", &it.notes));
        let parts =
            [("matrix-overview", "Matrix", &item.notes)].into_iter().chain(maps).chain(test);
        all.extend(parts.map(|(id, title, notes)| entry("matrix", id.into(), title, notes)));
    }
    all
}

fn with_fields<'a>(
    chip: &Chip,
    register: &'a Register,
) -> impl Iterator<Item = Entry<'a>> + use<'a> {
    let (name, span) = (&register.name, chip.addresses_per_element(register));
    let runs = register.runs.iter().map(|run| [run.address.into(), run.count, run.stride, span]);
    let read = register.read_address.map(|address| [address.into(), 1, span, span]);
    let own = Entry {
        place: facts::location(chip, register),
        addresses: runs.chain(read).collect(),
        ..entry("register", id("register", name), &name.snake, &register.notes)
    };
    [own].into_iter().chain(register.fields.iter().map(move |field| {
        let path = format!("{}.{}", name.snake, field.name.snake);
        Entry {
            place: format!(
                "{} {}",
                if field.width == 1 { "bit" } else { "bits" },
                field.bits_label()
            ),
            ..entry("field", member_id("field", name, &field.name), &path, &field.notes)
        }
    }))
}

/// The entries as a script, since a page that is opened as a file may not fetch JSON.
pub fn script(chip: &Chip, entries: &[Entry]) -> String {
    fn json(value: impl Serialize) -> String {
        serde_json::to_string(&value).expect("these are strings and numbers")
    }
    let (name, page) = (json(&chip.name), json(format!("{}.html", chip.crate_name)));
    let mut script = format!("/* {MARKER} */\naddToSearch({name}, {page}, [\n");
    for Entry { kind, id, name, place, notes, addresses } in entries {
        let remarks = text::remarks(notes).map(|(label, text)| format!("{label}: {text}"));
        let prose: Vec<String> =
            notes.doc.iter().cloned().chain(remarks).chain(notes.source.clone()).collect();
        let mnemonic = notes.mnemonic.as_deref().unwrap_or_default();
        script += &json((kind, id, name, mnemonic, place, addresses, prose));
        script += ",\n";
    }
    script + "]);\n"
}

/// The remarks of one kind, each with the id and the name of its item.
#[derive(Serialize)]
pub struct Remarks<'a> {
    pub label: &'static str,
    /// Such as `2 errata`.
    pub tally: String,
    list: Vec<(&'a str, &'a str, &'a str)>,
}

/// The kinds that the chip has, gravest first.
pub fn remarks<'a>(entries: &'a [Entry]) -> Vec<Remarks<'a>> {
    let kinds = [
        ("Warning", "warning", "warnings"),
        ("Erratum", "erratum", "errata"),
        ("Assumed", "assumption", "assumptions"),
    ];
    let kinds = kinds.into_iter().map(|(label, one, many)| {
        let list = entries.iter().flat_map(|entry| {
            let texts = text::remarks(entry.notes).filter(|remark| remark.0 == label);
            texts.map(|(_, text)| (entry.id.as_str(), entry.name.as_str(), text))
        });
        let list: Vec<_> = list.collect();
        let tally = format!("{} {}", list.len(), if list.len() == 1 { one } else { many });
        Remarks { label, tally, list }
    });
    kinds.filter(|kind| !kind.list.is_empty()).collect()
}
