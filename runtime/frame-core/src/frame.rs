//! A copy of one plane of every chip, in wire order, and what of it has yet to be sent.

use regsmith_transport::OutOfRange;
use regsmith_transport::chip::Bytes;

use crate::chip::{Plane, Size};
use crate::plan::mark;

/// Aligned, so that marking all of it dirty is a few stores.
#[repr(C, align(4))]
pub struct Frame<P: Plane, const N: usize> {
    /// Shared by a chain, because a transfer goes to all its chips.
    pub dirty: P::Dirty,
    pub bytes: [P::Bytes; N],
}

/// The chip of a chain that shows a dot, and the dot's `x` on that chip.
#[inline]
fn split<const N: usize>(size: Size, x: usize, y: usize) -> Result<(usize, usize), OutOfRange> {
    let width = usize::from(size.width);
    if x >= width * N || y >= usize::from(size.height) {
        return Err(OutOfRange::Dot);
    }
    let chip = if N == 1 { 0 } else { x.checked_div(width).unwrap_or(0) };
    Ok((chip, x - chip * width))
}

/// The dots of a chain, line after line.
pub fn dots<const N: usize>(size: Size) -> impl Iterator<Item = (usize, usize)> {
    let width = usize::from(size.width) * N;
    (0..size.height.into()).flat_map(move |y| (0..width).map(move |x| (x, y)))
}

impl<P: Plane, const N: usize> Frame<P, N> {
    pub const BLANK: Self = Self { bytes: [P::Bytes::ZERO; N], dirty: P::Dirty::ZERO };

    /// Exactly the bits that stand for a unit, so that a frame which has been sent has none left.
    #[inline]
    pub fn all_dirty() -> P::Dirty {
        let mut dirty = P::Dirty::ZERO;
        let units = P::Bytes::LEN / P::UNIT;
        dirty.as_mut().fill(0xFF);
        if let Some(last) = dirty.as_mut().last_mut() {
            *last >>= P::Dirty::LEN * 8 - units;
        }
        dirty
    }

    pub fn check(value: u16) -> Result<u16, OutOfRange> {
        if value <= P::MAX { Ok(value) } else { Err(OutOfRange::Level) }
    }

    pub fn get(&self, size: Size, x: usize, y: usize) -> Result<u16, OutOfRange> {
        let (chip, x) = split::<N>(size, x, y)?;
        Ok(self.bytes.get(chip).map_or(0, |bytes| P::get(bytes, x, y)))
    }

    pub fn set(&mut self, size: Size, x: usize, y: usize, value: u16) -> Result<(), OutOfRange> {
        let ((chip, x), value) = (split::<N>(size, x, y)?, Self::check(value)?);
        let bytes = self.bytes.get_mut(chip).ok_or(OutOfRange::Dot)?.as_mut();
        P::visit(x, y, |chunk| {
            if let Some(byte) = bytes.get_mut(chunk.byte) {
                let new = chunk.merge(*byte, (value >> chunk.offset) as u8);
                if core::mem::replace(byte, new) != new {
                    mark(self.dirty.as_mut(), chunk.byte / P::UNIT, true);
                }
            }
        });
        Ok(())
    }

    pub fn fill(&mut self, size: Size, value: u16) -> Result<(), OutOfRange> {
        dots::<N>(size).try_for_each(|(x, y)| self.set(size, x, y, value))
    }

    /// Changes nothing unless every value is good.
    pub fn load<V: crate::Level>(&mut self, size: Size, values: &[V]) -> Result<(), OutOfRange> {
        if values.len() != usize::from(size.width) * N * usize::from(size.height) {
            return Err(OutOfRange::Length);
        }
        values.iter().try_for_each(|value| Self::check(value.to_bits()).map(drop))?;
        dots::<N>(size)
            .zip(values)
            .try_for_each(|((x, y), value)| self.set(size, x, y, value.to_bits()))
    }
}
