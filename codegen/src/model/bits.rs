//! Ranges of bits.

use num_bigint::BigUint;

/// `width` adjacent bits, of which `lsb` is the lowest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BitRange {
    pub lsb: u32,
    pub width: u32,
}

impl BitRange {
    /// A number with these bits set.
    pub fn mask(self) -> BigUint {
        ones(self.width) << self.lsb
    }

    /// `7` or `6:3`.
    pub fn label(self) -> String {
        match self.width {
            1 => self.lsb.to_string(),
            width => format!("{}:{}", self.lsb + width - 1, self.lsb),
        }
    }
}

/// A number with its low `width` bits set.
pub fn ones(width: u32) -> BigUint {
    (BigUint::from(1_u8) << width) - 1_u8
}
