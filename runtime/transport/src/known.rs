//! What the chip is known to hold, for the few bytes that a condition goes by.
//!
//! A byte is named by its offset in the shadow. One that is not watched is never known.

use crate::chip::{Bytes, Chip, byte_at, set_byte};

/// Each array has a byte for each of [`Chip::WATCHED`].
pub struct Known<C: Chip> {
    values: C::Watched,
    /// The bits of `values` that are known.
    masks: C::Watched,
    /// The bits that have changed or been in doubt since [`mark_undisturbed`](Self::mark_undisturbed).
    disturbed: C::Watched,
}

impl<C: Chip> Known<C> {
    pub(crate) const NOTHING: Self =
        Self { values: Bytes::ZERO, masks: Bytes::ZERO, disturbed: Bytes::ZERO };

    /// Whether the bits of `mask` are known, whatever their value.
    pub fn knows(&self, offset: usize, mask: u8) -> bool {
        Self::get(&self.masks, offset) & mask == mask
    }

    /// Whether the bits of `mask` are known to be `value`.
    pub fn holds(&self, offset: usize, mask: u8, value: u8) -> bool {
        self.knows(offset, mask) && Self::get(&self.values, offset) & mask == value
    }

    pub fn is_disturbed(&self, offset: usize, mask: u8) -> bool {
        Self::get(&self.disturbed, offset) & mask != 0
    }

    pub fn mark_undisturbed(&mut self, offset: usize, mask: u8) {
        Self::update(&mut self.disturbed, offset, |bits| bits & !mask);
    }

    pub fn forget(&mut self, offset: usize, mask: u8) {
        Self::update(&mut self.masks, offset, |bits| bits & !mask);
        Self::update(&mut self.disturbed, offset, |bits| bits | mask);
    }

    /// The chip holds `value` in the bits of `mask`.
    pub fn learn(&mut self, offset: usize, mask: u8, value: u8) {
        let changed =
            mask & Self::get(&self.masks, offset) & (Self::get(&self.values, offset) ^ value);
        Self::update(&mut self.disturbed, offset, |bits| bits | changed);
        Self::update(&mut self.values, offset, |bits| (bits & !mask) | (value & mask));
        Self::update(&mut self.masks, offset, |bits| bits | mask);
    }

    pub(crate) fn forget_all(&mut self) {
        self.masks = Bytes::ZERO;
        self.disturbed.as_mut().fill(u8::MAX);
    }

    /// Call it before a write from `start` on. `byte` gives the data by their index.
    ///
    /// The chip may hold either value afterwards, so only the bits in which they agree stay known.
    #[inline(always)]
    pub(crate) fn doubt_bytes(&mut self, start: usize, byte: impl Fn(usize) -> Option<u8>) {
        for &offset in C::WATCHED {
            if let Some(value) = offset.checked_sub(start).and_then(&byte) {
                let differing = Self::get(&self.values, offset) ^ value;
                self.forget(offset, differing | !Self::get(&self.masks, offset));
            }
        }
    }

    /// Call it once the chip holds those bytes.
    #[inline(always)]
    pub(crate) fn learn_bytes(&mut self, start: usize, byte: impl Fn(usize) -> Option<u8>) {
        for &offset in C::WATCHED {
            if let Some(value) = offset.checked_sub(start).and_then(&byte) {
                self.learn(offset, u8::MAX, value);
            }
        }
    }

    fn get(bytes: &C::Watched, offset: usize) -> u8 {
        let index = C::WATCHED.iter().position(|&watched| watched == offset);
        index.map_or(0, |index| byte_at(bytes.as_ref(), index))
    }

    fn update(bytes: &mut C::Watched, offset: usize, change: impl FnOnce(u8) -> u8) {
        if let Some(index) = C::WATCHED.iter().position(|&watched| watched == offset) {
            let byte = change(byte_at(bytes.as_ref(), index));
            set_byte(bytes.as_mut(), index, byte);
        }
    }
}
