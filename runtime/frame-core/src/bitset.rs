//! A set of indices, as one bit for each in a byte slice.

use regsmith_transport::chip::byte_at;

#[inline]
pub fn is_marked(bits: &[u8], index: usize) -> bool {
    byte_at(bits, index / 8) >> (index % 8) & 1 == 1
}

#[inline]
pub fn mark(bits: &mut [u8], index: usize, on: bool) {
    debug_assert!(index / 8 < bits.len());
    if let Some(byte) = bits.get_mut(index / 8) {
        let shift = index % 8;
        *byte = *byte & !(1 << shift) | u8::from(on) << shift;
    }
}
