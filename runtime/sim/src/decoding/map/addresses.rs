//! What each address and each opcode of a chip reaches.

use std::collections::HashMap;

use super::super::table::{Access, Buffer, Register, Run, Table};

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
    /// Above 0, `address` is an opcode of this many bytes.
    pub opcode_bytes: u8,
}

impl Location {
    pub fn new(page: Option<u8>, address: usize) -> Self {
        Self { page, address, opcode_bytes: 0 }
    }

    pub fn opcode(code: usize, bytes: u8) -> Self {
        Self { page: None, address: code, opcode_bytes: bytes }
    }

    fn start_of(run: &Run) -> Self {
        Self { page: run.page, address: run.address.into(), opcode_bytes: run.opcode_bytes as u8 }
    }

    pub fn is_opcode(self) -> bool {
        self.opcode_bytes > 0
    }

    pub fn with_address(self, address: usize) -> Self {
        Self { address, ..self }
    }
}

/// One register, or one element of an array. Those of a repeated page follow each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Element {
    pub register: usize,
    pub index: usize,
}

impl Element {
    /// The only element of a register that exists once.
    pub fn only(register: usize) -> Self {
        Self { register, index: 0 }
    }
}

/// One byte of an element.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    pub element: Element,
    /// How many of the element's bytes cross the bus before this one.
    pub offset: usize,
}

/// One buffer of a row of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BufferId {
    pub row: usize,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PageControl {
    Page,
    Unlock,
}

/// What the data of an access reach.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Cell(Cell),
    /// A gap in an array that takes zeros.
    Hole {
        register: usize,
    },
    Buffer(BufferId),
    /// A command that a read runs.
    Command(usize),
    /// A read of the page register or the unlock register, where no register is described.
    PageControl(PageControl),
}

impl Target {
    pub fn register(self) -> Option<usize> {
        match self {
            Self::Cell(cell) => Some(cell.element.register),
            Self::Hole { register } => Some(register),
            Self::Buffer(_) | Self::Command(_) | Self::PageControl(_) => None,
        }
    }
}

#[derive(Default)]
pub struct Addresses {
    /// The highest address that is in use, if any is.
    pub highest: Option<usize>,
    /// The bytes of the longest opcode; 0 if there is none.
    pub opcode_bytes: usize,
    /// For each first byte of an opcode, the bytes of that opcode.
    opcode_starts: HashMap<u8, u8>,
    writable: HashMap<Location, Vec<Target>>,
    readable: HashMap<Location, Vec<Target>>,
    commands: HashMap<Location, Vec<usize>>,
}

impl Addresses {
    /// `page_copies` has the identical pages that hold each register.
    pub fn new(table: &Table, page_copies: &[usize]) -> Self {
        let mut addresses = Self::default();
        for (id, &copies) in page_copies.iter().enumerate() {
            addresses.add_register(table, id, copies);
        }
        for (row, buffer) in table.buffers.iter().enumerate() {
            addresses.add_buffer(buffer, row);
        }
        for (id, command) in table.commands.iter().enumerate() {
            let location = Location::start_of(&command.place);
            if command.by_reading {
                addresses.add(location, Direction::Read, Target::Command(id));
            } else if command.field.is_none() {
                addresses.note(location);
                addresses.commands.entry(location).or_default().push(id);
            }
        }
        addresses
    }

    fn add_register(&mut self, table: &Table, id: usize, page_copies: usize) {
        let register = &table.registers[id];
        let span = |first: Location| {
            if table.byte_addressed && !first.is_opcode() { register.size } else { 1 }
        };
        for (index, first) in locations(&register.runs, page_copies).into_iter().enumerate() {
            for offset in 0..span(first) {
                let cell = Cell { element: Element { register: id, index }, offset };
                self.add_cell(register, first, cell);
            }
        }
        for first in locations(&register.writable_holes, page_copies) {
            for offset in 0..span(first) {
                let location = first.with_address(first.address + offset);
                self.add(location, Direction::Write, Target::Hole { register: id });
            }
        }
    }

    /// `first` is where the cell's element starts.
    fn add_cell(&mut self, register: &Register, first: Location, cell: Cell) {
        let mut written_at = Vec::new();
        if register.value_in_opcode {
            written_at = opcodes_with_values(register, first.address);
        } else if register.access != Access::R || register.ignores_writes {
            written_at.push(first.address);
            written_at.extend(register.mirror_address.map(usize::from));
        }
        for address in written_at {
            let location = first.with_address(address + cell.offset);
            self.add(location, Direction::Write, Target::Cell(cell));
        }
        if register.access == Access::W {
            return;
        }
        let mut read_at = vec![register.read_address.map_or(first.address, usize::from)];
        read_at.extend(register.mirror_address.map(usize::from));
        for address in read_at {
            let location = first.with_address(address + cell.offset);
            self.add(location, Direction::Read, Target::Cell(cell));
        }
    }

    fn add_buffer(&mut self, buffer: &Buffer, row: usize) {
        let first = Location::start_of(&buffer.place);
        let read_address = buffer.read_address.map_or(first.address, usize::from);
        for index in 0..buffer.count.unwrap_or(1) {
            let target = Target::Buffer(BufferId { row, index });
            if buffer.access != Access::R {
                self.add(first.with_address(first.address + index), Direction::Write, target);
            }
            if buffer.access != Access::W {
                self.add(first.with_address(read_address + index), Direction::Read, target);
            }
        }
    }

    fn add(&mut self, location: Location, direction: Direction, target: Target) {
        self.note(location);
        let targets = match direction {
            Direction::Read => &mut self.readable,
            Direction::Write => &mut self.writable,
        };
        targets.entry(location).or_default().push(target);
    }

    fn note(&mut self, location: Location) {
        if !location.is_opcode() {
            self.highest = self.highest.max(Some(location.address));
            return;
        }
        let bytes = location.opcode_bytes;
        self.opcode_bytes = self.opcode_bytes.max(bytes.into());
        self.opcode_starts.insert((location.address >> (8 * (bytes - 1))) as u8, bytes);
    }

    /// What an access to `location` can reach. With several, the chip's mode chooses.
    pub fn targets(&self, location: Location, direction: Direction) -> &[Target] {
        match direction {
            Direction::Read => find(&self.readable, location),
            Direction::Write => find(&self.writable, location),
        }
    }

    /// The commands that a write to `location` can run. They differ by the byte that follows.
    pub fn commands_at(&self, location: Location) -> &[usize] {
        find(&self.commands, location)
    }

    pub fn is_used(&self, location: Location) -> bool {
        !self.targets(location, Direction::Read).is_empty()
            || !self.targets(location, Direction::Write).is_empty()
            || !self.commands_at(location).is_empty()
    }

    /// The bytes of the opcodes that start with `first`, if any does.
    pub fn opcode_len(&self, first: u8) -> Option<u8> {
        self.opcode_starts.get(&first).copied()
    }
}

fn locations(runs: &[Run], page_copies: usize) -> Vec<Location> {
    let mut locations = Vec::new();
    for copy in 0..page_copies {
        for run in runs {
            let page = run.page.map(|page| page + copy as u8);
            for index in 0..run.count {
                let address = usize::from(run.address) + index * run.stride;
                locations.push(Location { page, address, ..Location::start_of(run) });
            }
        }
    }
    locations
}

/// The opcode with every value that the register's fields can have.
fn opcodes_with_values(register: &Register, opcode: usize) -> Vec<usize> {
    let mut field_bits = 0;
    for field in &register.fields {
        for bit in (0..field.copies()).flat_map(|copy| field.bits(copy)) {
            field_bits |= 1 << bit;
        }
    }
    (0..=0xFF).filter(|byte| byte & !field_bits == opcode).collect()
}

/// An address that is in no page answers on every page.
fn find<T>(items: &HashMap<Location, Vec<T>>, location: Location) -> &[T] {
    let found = items.get(&location).or_else(|| items.get(&Location { page: None, ..location }));
    found.map_or(&[], Vec::as_slice)
}
