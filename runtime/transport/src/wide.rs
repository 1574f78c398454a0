//! Fields of registers that are too wide for an integer, and are held as bytes in wire order.

/// Some neighbouring bits of a register.
#[derive(Clone, Copy)]
pub struct Bits {
    lsb: usize,
    width: usize,
}

impl Bits {
    pub const fn new(lsb: usize, width: usize) -> Self {
        Self { lsb, width }
    }

    /// The number that these bits of `bytes` hold.
    pub fn get(self, bytes: &[u8], big_endian: bool) -> u128 {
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
        for chunk in self.chunks(bytes.len(), big_endian) {
            if let Some(byte) = bytes.get_mut(chunk.byte) {
                let part = (value >> chunk.offset) as u8;
                *byte = (*byte & !chunk.mask) | ((part << chunk.shift) & chunk.mask);
            }
        }
    }

    /// The chunks in a register of `size` bytes, least significant first.
    fn chunks(self, size: usize, big_endian: bool) -> impl Iterator<Item = Chunk> {
        debug_assert!(self.lsb + self.width <= 8 * size);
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
}

/// The part of a range that lies in one byte.
struct Chunk {
    /// The byte's index on the wire.
    byte: usize,
    /// The chunk's bits within that byte.
    mask: u8,
    /// The chunk's lowest bit within that byte.
    shift: usize,
    /// The chunk's lowest bit within the range.
    offset: usize,
}
