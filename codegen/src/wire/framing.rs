//! What surrounds the data of one read or write on one bus.

use super::transfer::{Byte, Part, Purpose, Role, Transfer};
use crate::model::Bus;

/// Which way the data of an access goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Write,
    Read,
}

impl Direction {
    pub fn verb(self) -> &'static str {
        match self {
            Self::Write => "write",
            Self::Read => "read",
        }
    }
}

/// The first byte of an I2C transfer to the chip at a 7-bit `address`.
pub fn i2c_address_byte(address: u8, direction: Direction) -> u8 {
    (address << 1) | u8::from(direction == Direction::Read)
}

/// A register address, and the number of its page if it is in one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Location {
    pub page: Option<u8>,
    pub address: u16,
}

/// The chips that a transfer goes to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Chain {
    pub chips: usize,
    /// One header precedes the data of all chips. Otherwise each chip has its own.
    pub one_header: bool,
}

impl Chain {
    pub const SINGLE_CHIP: Self = Self { chips: 1, one_header: false };
}

/// The parts before the data.
pub fn header(bus: &Bus, location: Location, direction: Direction) -> Vec<Part> {
    let mut parts = Vec::new();
    if let Some(command) = &bus.command_byte {
        let mut byte = match direction {
            Direction::Write => command.write,
            Direction::Read => command.read,
        };
        if command.page_width > 0 {
            byte |= location.page.unwrap_or(command.unpaged_page) << command.page_lsb;
        }
        parts.push(Part::known(Role::Command, &[byte]));
    }
    let flag = match direction {
        Direction::Write => bus.write_flag,
        Direction::Read => bus.read_flag,
    };
    let address = (location.address | flag).to_be_bytes();
    let unsent = address.len() - bus.address_bytes as usize;
    parts.push(Part::known(Role::Address, &address[unsent..]));
    parts
}

/// The transfer that writes `data` to each chip of `chain`.
pub(super) fn write(bus: &Bus, chain: Chain, location: Location, data: &[Byte]) -> Transfer {
    let mut parts = Vec::new();
    for chip in 0..chain.chips {
        if chip == 0 || !chain.one_header {
            parts.extend(header(bus, location, Direction::Write));
        }
        if !data.is_empty() {
            parts.push(Part { role: Role::Data, bytes: data.to_vec() });
        }
    }
    Transfer { purpose: Purpose::Access, parts }
}

/// The transfers in which each chip of `chain` gives `data`.
pub(super) fn read(bus: &Bus, chain: Chain, location: Location, data: &[Byte]) -> Vec<Transfer> {
    let headers = if chain.one_header { 1 } else { chain.chips };
    let request = vec![header(bus, location, Direction::Read); headers].concat();
    let answer = vec![Part { role: Role::Answer, bytes: data.to_vec() }; chain.chips];
    let transfer = |parts| Transfer { purpose: Purpose::Access, parts };
    if bus.two_step_read {
        vec![transfer(request), transfer(answer)]
    } else {
        vec![transfer([request, answer].concat())]
    }
}

/// The transfers that select `page`. There are none on a bus that has no page register.
pub(super) fn page_selection(bus: &Bus, page: u8) -> Vec<Transfer> {
    let Some(paging) = &bus.paging else {
        return Vec::new();
    };
    let write_control = |address, value| {
        let location = Location { page: None, address };
        let transfer = write(bus, Chain::SINGLE_CHIP, location, &[Byte::Known(value)]);
        Transfer { purpose: Purpose::PageSelection, ..transfer }
    };
    let mut transfers = Vec::new();
    if let Some(unlock) = paging.unlock {
        transfers.push(write_control(unlock.register, unlock.value));
    }
    transfers.push(write_control(paging.register, page));
    transfers
}
