//! A table with its indexes: what each address holds, and what each name means.

use std::collections::HashMap;

use super::dots::Plane;
use super::effects::Masks;
use super::table::{Access, Dots, Field, Register, Table, Values};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Read,
    Write,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub page: Option<u8>,
    /// Wider than an address, because a burst can run past the last one.
    pub address: usize,
}

/// One register, or one element of an array. Those of a repeated page follow each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Element {
    pub register: usize,
    pub index: usize,
}

/// One byte of an element.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub element: Element,
    /// How many of the element's bytes cross the bus before this one.
    pub offset: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct FieldId {
    pub register: usize,
    pub field: usize,
}

pub struct Map {
    pub table: Table,
    /// For each register, the identical pages that hold it.
    pub page_copies: Vec<usize>,
    /// For each register, each byte of its value.
    pub masks: Vec<Vec<Masks>>,
    pub levels: Option<Plane>,
    pub scaling: Option<Plane>,
    pub test_results: Option<Plane>,
    writable: HashMap<Location, Cell>,
    readable: HashMap<Location, Cell>,
    commands: HashMap<Location, Vec<usize>>,
    register_ids: HashMap<String, usize>,
    field_ids: HashMap<String, FieldId>,
    values_ids: HashMap<String, usize>,
}

impl Map {
    pub fn new(table: Table) -> Self {
        let mut map = Self {
            table: Table::default(),
            page_copies: Vec::new(),
            masks: table.registers.iter().map(Masks::of).collect(),
            levels: None,
            scaling: None,
            test_results: None,
            writable: HashMap::new(),
            readable: HashMap::new(),
            commands: HashMap::new(),
            register_ids: HashMap::new(),
            field_ids: HashMap::new(),
            values_ids: HashMap::new(),
        };
        for id in 0..table.registers.len() {
            map.index_names(&table.registers[id], id);
            map.index_addresses(&table, id);
        }
        for (id, values) in table.values.iter().enumerate() {
            map.values_ids.insert(values.name.clone(), id);
        }
        for (id, command) in table.commands.iter().enumerate() {
            let location = Location { page: command.page, address: command.address.into() };
            map.commands.entry(location).or_default().push(id);
        }
        if let Some(matrix) = &table.matrix {
            let plane = |dots: &Dots| Plane::new(matrix, dots, map.register_ids[&dots.register]);
            map.levels = Some(plane(&matrix.levels));
            map.scaling = matrix.scaling.as_ref().map(plane);
            map.test_results = matrix.detection.as_ref().map(|it| plane(&it.results));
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

    fn index_addresses(&mut self, table: &Table, id: usize) {
        let register = &table.registers[id];
        let page = table.pages.iter().find(|page| Some(page.number) == register.runs[0].page);
        let copies = page.map_or(1, |page| page.copies);
        self.page_copies.push(copies);

        let addresses_per_element = if table.byte_addressed { register.size } else { 1 };
        for (index, first) in element_locations(register, copies).into_iter().enumerate() {
            let read_address = register.read_address.map_or(first.address, usize::from);
            for offset in 0..addresses_per_element {
                let cell = Cell { element: Element { register: id, index }, offset };
                if register.access != Access::R {
                    let location = Location { address: first.address + offset, ..first };
                    self.writable.insert(location, cell);
                }
                if register.access != Access::W {
                    let location = Location { address: read_address + offset, ..first };
                    self.readable.insert(location, cell);
                }
            }
        }
    }

    /// The first byte that an access to `location` reaches.
    pub fn cell(&self, location: Location, direction: Direction) -> Option<Cell> {
        let cells = match direction {
            Direction::Read => &self.readable,
            Direction::Write => &self.writable,
        };
        find(cells, location).copied()
    }

    /// The indexes of the commands at `location`. They differ by the byte that follows.
    pub fn commands_at(&self, location: Location) -> &[usize] {
        find(&self.commands, location).map_or(&[], Vec::as_slice)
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
}

fn element_locations(register: &Register, page_copies: usize) -> Vec<Location> {
    let mut locations = Vec::new();
    for copy in 0..page_copies {
        for run in &register.runs {
            let page = run.page.map(|page| page + copy as u8);
            for index in 0..run.count {
                let address = usize::from(run.address) + index * run.stride;
                locations.push(Location { page, address });
            }
        }
    }
    locations
}

/// An address that is in no page answers on every page.
fn find<T>(items: &HashMap<Location, T>, location: Location) -> Option<&T> {
    items.get(&location).or_else(|| items.get(&Location { page: None, ..location }))
}
