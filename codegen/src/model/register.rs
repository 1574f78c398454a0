//! Registers and arrays of them.

use num_bigint::BigUint;

use super::field::Field;
use super::name::Name;
use super::notes::Notes;
use super::page::PageId;
use crate::description::{Access, ByteOrder, FieldAccess};

pub type RegisterId = usize;

/// A field, by the index of its register and its index within that register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FieldId {
    pub register: RegisterId,
    pub field: usize,
}

/// A register, or an array of identical ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Register {
    pub name: Name,
    pub notes: Notes,
    /// Where the elements are, in index order. A single register has one run of one.
    pub runs: Vec<Run>,
    pub is_array: bool,
    /// Where a single register is read, if that is not where it is written.
    pub read_address: Option<u16>,
    /// Bytes in one element.
    pub size: u32,
    /// Always `Big` for one byte.
    pub byte_order: ByteOrder,
    pub access: Access,
    pub read_clears: bool,
    /// The power-on value, if it is defined.
    pub reset: Option<BigUint>,
    /// The value that `write` starts from: `reset`, or else zero or each field's first named value.
    /// The bits of [`action_mask`](Self::action_mask) are clear in it.
    pub initial: BigUint,
    /// The driver keeps a copy of the last value written.
    pub shadowed: bool,
    /// Most significant first; never empty.
    pub fields: Vec<Field>,
}

impl Register {
    /// Bits in one element.
    pub fn width(&self) -> u32 {
        self.size * 8
    }

    /// The number of elements.
    pub fn count(&self) -> u32 {
        self.runs.iter().map(|run| run.count).sum()
    }

    /// The page and address of each element.
    pub fn places(&self) -> impl Iterator<Item = (Option<PageId>, u16)> + '_ {
        self.runs.iter().flat_map(|run| {
            (0..run.count).map(|index| (run.page, run.address + (index * run.stride) as u16))
        })
    }

    /// Whether `modify` can start from what the chip holds.
    pub fn modifies_by_reading(&self) -> bool {
        self.access == Access::ReadWrite && !self.read_clears
    }

    /// Whether the crate offers `modify`.
    pub fn modifiable(&self) -> bool {
        self.modifies_by_reading() || self.shadowed
    }

    /// `value`, which must fit, in the order in which it is sent.
    pub fn wire_bytes(&self, value: &BigUint) -> Vec<u8> {
        let mut bytes = value.to_bytes_le();
        bytes.resize(self.size as usize, 0);
        if self.byte_order == ByteOrder::Big {
            bytes.reverse();
        }
        bytes
    }

    /// The index on the wire of the byte that holds `bit`.
    pub fn byte_of(&self, bit: u32) -> u32 {
        match self.byte_order {
            ByteOrder::Little => bit / 8,
            ByteOrder::Big => self.size - 1 - bit / 8,
        }
    }

    /// The bits that act when they are written as 1, so `modify` must not write them back.
    pub fn action_mask(&self) -> BigUint {
        let acts = |field: &&Field| match field.access {
            FieldAccess::ClearedByOne => true,
            FieldAccess::Write => self.access == Access::ReadWrite,
            FieldAccess::Read | FieldAccess::ReadWrite => false,
        };
        self.fields.iter().filter(acts).map(Field::mask).sum()
    }
}

/// Elements of an array at even distances on one page.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    pub page: Option<PageId>,
    pub address: u16,
    pub count: u32,
    /// Addresses from one element to the next.
    pub stride: u32,
}
