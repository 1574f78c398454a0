//! Value tables. Each stands once, at its first use, and later uses link to it.

use serde::Serialize;

use super::view::{Prose, id, member_id};
use crate::model::{Chip, EnumId};
use crate::wording::text::binary;

#[derive(Default, Serialize)]
pub struct Table<'a> {
    id: String,
    name: String,
    notes: Prose<'a>,
    /// Empty at a later use.
    rows: Vec<Row<'a>>,
    /// No value has prose, so they fit in columns.
    is_plain: bool,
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
    is_shown: Vec<bool>,
}

impl<'a> Tables<'a> {
    pub fn new(chip: &'a Chip) -> Self {
        Self { chip, is_shown: vec![false; chip.enums.len()] }
    }

    /// To be called in the order of the page.
    pub fn next_use(&mut self, enum_id: EnumId) -> Table<'a> {
        let item = &self.chip.enums[enum_id];
        let mut table = Table {
            id: id("values", &item.name),
            name: item.name.type_name(),
            notes: Prose::of(&item.notes),
            ..Table::default()
        };
        if self.is_shown[enum_id] {
            return table;
        }
        self.is_shown[enum_id] = true;

        for value in &item.values {
            table.rows.push(Row {
                id: member_id("value", &item.name, &value.name),
                name: value.name.type_name(),
                codes: binary(&value.codes, item.width),
                notes: Prose::of(&value.notes),
            });
        }
        let has_prose = |row: &Row| row.notes.doc.is_some() || !row.notes.remarks.is_empty();
        table.is_plain = !table.rows.iter().any(has_prose);
        table.forbidden = binary(&item.forbidden, item.width);
        table
    }
}
