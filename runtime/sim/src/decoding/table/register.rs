//! Registers and arrays of them.

use super::condition::Condition;
use super::field::{Access, Field};
use super::step::Step;

/// Elements of an array at even distances on one page, or one register.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    pub page: Option<u8>,
    pub address: u16,
    /// Above 0, `address` is an opcode of this many bytes.
    pub opcode_bytes: usize,
    pub count: usize,
    /// Addresses from one element to the next; 0 when there is only one.
    pub stride: usize,
}

/// An address that is in no page.
pub fn at(address: u16) -> Run {
    Run { page: None, address, opcode_bytes: 0, count: 1, stride: 0 }
}

/// An address on a page.
pub fn on(page: u8, address: u16) -> Run {
    Run { page: Some(page), ..at(address) }
}

/// An opcode of one or two bytes.
pub fn opcode(code: u16, bytes: usize) -> Run {
    Run { opcode_bytes: bytes, ..at(code) }
}

impl Run {
    pub fn times(self, count: usize, stride: usize) -> Self {
        Self { count, stride, ..self }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Register {
    pub name: String,
    /// Bytes in one element.
    pub size: usize,
    pub access: Access,
    /// It is empty for the input or output of a command.
    pub runs: Vec<Run>,
    pub is_array: bool,
    /// No power-on value, one for all elements, or one for each. The lowest byte is first.
    pub resets: Vec<Vec<u8>>,
    pub little_endian: bool,
    /// Where it is read, if that is not where it is written.
    pub read_address: Option<u16>,
    pub read_clears: bool,
    /// A second address at which it answers.
    pub mirror_address: Option<u16>,
    /// Its fields are sent in the zero bits of its opcode.
    pub value_in_opcode: bool,
    /// It exists only while this holds.
    pub when: Option<Condition>,
    /// It is read-only, and a write does no harm.
    pub ignores_writes: bool,
    /// A write may stop early, and the other bytes keep their value.
    pub partial_writes: bool,
    /// The places of elements that do not exist, and that take zeros.
    pub writable_holes: Vec<Run>,
    /// A write that reaches a multiple of this address wraps to the multiple before.
    pub write_row: Option<usize>,
    /// The chip is busy for this long after each transfer that writes it.
    pub write_wait_us: u64,
    /// The chip ignores a write unless this holds.
    pub write_when: Option<Condition>,
    /// What must come before each transfer that writes it.
    pub before_write: Vec<Step>,
    /// What must follow each such transfer.
    pub after_write: Vec<Step>,
    /// The array to whose every element the chip copies what is written here.
    pub sets_all: Option<String>,
    pub fields: Vec<Field>,
}

impl Register {
    pub fn new(name: &str, size: usize, access: Access, runs: &[Run]) -> Self {
        Self {
            name: name.to_owned(),
            size,
            access,
            runs: runs.to_vec(),
            is_array: false,
            resets: Vec::new(),
            little_endian: false,
            read_address: None,
            read_clears: false,
            mirror_address: None,
            value_in_opcode: false,
            when: None,
            ignores_writes: false,
            partial_writes: false,
            writable_holes: Vec::new(),
            write_row: None,
            write_wait_us: 0,
            write_when: None,
            before_write: Vec::new(),
            after_write: Vec::new(),
            sets_all: None,
            fields: Vec::new(),
        }
    }

    /// Adds a power-on value. It is in hex digits, since it can be wider than any integer.
    pub fn reset(&mut self, hex: &str) -> &mut Self {
        let mut bytes = vec![0; self.size];
        for (position, digit) in hex.chars().rev().enumerate() {
            let nibble = digit.to_digit(16).expect("a power-on value is hex digits") as u8;
            bytes[position / 2] |= nibble << (position % 2 * 4);
        }
        self.resets.push(bytes);
        self
    }

    /// Gives each element its own power-on value.
    pub fn reset_each(&mut self, values: &[&str]) -> &mut Self {
        for hex in values {
            self.reset(hex);
        }
        self
    }

    pub fn little_endian(&mut self) -> &mut Self {
        self.little_endian = true;
        self
    }

    pub fn read_at(&mut self, address: u16) -> &mut Self {
        self.read_address = Some(address);
        self
    }

    pub fn read_clears(&mut self) -> &mut Self {
        self.read_clears = true;
        self
    }

    pub fn also_at(&mut self, address: u16) -> &mut Self {
        self.mirror_address = Some(address);
        self
    }

    pub fn value_in_opcode(&mut self) -> &mut Self {
        self.value_in_opcode = true;
        self
    }

    pub fn when(&mut self, field: &str, codes: &[u64]) -> &mut Self {
        self.when = Some(Condition::new(field, codes));
        self
    }

    pub fn ignores_writes(&mut self) -> &mut Self {
        self.ignores_writes = true;
        self
    }

    pub fn partial_writes(&mut self) -> &mut Self {
        self.partial_writes = true;
        self
    }

    pub fn writable_holes(&mut self, holes: &[Run]) -> &mut Self {
        self.writable_holes = holes.to_vec();
        self
    }

    pub fn write_row(&mut self, addresses: usize) -> &mut Self {
        self.write_row = Some(addresses);
        self
    }

    pub fn write_wait_us(&mut self, time: u64) -> &mut Self {
        self.write_wait_us = time;
        self
    }

    pub fn write_when(&mut self, field: &str, codes: &[u64]) -> &mut Self {
        self.write_when = Some(Condition::new(field, codes));
        self
    }

    pub fn before_write(&mut self, step: Step) -> &mut Self {
        self.before_write.push(step);
        self
    }

    pub fn after_write(&mut self, step: Step) -> &mut Self {
        self.after_write.push(step);
        self
    }

    pub fn sets_all(&mut self, array: &str) -> &mut Self {
        self.sets_all = Some(array.to_owned());
        self
    }

    /// The steps before a write and after it.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.before_write.iter().chain(&self.after_write)
    }

    /// Whether it is the input or the output of a command, and so has no address.
    pub fn is_payload(&self) -> bool {
        self.runs.is_empty()
    }

    /// The elements on one page.
    pub fn count(&self) -> usize {
        if self.is_payload() { 1 } else { self.runs.iter().map(|run| run.count).sum() }
    }

    /// The power-on value of an element. `index` may count on through repeated pages.
    pub fn reset_of(&self, index: usize) -> Option<&[u8]> {
        Some(&self.resets[index.checked_rem(self.resets.len())?])
    }

    /// Turns a byte's position on the wire into its position in the value, or back.
    pub fn reorder(&self, position: usize) -> usize {
        if self.little_endian { position } else { self.size - 1 - position }
    }
}
