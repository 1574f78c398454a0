//! The units of a plane that have yet to be sent.

use core::ops::Range;

use crate::chip::{Array, Plane};

const WORD: usize = u32::BITS as usize;

/// The first unit of the next word. This takes less flash on a Cortex-M0 than a division.
#[inline(always)]
fn next_word(unit: usize) -> usize {
    (unit | (WORD - 1)) + 1
}

/// A set of units, as one bit for each.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Dirty<P: Plane> {
    /// On a large plane no unit outside `start..end` is dirty, so a search skips those for free.
    start: u16,
    end: u16,
    words: P::Dirty,
}

impl<P: Plane> Dirty<P> {
    const UNITS: usize = (size_of::<P::Bytes>() - P::ROOM) / P::UNIT;
    /// Looking at a few words costs less than keeping `start` and `end` up to date.
    const IS_LARGE: bool = Self::UNITS > 4 * WORD;

    pub fn none() -> Self {
        Self { start: if Self::IS_LARGE { u16::MAX } else { 0 }, end: 0, words: Array::filled(0) }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        if Self::IS_LARGE {
            return self.end == 0;
        }
        // A loop is not unrolled when optimising for size, and takes three times as long.
        let word = |index: usize| self.words.as_ref().get(index).copied().unwrap_or(0);
        word(0) | word(1) | word(2) | word(3) == 0
    }

    /// Must be followed by [`cover_all`](Self::cover_all).
    pub fn set_bit(&mut self, unit: usize) {
        if let Some(word) = self.words.as_mut().get_mut(unit / WORD) {
            *word |= 1_u32.rotate_left(unit as u32);
        }
    }

    #[inline(always)]
    pub fn insert(&mut self, unit: usize) {
        self.set_bit(unit);
        if Self::IS_LARGE && unit < usize::from(self.start) {
            self.start = unit as u16;
        }
        if Self::IS_LARGE && unit >= usize::from(self.end) {
            self.end = unit as u16 + 1;
        }
    }

    /// Takes account of any number of new bits.
    pub fn cover_all(&mut self) {
        if Self::IS_LARGE {
            self.start = 0;
            self.end = Self::UNITS as u16;
            self.skip_clean_start();
        }
    }

    pub fn insert_all(&mut self) {
        self.words = Array::filled(u32::MAX);
        if let Some(last) = self.words.as_mut().last_mut() {
            *last >>= Self::UNITS.next_multiple_of(WORD) - Self::UNITS;
        }
        self.cover_all();
    }

    /// Adds `units`, which lie between two dirty ones.
    pub fn insert_gap(&mut self, units: Range<usize>) {
        self.update(units, |word, mask| word | mask);
    }

    pub fn remove(&mut self, units: Range<usize>) {
        self.update(units, |word, mask| word & !mask);
        if Self::IS_LARGE {
            self.skip_clean_start();
        }
    }

    /// Gives `change` each word that `units` touch, and their bits in it.
    #[inline(always)]
    fn update(&mut self, units: Range<usize>, change: impl Fn(u32, u32) -> u32) {
        let mut unit = units.start;
        while unit < units.end {
            let count = (units.end - unit).min(WORD);
            let mask = u32::MAX >> (WORD - count) << (unit % WORD);
            if let Some(word) = self.words.as_mut().get_mut(unit / WORD) {
                *word = change(*word, mask);
            }
            unit = next_word(unit);
        }
    }

    fn skip_clean_start(&mut self) {
        match self.first_dirty(0..Self::UNITS) {
            Some(unit) => self.start = unit as u16,
            None => (self.start, self.end) = (u16::MAX, 0),
        }
    }

    /// The bits of `unit` and of those after it in its word.
    fn bits_from(&self, unit: usize) -> u32 {
        self.words.as_ref().get(unit / WORD).map_or(0, |word| word >> (unit % WORD))
    }

    /// The first dirty unit among `units`.
    #[inline(always)]
    pub fn first_dirty(&self, mut units: Range<usize>) -> Option<usize> {
        if Self::IS_LARGE {
            units = units.start.max(self.start.into())..units.end.min(self.end.into());
        }
        let mut unit = units.start;
        // A Cortex-M0 has no instruction for `trailing_zeros`.
        while unit < units.end {
            match self.bits_from(unit) {
                0 => unit = next_word(unit),
                bits if bits & 1 == 1 => return Some(unit),
                bits => unit += if bits & 0xFF == 0 { 8 } else { 1 },
            }
        }
        None
    }

    /// The end of the run that starts with the first of `units`, and goes on through gaps of up to
    /// `gap` clean units.
    #[inline(always)]
    pub fn end_of_run(&self, units: Range<usize>, gap: usize) -> usize {
        let mut stop = units.start;
        let mut unit = stop;
        while unit < units.end && unit - stop <= gap {
            match self.bits_from(unit) {
                0 => unit = next_word(unit),
                bits if bits & 1 == 0 => unit += 1,
                u32::MAX => (unit, stop) = (unit + WORD, unit + WORD),
                bits => {
                    unit += if bits & 0xFF == 0xFF { 8 } else { 1 };
                    stop = unit;
                }
            }
        }
        stop.min(units.end)
    }

    /// Whether a transfer that stops before `unit` leaves a dirty part of its last cell behind.
    pub fn cuts_cell(&self, unit: usize) -> bool {
        self.first_dirty(unit..unit.next_multiple_of(P::CELL)).is_some()
    }
}
