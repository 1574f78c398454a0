//! What every kind of item shows: prose, links and wire bytes. Links are public, so ids never change.

use serde::Serialize;

use crate::emit::text;
use crate::model::{Chip, FieldId, Name, Notes, Register};

/// The id of a named item. A name has no hyphen, so ids of different kinds never meet.
pub fn id(kind: &str, name: &Name) -> String {
    format!("{kind}-{}", name.snake)
}

/// The id of a field or a value.
pub fn member_id(kind: &str, owner: &Name, name: &Name) -> String {
    format!("{kind}-{}-{}", owner.snake, name.snake)
}

#[derive(Default, Serialize)]
pub struct Prose<'a> {
    pub doc: Option<&'a str>,
    pub mnemonic: Option<&'a str>,
    pub source: Option<&'a str>,
    pub remarks: Vec<(&'static str, &'a str)>,
}

impl<'a> Prose<'a> {
    pub fn of(notes: &'a Notes) -> Self {
        Self {
            doc: notes.doc.as_deref(),
            mnemonic: notes.mnemonic.as_deref(),
            source: notes.source.as_deref(),
            remarks: text::remarks(notes).collect(),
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

/// The transfers of one access on one bus.
#[derive(Serialize)]
pub struct Wire {
    pub bus: &'static str,
    pub verb: &'static str,
    /// Those that select the page, which are sent only when it changes.
    pub selection: String,
    pub bytes: String,
}

/// A heading and what stands under it, for everything but registers.
#[derive(Default, Serialize)]
pub struct Item<'a> {
    pub id: String,
    pub title: String,
    pub place: String,
    pub notes: Prose<'a>,
    pub facts: Vec<String>,
    pub links: Vec<Link>,
    pub calls: Vec<String>,
    pub wires: Vec<Wire>,
    /// JSON for the decoder.
    pub data: String,
}

impl<'a> Item<'a> {
    pub fn new(id: String, title: &str, notes: &'a Notes) -> Self {
        Self { id, title: title.to_owned(), notes: Prose::of(notes), ..Self::default() }
    }
}
