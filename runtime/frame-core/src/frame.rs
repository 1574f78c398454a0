//! A copy of one plane of every chip, in wire order, and what of it has yet to be sent.

use regsmith_transport::OutOfRange;
use regsmith_transport::chip::Bytes;

use crate::bitset::mark;
use crate::chip::{Plane, Size};
use crate::picture::Level;

/// Aligned, so that marking all of it dirty is a few stores.
#[repr(C, align(4))]
pub struct Frame<P: Plane, const N: usize> {
    /// The units that have changed. A chain has one such set, as a transfer goes to all its chips.
    pub dirty: P::Dirty,
    pub bytes: [P::Bytes; N],
}

/// A column of one chip in a chain.
pub struct Column {
    pub chip: usize,
    pub x: usize,
}

/// Where a dot of a chain of `N` chips is, each of which has this `size`.
#[inline]
pub fn column<const N: usize>(size: Size, x: usize, y: usize) -> Result<Column, OutOfRange> {
    let width = usize::from(size.width);
    if x >= width * N || y >= usize::from(size.height) {
        return Err(OutOfRange::Dot);
    }
    // The width cannot be 0 here, and a single chip links no division.
    let chip = if N == 1 { 0 } else { x.checked_div(width).unwrap_or(0) };
    Ok(Column { chip, x: x - chip * width })
}

/// The `(x, y)` of every dot of a chain, line after line.
pub fn dots<const N: usize>(size: Size) -> impl Iterator<Item = (usize, usize)> {
    let width = usize::from(size.width) * N;
    (0..size.height.into()).flat_map(move |y| (0..width).map(move |x| (x, y)))
}

impl<P: Plane, const N: usize> Frame<P, N> {
    pub const BLANK: Self = Self { bytes: [P::Bytes::ZERO; N], dirty: P::Dirty::ZERO };

    /// Sets only the bits that stand for a unit, so that a frame that has been sent has none left.
    #[inline]
    pub fn mark_all_dirty(&mut self) {
        let spare_bits = P::Dirty::LEN * 8 - P::Bytes::LEN / P::UNIT;
        let mut dirty = P::Dirty::ZERO;
        dirty.as_mut().fill(0xFF);
        if let Some(last) = dirty.as_mut().last_mut() {
            *last >>= spare_bits;
        }
        self.dirty = dirty;
    }

    pub fn is_dirty(&self) -> bool {
        self.dirty.as_ref().iter().any(|&bits| bits != 0)
    }

    pub fn check_value(value: u16) -> Result<(), OutOfRange> {
        if value <= P::MAX { Ok(()) } else { Err(OutOfRange::Level) }
    }

    pub fn get(&self, size: Size, x: usize, y: usize) -> Result<u16, OutOfRange> {
        let column = column::<N>(size, x, y)?;
        let bytes = self.bytes.get(column.chip).ok_or(OutOfRange::Dot)?;
        Ok(P::get(bytes, column.x, y))
    }

    pub fn set(&mut self, size: Size, x: usize, y: usize, value: u16) -> Result<(), OutOfRange> {
        let column = column::<N>(size, x, y)?;
        Self::check_value(value)?;
        let bytes = self.bytes.get_mut(column.chip).ok_or(OutOfRange::Dot)?.as_mut();
        P::visit(column.x, y, |chunk| {
            debug_assert!(chunk.byte < bytes.len());
            let Some(byte) = bytes.get_mut(chunk.byte) else { return };
            let new = chunk.merge(*byte, (value >> chunk.offset) as u8);
            if core::mem::replace(byte, new) != new {
                mark(self.dirty.as_mut(), chunk.byte / P::UNIT, true);
            }
        });
        Ok(())
    }

    pub fn fill(&mut self, size: Size, value: u16) -> Result<(), OutOfRange> {
        dots::<N>(size).try_for_each(|(x, y)| self.set(size, x, y, value))
    }

    /// Changes nothing unless every value is good.
    pub fn load<V: Level>(&mut self, size: Size, values: &[V]) -> Result<(), OutOfRange> {
        if values.len() != usize::from(size.width) * N * usize::from(size.height) {
            return Err(OutOfRange::Length);
        }
        for value in values {
            Self::check_value(value.to_bits())?;
        }
        for ((x, y), value) in dots::<N>(size).zip(values) {
            self.set(size, x, y, value.to_bits())?;
        }
        Ok(())
    }
}
