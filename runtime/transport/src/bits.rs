//! Bit ranges in registers that are held as bytes in wire order.

/// Some neighbouring bits of a register.
#[derive(Clone, Copy)]
pub struct Bits {
    pub lsb: usize,
    pub width: usize,
}

/// The part of a range that lies in one byte.
pub struct Chunk {
    /// The byte's index on the wire.
    pub byte: usize,
    /// The chunk's bits within that byte.
    pub mask: u8,
    /// The chunk's lowest bit within that byte.
    pub shift: usize,
    /// The chunk's lowest bit within the range.
    pub offset: usize,
}

impl Bits {
    pub const fn new(lsb: usize, width: usize) -> Self {
        Self { lsb, width }
    }

    /// The chunks in a register of `size` bytes, least significant first.
    #[inline]
    pub fn chunks(self, size: usize, big_endian: bool) -> impl Iterator<Item = Chunk> {
        let mut offset = 0;
        core::iter::from_fn(move || {
            if offset == self.width {
                return None;
            }
            let bit = self.lsb + offset;
            let shift = bit % 8;
            let width = (self.width - offset).min(8 - shift);
            let byte = if big_endian { size - 1 - bit / 8 } else { bit / 8 };
            let mask = (0xFF >> (8 - width)) << shift;
            let chunk = Chunk { byte, mask, shift, offset };
            offset += width;
            Some(chunk)
        })
    }

    /// The number that these bits of `bytes` hold.
    pub fn get(self, bytes: &[u8], big_endian: bool) -> u128 {
        debug_assert!(self.lsb + self.width <= 8 * bytes.len());
        let mut value = 0;
        for chunk in self.chunks(bytes.len(), big_endian) {
            if let Some(byte) = bytes.get(chunk.byte) {
                let part = (byte & chunk.mask) >> chunk.shift;
                value |= u128::from(part) << chunk.offset;
            }
        }
        value
    }

    /// Sets these bits of `bytes` to the low bits of `value`.
    pub fn set(self, bytes: &mut [u8], big_endian: bool, value: u128) {
        debug_assert!(self.lsb + self.width <= 8 * bytes.len());
        for chunk in self.chunks(bytes.len(), big_endian) {
            if let Some(byte) = bytes.get_mut(chunk.byte) {
                *byte = chunk.merge(*byte, (value >> chunk.offset) as u8);
            }
        }
    }
}

impl Chunk {
    /// `byte` with the chunk set to the low bits of `value`.
    #[inline]
    pub fn merge(&self, byte: u8, value: u8) -> u8 {
        (byte & !self.mask) | ((value << self.shift) & self.mask)
    }
}
