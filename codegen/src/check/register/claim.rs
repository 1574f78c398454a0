//! The addresses that each item uses.

use crate::model::{Access, Buffer, BusKind, Command, Header, Name, PageId, Register, Run};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Direction {
    Read,
    Write,
}

/// Addresses that an item uses in one direction.
#[derive(Clone)]
pub struct Claim {
    /// The item, for messages.
    pub what: String,
    pub span: Span,
    pub header: Header,
    runs: Vec<Run>,
    pub addresses_per_element: u32,
    pub direction: Direction,
    /// The item is read and written at the same address, so the bus must tell the two apart.
    pub both_ways: bool,
    /// The page register and its unlock exist on one bus only.
    pub bus: Option<BusKind>,
    /// A command's data byte. Commands can share an address when their bytes differ.
    value: Option<u8>,
    pub is_command: bool,
    /// It is a command with more than one byte of data.
    pub is_long_command: bool,
    /// The bits of the opcode that carry a value.
    pub value_bits: u8,
    /// The codes of the mode field for which the item exists, if it has a `when`. They are empty
    /// while that is unchecked or wrong.
    modes: Option<Vec<u64>>,
    /// The register that the claim is for, if it is for one.
    pub register: Option<Name>,
}

#[derive(Clone, Copy)]
pub struct Location {
    pub page: Option<PageId>,
    pub address: u32,
}

impl Claim {
    fn write(what: String, span: Span, page: Option<PageId>, address: u16) -> Self {
        Self {
            what,
            span,
            header: Header::Address,
            runs: vec![Run { page, address, count: 1, stride: 1 }],
            addresses_per_element: 1,
            direction: Direction::Write,
            both_ways: false,
            bus: None,
            is_command: false,
            is_long_command: false,
            value: None,
            value_bits: 0,
            modes: None,
            register: None,
        }
    }

    pub fn page_control(what: &str, bus: BusKind, address: u16, span: Span) -> Self {
        Self { bus: Some(bus), ..Self::write(what.to_owned(), span, None, address) }
    }

    pub fn command(command: &Command, span: Span) -> Self {
        let what = format!("`{}`", command.name.snake);
        let input_bytes = command.input.as_ref().map_or(0, |input| input.size);
        Self {
            header: command.header,
            direction: if command.by_reading { Direction::Read } else { Direction::Write },
            is_command: true,
            is_long_command: command.fixed_data().len() as u32 + input_bytes > 1,
            addresses_per_element: command.input.as_ref().map_or(1, |input| input.runs[0].stride),
            value: if command.any_value { None } else { command.value },
            ..Self::write(what, span, command.page, command.address)
        }
    }

    pub fn buffer(buffer: &Buffer, span: Span) -> Vec<Self> {
        let what = format!("`{}`", buffer.name.snake);
        let mut write = Self::write(what, span, buffer.page, buffer.address);
        write.header = buffer.header;
        write.runs[0].count = buffer.count.unwrap_or(1);
        write.in_each_direction(buffer.access, buffer.read_address)
    }

    /// `extent` is the number of addresses that one element covers.
    pub fn register(register: &Register, extent: u32, has_when: bool, span: Span) -> Vec<Self> {
        let write = Self {
            header: register.header,
            runs: register.runs.clone(),
            addresses_per_element: extent,
            modes: has_when.then(Vec::new),
            register: Some(register.name.clone()),
            ..Self::write(format!("`{}`", register.name.snake), span, None, 0)
        };
        let mut claims = write.in_each_direction(register.access, register.read_address);
        if let Some(address) = register.mirror_address {
            let mirror = Self { runs: vec![Run { address, ..register.runs[0] }], ..write.clone() };
            claims.extend(mirror.in_each_direction(register.access, None));
        }
        if !register.writable_holes.is_empty() {
            let what = format!("a hole of {}", write.what);
            claims.push(Self { what, runs: register.writable_holes.clone(), ..write.clone() });
        }
        if register.ignores_writes && !register.access.writable() {
            claims.push(write);
        }
        claims
    }

    /// From the claim for writes, one for each direction in which the item can be used.
    fn in_each_direction(&self, access: Access, read_address: Option<u16>) -> Vec<Self> {
        let both_ways = access == Access::ReadWrite && read_address.is_none();
        let write = Self { both_ways, ..self.clone() };
        let mut read = Self { direction: Direction::Read, ..write.clone() };
        if let Some(address) = read_address {
            read.runs[0].address = address;
        }
        match access {
            Access::ReadWrite => vec![write, read],
            Access::Read => vec![read],
            Access::Write => vec![write],
        }
    }

    /// Adds what is known only once the register's fields and its `when` are checked.
    pub fn complete(&mut self, register: &Register) {
        if let Some(when) = &register.when {
            self.modes = Some(when.codes.clone());
        }
        if self.header == Header::ValueInOpcode {
            for field in &register.fields {
                self.value_bits |= u8::try_from(field.mask()).unwrap_or(0);
            }
        }
    }

    pub fn is_on(&self, bus: BusKind) -> bool {
        self.bus.is_none_or(|only| only == bus)
    }

    pub fn address_count(&self) -> u64 {
        let elements: u64 = self.runs.iter().map(|run| u64::from(run.count)).sum();
        elements * u64::from(self.addresses_per_element)
    }

    pub fn locations(&self) -> Vec<Location> {
        let mut locations = Vec::new();
        for run in &self.runs {
            for index in 0..run.count {
                let start = u32::from(run.address) + index * run.stride;
                for address in start..start + self.addresses_per_element {
                    locations.push(Location { page: run.page, address });
                }
            }
        }
        locations
    }

    /// Whether the two can use one address in one direction.
    pub fn can_share_with(&self, other: &Self) -> bool {
        both_given_and_different(self.value, other.value)
            || both_given_and_different(self.bus, other.bus)
            || self.is_in_other_modes_than(other)
    }

    fn is_in_other_modes_than(&self, other: &Self) -> bool {
        match (&self.modes, &other.modes) {
            (Some(own), Some(others)) => !own.iter().any(|code| others.contains(code)),
            _ => false,
        }
    }
}

fn both_given_and_different<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
    a.is_some() && b.is_some() && a != b
}
