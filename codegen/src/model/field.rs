//! The bitfields of a register.

use num_bigint::BigUint;

use super::bits::{BitRange, ones};
use super::name::Name;
use super::notes::Notes;
use super::values::EnumId;
use crate::description::FieldAccess;

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub name: Name,
    pub notes: Notes,
    pub lsb: u32,
    pub width: u32,
    /// `Some` when the field repeats towards the higher bits; in Rust it is then an array.
    pub repeat: Option<Repeat>,
    pub kind: FieldKind,
    /// The register's access unless the field narrows it.
    pub access: FieldAccess,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Repeat {
    pub count: u32,
    /// Bits from one copy to the next.
    pub stride: u32,
}

impl Field {
    /// The lowest bit of each copy.
    pub fn lsbs(&self) -> impl Iterator<Item = u32> + use<> {
        let lsb = self.lsb;
        let Repeat { count, stride } = self.repeat.unwrap_or(Repeat { count: 1, stride: 0 });
        (0..count).map(move |index| lsb + index * stride)
    }

    /// Every bit of every copy.
    pub fn mask(&self) -> BigUint {
        self.lsbs().map(|lsb| ones(self.width) << lsb).sum()
    }

    /// The bits of the first copy within the register value `value`.
    pub fn extract(&self, value: &BigUint) -> BigUint {
        (value >> self.lsb) & ones(self.width)
    }

    /// The code of each copy within the register value `value`, for a field of at most 64 bits.
    pub fn codes_in(&self, value: &BigUint) -> Vec<u64> {
        let code_at = |lsb| u64::try_from((value >> lsb) & ones(self.width)).unwrap_or(u64::MAX);
        self.lsbs().map(code_at).collect()
    }

    /// The register value `value` with every copy set to `code`.
    pub fn insert(&self, value: &BigUint, code: u64) -> BigUint {
        let codes: BigUint = self.lsbs().map(|lsb| BigUint::from(code) << lsb).sum();
        let other_fields = value ^ (value & self.mask());
        other_fields | codes
    }

    /// `7` or `6:3`, for the first copy.
    pub fn bits_label(&self) -> String {
        BitRange { lsb: self.lsb, width: self.width }.label()
    }

    /// The name of the method that changes the field, if it has one. Every field has a getter.
    pub fn setter(&self) -> Option<String> {
        match self.access {
            FieldAccess::Read => None,
            FieldAccess::ClearedByOne => Some(format!("clear_{}", self.name.snake)),
            FieldAccess::ReadWrite | FieldAccess::Write => Some(format!("set_{}", self.name.snake)),
        }
    }
}

/// The Rust type of a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FieldKind {
    Bool,
    /// `u8`, or `u5` of arbitrary-int.
    Unsigned,
    /// `i8`, or `i5` of arbitrary-int.
    Signed,
    Enum(EnumId),
    /// Wider than any integer: a byte array, most significant first.
    Bytes,
}
