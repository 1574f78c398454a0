//! Fields, and what their numbers mean.

use std::ops::RangeInclusive;

use super::condition::Condition;

#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(clippy::upper_case_acronyms, reason = "these are the spellings of datasheets")]
pub enum Access {
    RW,
    R,
    W,
    /// A flag that writing 1 clears.
    W1C,
    /// A flag that writing 0 clears.
    W0C,
    /// It is read-only, and a read clears it.
    RC,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BitRange {
    pub lsb: usize,
    pub width: usize,
}

impl BitRange {
    pub fn new(msb: usize, lsb: usize) -> Self {
        Self { lsb, width: msb - lsb + 1 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub name: String,
    /// The bits of the first copy, the most significant first. Most fields have one piece.
    pub pieces: Vec<BitRange>,
    pub access: Access,
    pub repeat: Option<Repeat>,
    /// The name of its [`Values`].
    pub values: Option<String>,
    /// The code that every write must send.
    pub write_as: Option<u64>,
    /// It exists only while this holds. The condition names a field of the same register.
    pub when: Option<Condition>,
    /// The chip changes it by itself, although it can be written.
    pub is_volatile: bool,
    pub is_signed: bool,
    /// The numbers that it may hold, if it has a decimal digit in each four bits.
    pub bcd: Option<RangeInclusive<u32>>,
    pub scale: Option<Scale>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Repeat {
    pub count: usize,
    /// Bits from one copy to the next.
    pub stride: usize,
}

impl Field {
    pub fn new(name: &str, pieces: Vec<BitRange>, access: Access) -> Self {
        Self {
            name: name.to_owned(),
            pieces,
            access,
            repeat: None,
            values: None,
            write_as: None,
            when: None,
            is_volatile: false,
            is_signed: false,
            bcd: None,
            scale: None,
        }
    }

    /// Adds a less significant piece.
    pub fn then(&mut self, msb: usize, lsb: usize) -> &mut Self {
        self.pieces.push(BitRange::new(msb, lsb));
        self
    }

    pub fn access(&mut self, access: Access) -> &mut Self {
        self.access = access;
        self
    }

    pub fn times(&mut self, count: usize, stride: usize) -> &mut Self {
        self.repeat = Some(Repeat { count, stride });
        self
    }

    pub fn of(&mut self, values: &str) -> &mut Self {
        self.values = Some(values.to_owned());
        self
    }

    pub fn write_as(&mut self, code: u64) -> &mut Self {
        self.write_as = Some(code);
        self
    }

    pub fn when(&mut self, field: &str, codes: &[u64]) -> &mut Self {
        self.when = Some(Condition::new(field, codes));
        self
    }

    pub fn volatile(&mut self) -> &mut Self {
        self.is_volatile = true;
        self
    }

    pub fn signed(&mut self) -> &mut Self {
        self.is_signed = true;
        self
    }

    pub fn bcd(&mut self, min: u32, max: u32) -> &mut Self {
        self.bcd = Some(min..=max);
        self
    }

    pub fn scale(&mut self, scale: Scale) -> &mut Self {
        self.scale = Some(scale);
        self
    }

    pub fn width(&self) -> usize {
        self.pieces.iter().map(|piece| piece.width).sum()
    }

    pub fn copies(&self) -> usize {
        self.repeat.map_or(1, |repeat| repeat.count)
    }

    /// Where the bits of one copy are in the register, the least significant first.
    pub fn bits(&self, copy: usize) -> impl Iterator<Item = usize> + '_ {
        let offset = self.repeat.map_or(0, |repeat| copy * repeat.stride);
        let pieces = self.pieces.iter().rev();
        pieces.flat_map(|piece| piece.lsb..piece.lsb + piece.width).map(move |bit| bit + offset)
    }

    pub fn is_read_only(&self) -> bool {
        matches!(self.access, Access::R | Access::RC)
    }
}

/// A number stands for `(number * multiplier + offset) / divisor * 10^exponent` of `unit`.
#[derive(Clone, Debug, PartialEq)]
pub struct Scale {
    pub multiplier: i128,
    pub offset: i128,
    /// The division rounds down.
    pub divisor: i128,
    pub exponent: i32,
    pub unit: String,
}

impl Scale {
    pub fn new(multiplier: i128, offset: i128, divisor: i128, exponent: i32, unit: &str) -> Self {
        Self { multiplier, offset, divisor, exponent, unit: unit.to_owned() }
    }
}

/// A quantity whose bits are in several registers.
#[derive(Clone, Debug, PartialEq)]
pub struct Split {
    pub name: String,
    /// As `register.field`, the most significant first.
    pub parts: Vec<String>,
    pub is_signed: bool,
    pub scale: Scale,
}

/// The names of a field's codes.
#[derive(Clone, Debug, PartialEq)]
pub struct Values {
    pub name: String,
    pub codes: Vec<NamedCode>,
    pub forbidden: Vec<u64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NamedCode {
    pub code: u64,
    pub name: String,
}

impl Values {
    pub fn new(name: &str, codes: &[(u64, &str)]) -> Self {
        let codes = codes.iter().map(|&(code, name)| NamedCode { code, name: name.to_owned() });
        Self { name: name.to_owned(), codes: codes.collect(), forbidden: Vec::new() }
    }

    pub fn forbid(&mut self, codes: &[u64]) -> &mut Self {
        self.forbidden.extend(codes);
        self
    }

    pub fn name_of(&self, code: u64) -> Option<&str> {
        let named = self.codes.iter().find(|named| named.code == code)?;
        Some(&named.name)
    }
}
