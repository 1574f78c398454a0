//! What the searches for warnings share: each item both as it was written and as it was checked.

use std::collections::HashMap;

use crate::description::{self, At, Description, HasNotes, Lint, Named};
use crate::diagnostic::Diagnostic;
use crate::model::{Chip, Command, Matrix, Name, Page, Register, Rule};
use crate::source::{Sources, Span};

pub struct Linter<'a> {
    pub description: &'a Description,
    pub chip: &'a Chip,
    pub sources: &'a Sources,
    /// In the order of the model.
    registers: Vec<Item<'a, description::Register, Register>>,
    pub warnings: Vec<Diagnostic>,
}

/// One item in both of its forms.
pub struct Item<'a, W, C> {
    /// The table that it is an entry of, such as `registers`.
    section: &'static str,
    pub key: &'a At<String>,
    /// Its index in the model's list.
    pub id: usize,
    pub written: &'a W,
    pub checked: &'a C,
}

impl<W, C> Clone for Item<'_, W, C> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'a, W: HasNotes, C> Item<'a, W, C> {
    pub fn table(&self) -> Table<'a> {
        Table::entry(self.section, self.key, self.written)
    }
}

/// The table in which `allow` turns a warning off.
pub struct Table<'a> {
    header: String,
    allow: &'a [Lint],
}

impl<'a> Table<'a> {
    pub fn new(path: &str, written: &'a impl HasNotes) -> Self {
        Self { header: format!("[{path}]"), allow: written.notes().allow }
    }

    pub fn entry(section: &str, key: &str, written: &'a impl HasNotes) -> Self {
        Self { header: ["[", section, ".", key, "]"].concat(), allow: written.notes().allow }
    }
}

/// The matrix in both of its forms.
pub struct MatrixItem<'a> {
    pub written: &'a At<description::Matrix>,
    pub checked: &'a Matrix,
}

impl<'a> MatrixItem<'a> {
    pub fn table(&self) -> Table<'a> {
        Table::new("matrix", &self.written.value)
    }
}

impl<'a> Linter<'a> {
    pub fn new(description: &'a Description, chip: &'a Chip, sources: &'a Sources) -> Self {
        let registers = pair("registers", &description.registers, &chip.registers, |it| &it.name);
        Self { description, chip, sources, registers, warnings: Vec::new() }
    }

    pub fn warn(
        &mut self,
        lint: Lint,
        table: Table<'_>,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) {
        self.add(lint, table, Diagnostic::new(span, message, hint));
    }

    /// Adds the warning, unless `table` or `[device]` allows it.
    pub fn add(&mut self, lint: Lint, table: Table<'_>, warning: Diagnostic) {
        let device = self.description.device.as_ref();
        let is_allowed_everywhere = device.is_some_and(|device| device.allow.contains(&lint));
        if !is_allowed_everywhere && !table.allow.contains(&lint) {
            self.warnings.push(warning.allowed_by(lint.name(), table.header));
        }
    }

    pub fn registers(&self) -> Vec<Item<'a, description::Register, Register>> {
        self.registers.clone()
    }

    pub fn pages(&self) -> Vec<Item<'a, description::Page, Page>> {
        pair("pages", &self.description.pages, &self.chip.pages, |it| &it.name)
    }

    pub fn commands(&self) -> Vec<Item<'a, description::Command, Command>> {
        pair("commands", &self.description.commands, &self.chip.commands, |it| &it.name)
    }

    pub fn rules(&self) -> Vec<Item<'a, description::Rule, Rule>> {
        pair("rules", &self.description.rules, &self.chip.rules, |it| &it.name)
    }

    pub fn matrix(&self) -> Option<MatrixItem<'a>> {
        let written = self.description.matrix.as_ref()?;
        Some(MatrixItem { written, checked: self.chip.matrix.as_ref()? })
    }
}

/// Finds what was written for each item of the model.
fn pair<'a, W, C>(
    section: &'static str,
    written: &'a Named<W>,
    checked: &'a [C],
    name_of: fn(&C) -> &Name,
) -> Vec<Item<'a, W, C>> {
    let mut by_name = HashMap::new();
    for (key, item) in written.iter() {
        if let Some(name) = Name::new(key) {
            by_name.insert(name.snake, (key, item));
        }
    }
    let mut items = Vec::new();
    for (id, checked) in checked.iter().enumerate() {
        let (key, written) = by_name[&name_of(checked).snake];
        items.push(Item { section, key, id, written, checked });
    }
    items
}
