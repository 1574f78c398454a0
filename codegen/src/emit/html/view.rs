//! What every kind of item shows: prose, links and wire bytes.
//!
//! People link to the items of a manual, so an id never changes.

use serde::Serialize;

use super::assumed::Assumed;
use super::rows::Row;
use crate::model::{Bus, BusKind, Chip, FieldId, Name, Notes, PageId, Register, Strap};
use crate::wording::items;
use crate::wording::text::{self, Severity};

/// The id of a named item. A name has no hyphen, so ids of different kinds never meet.
pub fn id(kind: &str, name: &Name) -> String {
    format!("{kind}-{}", name.snake)
}

/// The id of a field or a value.
pub fn member_id(kind: &str, owner: &Name, name: &Name) -> String {
    format!("{kind}-{}-{}", owner.snake, name.snake)
}

pub fn bus_id(bus: &Bus) -> String {
    format!("bus-{}", bus.kind.key())
}

/// A chip may have a strap of one name on I2C and on another bus.
pub fn strap_id(bus: &Bus, strap: &Strap) -> String {
    match bus.kind {
        BusKind::I2c => id("strap", &strap.name),
        kind => id(&format!("strap-{}", kind.key()), &strap.name),
    }
}

pub fn paging_id(bus: &Bus) -> String {
    format!("{}-paging", bus_id(bus))
}

#[derive(Default, Serialize)]
pub struct Prose<'a> {
    pub doc: Option<&'a str>,
    pub mnemonic: Option<&'a str>,
    pub source: Option<&'a str>,
    pub remarks: Vec<Remark<'a>>,
}

#[derive(Serialize)]
pub struct Remark<'a> {
    severity: Severity,
    text: &'a str,
}

impl<'a> Prose<'a> {
    pub fn of(notes: &'a Notes) -> Self {
        let remarks = text::remarks(notes).map(|(severity, text)| Remark { severity, text });
        Self {
            doc: notes.doc.as_deref(),
            mnemonic: notes.mnemonic.as_deref(),
            source: notes.source.as_deref(),
            remarks: remarks.collect(),
        }
    }
}

#[derive(Clone, PartialEq, Serialize)]
pub struct Link {
    pub id: String,
    pub text: String,
}

impl Link {
    pub fn register(register: &Register) -> Self {
        Self { id: id("register", &register.name), text: register.name.snake.clone() }
    }

    pub fn field(chip: &Chip, at: FieldId) -> Self {
        let id = member_id("field", &chip.registers[at.register].name, &chip.field(at).name);
        Self { id, text: chip.field_path(at) }
    }
}

/// Addresses or bits, after a link to their page if they are in one.
#[derive(Serialize)]
pub struct Place {
    page: Option<Link>,
    text: String,
}

impl Place {
    pub fn new(chip: &Chip, page: Option<PageId>, text: String) -> Self {
        let page = page.map(|page_id| {
            let page = &chip.pages[page_id];
            let text = format!("{} ({})", items::page_numbers(page), page.name.snake);
            Link { id: id("page", &page.name), text }
        });
        Self { page, text }
    }

    pub fn unpaged(text: String) -> Self {
        Self { page: None, text }
    }
}

/// A heading and what stands under it, for everything but registers.
#[derive(Default, Serialize)]
pub struct Item<'a> {
    pub id: String,
    pub title: String,
    /// Its address or its bits, beside the title.
    pub location: Vec<Place>,
    pub notes: Prose<'a>,
    pub facts: Vec<String>,
    pub links: Vec<Link>,
    pub calls: Vec<String>,
    pub traffic: Vec<Row>,
    pub assumed: Assumed,
}

impl<'a> Item<'a> {
    pub fn new(id: String, title: &str, notes: &'a Notes) -> Self {
        Self { id, title: title.to_owned(), notes: Prose::of(notes), ..Self::default() }
    }
}

/// A value for a script's data, on one line.
pub fn json(value: impl Serialize) -> String {
    serde_json::to_string(&value).expect("every key is a string")
}
