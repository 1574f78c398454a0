//! The addresses that each item uses.

use crate::model::{Access, Addressing, BusKind, Command, PageId, Register, Run};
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
    runs: Vec<Run>,
    pub addresses_per_element: u32,
    pub direction: Direction,
    /// The item is read and written at the same address, so the bus must tell the two apart.
    pub both_ways: bool,
    /// The page register and its unlock exist on one bus only.
    pub bus: Option<BusKind>,
    /// A command's data byte. Commands can share an address when their bytes differ.
    value: Option<u8>,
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
            runs: vec![Run { page, address, count: 1, stride: 1 }],
            addresses_per_element: 1,
            direction: Direction::Write,
            both_ways: false,
            bus: None,
            value: None,
        }
    }

    pub fn page_control(what: &str, bus: BusKind, address: u16, span: Span) -> Self {
        Self { bus: Some(bus), ..Self::write(what.to_owned(), span, None, address) }
    }

    pub fn command(command: &Command, span: Span) -> Self {
        let what = format!("`{}`", command.name.snake);
        let value = if command.any_value { None } else { command.value };
        Self { value, ..Self::write(what, span, command.page, command.address) }
    }

    /// One claim for each direction in which the register can be used.
    pub fn register(register: &Register, addressing: Addressing, span: Span) -> Vec<Self> {
        let write = Self {
            what: format!("`{}`", register.name.snake),
            span,
            runs: register.runs.clone(),
            addresses_per_element: addressing.span(register.size),
            direction: Direction::Write,
            both_ways: register.access == Access::ReadWrite && register.read_address.is_none(),
            bus: None,
            value: None,
        };
        let mut read = Self { direction: Direction::Read, ..write.clone() };
        if let Some(address) = register.read_address {
            read.runs[0].address = address;
        }
        match register.access {
            Access::ReadWrite => vec![write, read],
            Access::Read => vec![read],
            Access::Write => vec![write],
        }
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
    }
}

fn both_given_and_different<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
    a.is_some() && b.is_some() && a != b
}
