//! Byte arrays of any length, and access to them that cannot panic.

/// A byte array of any length.
pub trait Bytes: Copy + AsRef<[u8]> + AsMut<[u8]> {
    const ZERO: Self;
    const LEN: usize = size_of::<Self>();

    fn flatten(arrays: &mut [Self]) -> &mut [u8];
}

impl<const LEN: usize> Bytes for [u8; LEN] {
    const ZERO: Self = [0; LEN];

    fn flatten(arrays: &mut [Self]) -> &mut [u8] {
        arrays.as_flattened_mut()
    }
}

// The next functions index without a panic path, which would cost flash. An index past the end is a
// slip in the runtime or the generator, so a debug build still stops on it.

/// `&bytes[start..]`
pub fn tail(bytes: &[u8], start: usize) -> &[u8] {
    debug_assert!(start <= bytes.len());
    &bytes[start.min(bytes.len())..]
}

/// `&mut bytes[..len]`, or all of them if there are fewer.
#[inline(always)]
pub fn head(bytes: &mut [u8], len: usize) -> &mut [u8] {
    let len = len.min(bytes.len());
    &mut bytes[..len]
}

/// Copies as much of `source` as fits to the start of `target`, and gives the length of `source`.
#[inline(always)]
pub fn copy(target: &mut [u8], source: &[u8]) -> usize {
    for (slot, &byte) in target.iter_mut().zip(source) {
        *slot = byte;
    }
    source.len()
}

/// Puts `header` at the start of `buffer` if it fits, and gives its length.
#[inline(always)]
pub fn put_start<const LEN: usize>(buffer: &mut [u8], header: [u8; LEN]) -> usize {
    if let Some(start) = buffer.first_chunk_mut() {
        *start = header;
    }
    LEN
}

/// The bytes of `source` from `offset` on.
#[inline(always)]
pub fn bytes_at<B: Bytes>(source: &[u8], offset: usize) -> B {
    debug_assert!(offset + B::LEN <= source.len());
    let mut bytes = B::ZERO;
    copy(bytes.as_mut(), tail(source, offset));
    bytes
}

/// Copies `bytes` into `target` from `offset` on.
#[inline(always)]
pub fn put_bytes<B: Bytes>(target: &mut [u8], offset: usize, bytes: B) {
    debug_assert!(offset + B::LEN <= target.len());
    copy(target.get_mut(offset..).unwrap_or_default(), bytes.as_ref());
}

/// `bytes[index]`
pub fn byte_at(bytes: &[u8], index: usize) -> u8 {
    debug_assert!(index < bytes.len());
    bytes.get(index).copied().unwrap_or(0)
}

/// `bytes[index] = byte`
pub fn set_byte(bytes: &mut [u8], index: usize, byte: u8) {
    debug_assert!(index < bytes.len());
    if let Some(slot) = bytes.get_mut(index) {
        *slot = byte;
    }
}
