//! Value tables. Each stands once, at its first use, and later uses link to it.

use serde::Serialize;

use super::view::{Prose, id, member_id};
use crate::emit::text::binary;
use crate::model::{Chip, EnumId};

#[derive(Serialize)]
pub struct Table<'a> {
    id: String,
    name: String,
    notes: Prose<'a>,
    /// Empty at a later use.
    values: Vec<Row<'a>>,
    /// No value has prose, so they fit in columns.
    plain: bool,
    forbidden: String,
}

#[derive(Serialize)]
struct Row<'a> {
    id: String,
    name: String,
    codes: String,
    notes: Prose<'a>,
}

pub struct Tables<'a> {
    chip: &'a Chip,
    shown: Vec<bool>,
}

impl<'a> Tables<'a> {
    pub fn new(chip: &'a Chip) -> Self {
        Self { chip, shown: vec![false; chip.enums.len()] }
    }

    /// To be called in the order of the page.
    pub fn next_use(&mut self, at: EnumId) -> Table<'a> {
        let item = &self.chip.enums[at];
        let shown = std::mem::replace(&mut self.shown[at], true);
        let (values, forbidden) =
            if shown { (&[][..], &[][..]) } else { (&item.values[..], &item.forbidden[..]) };
        let rows = values.iter().map(|value| Row {
            id: member_id("value", &item.name, &value.name),
            name: value.name.type_name(),
            codes: binary(&value.codes, item.width),
            notes: Prose::of(&value.notes),
        });
        let rows: Vec<Row> = rows.collect();
        Table {
            id: id("values", &item.name),
            name: item.name.type_name(),
            notes: Prose::of(&item.notes),
            plain: rows.iter().all(|row| row.notes.doc.is_none() && row.notes.remarks.is_empty()),
            values: rows,
            forbidden: binary(forbidden, item.width),
        }
    }
}
