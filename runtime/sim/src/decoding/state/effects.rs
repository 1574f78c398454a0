//! What a write or a read does to the bits of one byte of a register.

use super::super::table::{Access, Field, Register};
use super::value::Byte;

/// The bits of one byte of a register, by how they behave.
#[derive(Clone, Copy, Debug, Default)]
pub struct Masks {
    pub in_fields: u8,
    pub read_write: u8,
    pub read_only: u8,
    pub write_only: u8,
    pub cleared_by_one: u8,
    pub cleared_by_zero: u8,
    pub cleared_by_read: u8,
    /// The chip may change them by itself, or give something else than it must be sent.
    pub volatile: u8,
}

impl Masks {
    /// One for each byte of the register's value.
    pub fn of(register: &Register) -> Vec<Self> {
        let cleared_by_read = if register.read_clears { 0xFF } else { 0 };
        let mut masks = vec![Self { cleared_by_read, ..Self::default() }; register.size];
        for field in &register.fields {
            for bit in (0..field.copies()).flat_map(|copy| field.bits(copy)) {
                masks[bit / 8].add(field, 1 << (bit % 8));
            }
        }
        masks
    }

    fn add(&mut self, field: &Field, bit: u8) {
        self.in_fields |= bit;
        if field.is_volatile || field.write_as.is_some() {
            self.volatile |= bit;
        }
        match field.access {
            Access::RW => self.read_write |= bit,
            Access::R => self.read_only |= bit,
            Access::W => self.write_only |= bit,
            Access::W1C => self.cleared_by_one |= bit,
            Access::W0C => self.cleared_by_zero |= bit,
            Access::RC => {
                self.read_only |= bit;
                self.cleared_by_read |= bit;
            }
        }
    }

    pub fn reads_as_written(self) -> u8 {
        self.read_write & !self.volatile
    }

    /// The bits that can change from one read to the next with no write.
    pub fn set_by_chip(self) -> u8 {
        !(self.reads_as_written() | self.write_only)
    }

    pub fn apply_write(self, stored: &mut Byte, sent: u8) {
        stored.replace(self.read_write | self.write_only, Byte::new(sent));
        stored.replace(self.cleared_by_one & sent, Byte::new(0));
        stored.replace(self.cleared_by_zero & !sent, Byte::new(0));
    }

    pub fn apply_read(self, stored: &mut Byte) {
        stored.replace(self.cleared_by_read, Byte::new(0));
    }
}
