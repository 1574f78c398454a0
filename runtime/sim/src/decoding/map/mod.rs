//! A table with its indexes: what each address holds, and what each name means.

mod addresses;
pub mod names;

use std::collections::HashMap;

use self::addresses::Addresses;
pub use self::addresses::{BufferId, Cell, Direction, Element, Location, PageControl, Target};
use super::matrix::dots::Plane;
use super::state::effects::Masks;
use super::state::value::{self, Byte};
use super::table::{Command, Dots, Field, Register, Table, Values};

#[derive(Clone, Copy, Debug)]
pub struct FieldId {
    pub register: usize,
    pub field: usize,
}

pub struct Map {
    pub table: Table,
    pub addresses: Addresses,
    /// For each register, the identical pages that hold it.
    pub page_copies: Vec<usize>,
    /// For each register, each byte of its value.
    pub masks: Vec<Vec<Masks>>,
    pub levels: Option<Plane>,
    pub scaling: Option<Plane>,
    pub enables: Option<Plane>,
    pub open_results: Option<Plane>,
    pub short_results: Option<Plane>,
    /// Descriptions also give each value of a short burst, and the text in a buffer. The
    /// simulator's traffic is printed without them.
    pub is_detailed: bool,
    register_ids: HashMap<String, usize>,
    field_ids: HashMap<String, FieldId>,
    values_ids: HashMap<String, usize>,
}

impl Map {
    pub fn new(table: Table) -> Self {
        let page_copies: Vec<_> =
            table.registers.iter().map(|it| page_copies(&table, it)).collect();
        let mut map = Self {
            table: Table::default(),
            addresses: Addresses::new(&table, &page_copies),
            page_copies,
            masks: table.registers.iter().map(Masks::of).collect(),
            levels: None,
            scaling: None,
            enables: None,
            open_results: None,
            short_results: None,
            is_detailed: false,
            register_ids: HashMap::new(),
            field_ids: HashMap::new(),
            values_ids: HashMap::new(),
        };
        for (id, register) in table.registers.iter().enumerate() {
            map.index_names(register, id);
        }
        for (id, values) in table.values.iter().enumerate() {
            map.values_ids.insert(values.name.clone(), id);
        }
        if let Some(matrix) = &table.matrix {
            let plane = |dots: &Dots| Plane::new(matrix, dots, map.register_ids[&dots.register]);
            map.levels = Some(plane(&matrix.levels));
            map.scaling = matrix.scaling.as_ref().map(plane);
            map.enables = matrix.enables.as_ref().map(plane);
            if let Some(detection) = &matrix.detection {
                map.open_results = detection.open.as_ref().map(|test| plane(&test.results));
                map.short_results = detection.short.as_ref().map(|test| plane(&test.results));
            }
        }
        map.table = table;
        map
    }

    fn index_names(&mut self, register: &Register, id: usize) {
        self.register_ids.insert(register.name.clone(), id);
        for (index, field) in register.fields.iter().enumerate() {
            let path = format!("{}.{}", register.name, field.name);
            self.field_ids.insert(path, FieldId { register: id, field: index });
        }
    }

    pub fn register(&self, element: Element) -> &Register {
        &self.table.registers[element.register]
    }

    /// The elements of a register on all of its pages.
    pub fn element_count(&self, register: usize) -> usize {
        self.table.registers[register].count() * self.page_copies[register]
    }

    pub fn register_id(&self, name: &str) -> Option<usize> {
        self.register_ids.get(name).copied()
    }

    /// The first element of a register that the table itself names.
    pub fn element(&self, name: &str) -> Element {
        Element::only(self.register_ids[name])
    }

    /// `path` is a `register.field` that the table itself names.
    pub fn field_id(&self, path: &str) -> FieldId {
        self.field_ids[path]
    }

    pub fn field(&self, id: FieldId) -> &Field {
        &self.table.registers[id.register].fields[id.field]
    }

    pub fn values_of(&self, field: &Field) -> Option<&Values> {
        let name = field.values.as_ref()?;
        Some(&self.table.values[self.values_ids[name]])
    }

    /// Whether `field` exists while its register has `value`, if that is known.
    pub fn has_field(&self, field: &Field, value: &[Byte]) -> Option<bool> {
        let Some(when) = &field.when else {
            return Some(true);
        };
        let code = value::field_code(value, self.field(self.field_id(&when.field)), 0)?;
        Some(when.codes.contains(&code))
    }

    /// The data bytes that follow a command's address or opcode, without checksums.
    pub fn data_len(&self, command: &Command) -> usize {
        match &command.input {
            Some(input) => self.register(self.element(input)).size,
            None => usize::from(command.value.is_some()),
        }
    }

    /// Whether a command changes registers or the picture.
    pub fn changes_state(&self, command: usize) -> bool {
        let command = &self.table.commands[command];
        let latch = self.table.matrix.as_ref().and_then(|matrix| matrix.latch.as_ref());
        command.resets || !command.clears.is_empty() || latch == Some(&command.name)
    }

    /// The bytes of a register that one address or opcode holds.
    pub fn bytes_at(&self, location: Location, register: usize) -> usize {
        let holds_one = self.table.byte_addressed && !location.is_opcode();
        if holds_one { 1 } else { self.table.registers[register].size }
    }

    /// The copies of the levels among which a field chooses; 1 on most chips.
    pub fn frames(&self) -> usize {
        match (&self.table.matrix, &self.levels) {
            (Some(matrix), Some(levels)) if matrix.shown_frame.is_some() => {
                self.page_copies[levels.register]
            }
            _ => 1,
        }
    }

    pub fn holds_levels(&self, register: usize) -> bool {
        self.levels.as_ref().is_some_and(|plane| plane.register == register)
    }

    /// Whether a register holds the levels, the scaling or the enables.
    pub fn holds_dots(&self, register: usize) -> bool {
        let mut planes = [&self.levels, &self.scaling, &self.enables].into_iter().flatten();
        planes.any(|plane| plane.register == register)
    }

    /// Whether a register takes the results of a test for bad LEDs.
    pub fn holds_results(&self, register: usize) -> bool {
        self.open_results.iter().chain(&self.short_results).any(|it| it.register == register)
    }
}

fn page_copies(table: &Table, register: &Register) -> usize {
    let number = register.runs.first().and_then(|run| run.page);
    table.pages.iter().find(|page| Some(page.number) == number).map_or(1, |page| page.copies)
}
