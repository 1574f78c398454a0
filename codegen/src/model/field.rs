//! The bitfields of a register.

use num_bigint::BigUint;

use super::bits::{BitRange, ones};
use super::condition::Selector;
use super::name::Name;
use super::notes::Notes;
use super::scale::Scale;
use super::values::EnumId;
use crate::description::FieldAccess;

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub name: Name,
    pub notes: Notes,
    /// The lowest bit of any piece.
    pub lsb: u32,
    /// Bits in all pieces together.
    pub width: u32,
    /// The bits of the first copy, most significant first. Most fields have one piece. A field
    /// with several does not repeat, and has at most 64 bits.
    pub pieces: Vec<BitRange>,
    /// `Some` when the field repeats towards the higher bits; in Rust it is then an array.
    pub repeat: Option<Repeat>,
    pub kind: FieldKind,
    /// The register's access unless the field narrows it.
    pub access: FieldAccess,
    /// The code that every write sends, in every copy. The field then has no setter.
    pub write_as: Option<u64>,
    /// The field exists only while this holds. It does not repeat, and is no flag or action.
    pub when: Option<Selector>,
    /// The quantity that an `Unsigned` or `Signed` field stands for. It does not repeat.
    pub scale: Option<Scale>,
    /// A read may differ from the last write. True for all that the chip sets or clears.
    pub volatile: bool,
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

    /// Whether its bits are not one range, so that a shift by `lsb` does not give its code.
    pub fn is_in_pieces(&self) -> bool {
        self.pieces.len() > 1
    }

    /// The pieces of each copy.
    pub fn copies(&self) -> Vec<Vec<BitRange>> {
        let mut copies = Vec::new();
        for lsb in self.lsbs() {
            let moved = |piece: &BitRange| BitRange { lsb: piece.lsb + lsb - self.lsb, ..*piece };
            copies.push(self.pieces.iter().map(moved).collect());
        }
        copies
    }

    /// Every bit of every copy.
    pub fn mask(&self) -> BigUint {
        self.copies().into_iter().flatten().map(BitRange::mask).sum()
    }

    /// The bits of the first copy within the register value `value`.
    pub fn extract(&self, value: &BigUint) -> BigUint {
        gather(&self.pieces, value)
    }

    /// The code of each copy within the register value `value`, for a field of at most 64 bits.
    pub fn codes_in(&self, value: &BigUint) -> Vec<u64> {
        let code_of = |copy: &Vec<BitRange>| gather(copy, value).try_into().unwrap_or(u64::MAX);
        self.copies().iter().map(code_of).collect()
    }

    /// The register value `value` with every copy set to `code`.
    pub fn insert(&self, value: &BigUint, code: u64) -> BigUint {
        let mut result = value ^ (value & self.mask());
        for copy in self.copies() {
            let mut rest = BigUint::from(code);
            for piece in copy.iter().rev() {
                result |= (&rest & ones(piece.width)) << piece.lsb;
                rest >>= piece.width;
            }
        }
        result
    }

    /// `7`, `6:3` or `7, 2:0`, for the first copy.
    pub fn bits_label(&self) -> String {
        let labels: Vec<String> = self.pieces.iter().map(|piece| piece.label()).collect();
        labels.join(", ")
    }

    /// The name of the method that changes the field, if it has one. Every field has a getter.
    pub fn setter(&self) -> Option<String> {
        let name = &self.name.snake;
        match self.access {
            _ if self.write_as.is_some() => None,
            FieldAccess::Read | FieldAccess::ClearedByRead => None,
            FieldAccess::ClearedByOne | FieldAccess::ClearedByZero => Some(format!("clear_{name}")),
            FieldAccess::ReadWrite | FieldAccess::Write => Some(format!("set_{name}")),
        }
    }
}

fn gather(pieces: &[BitRange], value: &BigUint) -> BigUint {
    let mut code = BigUint::ZERO;
    for piece in pieces {
        code = (code << piece.width) | ((value >> piece.lsb) & ones(piece.width));
    }
    code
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
    /// A decimal digit in each four bits. It has at most 32 bits, and does not repeat.
    Bcd(Bcd),
    /// Wider than any integer: a byte array, most significant first.
    Bytes,
}

/// The numbers that a field in binary-coded decimal may hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bcd {
    pub min: u32,
    pub max: u32,
}

impl Bcd {
    /// The bits for a number of at most eight digits: 45 gives 0x45.
    pub fn encode(number: u32) -> u64 {
        let digit_at = |place: u32| u64::from(number / 10_u32.pow(place) % 10) << (4 * place);
        (0..8).map(digit_at).sum()
    }

    /// The number that `code` stands for. `None` for a digit above 9 or a number out of range.
    pub fn decode(self, code: u64) -> Option<u32> {
        let number = format!("{code:x}").parse().ok()?;
        (self.min..=self.max).contains(&number).then_some(number)
    }
}
