//! What surrounds the data of one read or write on one bus.

use super::checksum;
use super::transfer::{Byte, Part, Role};
use crate::model::{Bus, BusKind, Checksum, Header};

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

/// What the header of one transfer says.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub header: Header,
    pub location: Location,
    /// The transfer covers more than one address.
    pub is_burst: bool,
}

impl Target {
    pub fn single(header: Header, location: Location) -> Self {
        Self { header, location, is_burst: false }
    }
}

/// Makes the parts of the transfers on one bus.
#[derive(Clone, Copy)]
pub(super) struct Framer<'a> {
    pub bus: &'a Bus,
    pub chain: Chain,
    /// The I2C address, or else the bits that the straps set in the command byte.
    pub straps: u8,
}

impl Framer<'_> {
    /// The transfer that writes `data` to each chip of the chain.
    pub fn write(&self, target: Target, data: &[Byte]) -> Vec<Part> {
        if target.header == Header::ValueInOpcode {
            let byte = match data[0] {
                Byte::Known(value) => Byte::Known(target.location.address as u8 | value),
                unknown => unknown,
            };
            return vec![Part { role: Role::Opcode, bytes: vec![byte] }];
        }
        let mut parts = Vec::new();
        for chip in 0..self.chain.chips {
            if chip == 0 || !self.chain.one_header {
                parts.extend(self.header(target, Direction::Write));
            }
            parts.extend(self.data(Direction::Write, data));
        }
        self.end(Direction::Write, parts)
    }

    /// The transfers that send `input`, and in which each chip of the chain gives `data`.
    pub fn read(&self, target: Target, input: &[Byte], data: &[Byte]) -> Vec<Vec<Part>> {
        let headers = if self.chain.one_header { 1 } else { self.chain.chips };
        let mut request = vec![self.header(target, Direction::Read); headers].concat();
        request.extend(self.data(Direction::Write, input));

        let mut answer = Vec::new();
        if target.header == Header::Address && self.bus.dummy_bytes > 0 {
            let bytes = Byte::unknown(self.bus.dummy_bytes as usize);
            answer.push(Part { role: Role::Dummy, bytes });
        }
        for _ in 0..self.chain.chips {
            answer.extend(self.data(Direction::Read, data));
        }
        if self.bus.two_step_read && !request.is_empty() {
            vec![request, answer]
        } else {
            vec![self.end(Direction::Read, [request, answer].concat())]
        }
    }

    /// The parts before the data.
    fn header(&self, target: Target, direction: Direction) -> Vec<Part> {
        match target.header {
            Header::Address => self.address_header(target, direction),
            Header::Opcode { bytes } => {
                vec![number_part(Role::Opcode, target.location.address, bytes)]
            }
            Header::ValueInOpcode | Header::None => Vec::new(),
        }
    }

    fn address_header(&self, target: Target, direction: Direction) -> Vec<Part> {
        let bus = self.bus;
        let Location { page, address } = target.location;
        let is_read = direction == Direction::Read;
        let mut parts = Vec::new();
        if let Some(command) = &bus.command_byte {
            parts.push(Part::known(Role::Command, &[command.value(page, is_read) | self.straps]));
        }
        let mut field = bus.address_field(address);
        field |= if is_read { bus.read_flag } else { bus.write_flag };
        if target.is_burst {
            field |= bus.burst_flag;
        }
        if bus.address_bytes > 0 {
            parts.push(number_part(Role::Address, field, bus.address_bytes));
        }
        if let Some(control) = &bus.control_byte {
            parts.push(Part::known(Role::Control, &[control.value(page, is_read)]));
        }
        parts
    }

    /// `data`, with a checksum after each word if the bus has those.
    fn data(&self, direction: Direction, data: &[Byte]) -> Vec<Part> {
        let role = match direction {
            Direction::Write => Role::Data,
            Direction::Read => Role::Answer,
        };
        let checksum = self.checksum(direction).filter(|it| it.word_bytes.is_some());
        let word_bytes = checksum.and_then(|it| it.word_bytes).unwrap_or(u32::MAX);
        let mut parts = Vec::new();
        for word in data.chunks(word_bytes as usize) {
            parts.push(Part { role, bytes: word.to_vec() });
            if let Some(checksum) = checksum {
                parts.push(checksum::part(checksum, checksum_role(direction), word));
            }
        }
        parts
    }

    /// Adds the checksum of the whole transfer, if the bus has one.
    fn end(&self, direction: Direction, mut parts: Vec<Part>) -> Vec<Part> {
        let Some(checksum) = self.checksum(direction).filter(|it| it.word_bytes.is_none()) else {
            return parts;
        };
        let mut covered = Vec::new();
        let mut last_direction = None;
        for part in &parts {
            let direction =
                if part.role.is_from_chip() { Direction::Read } else { Direction::Write };
            // On I2C, each change of direction starts with the chip's address.
            if self.bus.kind == BusKind::I2c && last_direction != Some(direction) {
                covered.push(Byte::Known(i2c_address_byte(self.straps, direction)));
            }
            last_direction = Some(direction);
            covered.extend(&part.bytes);
        }
        parts.push(checksum::part(checksum, checksum_role(direction), &covered));
        parts
    }

    fn checksum(&self, direction: Direction) -> Option<Checksum> {
        self.bus.checksum.filter(|checksum| match direction {
            Direction::Write => checksum.on_writes,
            Direction::Read => checksum.on_reads,
        })
    }
}

fn checksum_role(direction: Direction) -> Role {
    match direction {
        Direction::Write => Role::Checksum,
        Direction::Read => Role::AnswerChecksum,
    }
}

/// The low `bytes` of a number, the most significant first.
fn number_part(role: Role, number: u16, bytes: u32) -> Part {
    let all = number.to_be_bytes();
    Part::known(role, &all[all.len() - bytes as usize..])
}
