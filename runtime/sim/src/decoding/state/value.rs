//! Register values in which each bit is known or not. The least significant byte is first.

use super::super::table::Field;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Byte {
    /// Bits that are not known are 0.
    pub bits: u8,
    pub known: u8,
}

impl Byte {
    pub const UNKNOWN: Self = Self { bits: 0, known: 0 };

    pub fn new(bits: u8) -> Self {
        Self { bits, known: 0xFF }
    }

    /// The byte, if all of it is known.
    pub fn get(self) -> Option<u8> {
        (self.known == 0xFF).then_some(self.bits)
    }

    /// Takes the bits of `mask` from `other`.
    pub fn replace(&mut self, mask: u8, other: Self) {
        self.bits = (self.bits & !mask) | (other.bits & mask);
        self.known = (self.known & !mask) | (other.known & mask);
    }

    /// The bits that are known in both bytes, and differ.
    pub fn differences(self, other: Self) -> u8 {
        (self.bits ^ other.bits) & self.known & other.known
    }
}

pub fn known(bytes: &[u8]) -> Vec<Byte> {
    bytes.iter().copied().map(Byte::new).collect()
}

/// At most 64 bits as a number, if all of them are known.
pub fn code(value: &[Byte], lsb: usize, width: usize) -> Option<u64> {
    let mut bits = 0_u128;
    let mut known = 0_u128;
    for byte in value[lsb / 8..(lsb + width).div_ceil(8)].iter().rev() {
        bits = (bits << 8) | u128::from(byte.bits);
        known = (known << 8) | u128::from(byte.known);
    }
    let mask = (1 << width) - 1;
    let is_known = (known >> (lsb % 8)) & mask == mask;
    is_known.then_some(((bits >> (lsb % 8)) & mask) as u64)
}

/// One copy of a field of at most 64 bits, if all of it is known.
pub fn field_code(value: &[Byte], field: &Field, copy: usize) -> Option<u64> {
    if field.width() > 64 {
        return None;
    }
    let offset = field.repeat.map_or(0, |repeat| copy * repeat.stride);
    let mut number = 0_u128;
    for piece in &field.pieces {
        number =
            (number << piece.width) | u128::from(code(value, piece.lsb + offset, piece.width)?);
    }
    Some(number as u64)
}

/// Any number of bits as bytes of their own, if all of them are known. The lowest bit is first.
pub fn gather(value: &[Byte], bits: impl Iterator<Item = usize>) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    for (index, bit) in bits.enumerate() {
        bytes.resize(index / 8 + 1, 0);
        bytes[index / 8] |= (code(value, bit, 1)? as u8) << (index % 8);
    }
    Some(bytes)
}

pub fn set_bit(value: &mut [Byte], bit: usize, is_set: bool) {
    let source = Byte::new(if is_set { 0xFF } else { 0 });
    value[bit / 8].replace(1 << (bit % 8), source);
}

pub fn set_field(value: &mut [Byte], field: &Field, copy: usize, code: u64) {
    for (index, bit) in field.bits(copy).enumerate() {
        set_bit(value, bit, index < 64 && (code >> index) & 1 == 1);
    }
}

/// `0x1234`, from bytes with the least significant first.
pub fn hex(bytes: &[u8]) -> String {
    let mut text = "0x".to_owned();
    for byte in bytes.iter().rev() {
        text += &format!("{byte:02X}");
    }
    text
}
