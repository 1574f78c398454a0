//! What an open or short test finds.

use core::fmt;

use regsmith_transport::chip::{Bytes, byte_at};

use crate::chip::{MatrixChip, Size};
use crate::frame::column;

/// The kind of fault to look for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// No current flows. A dot with no LED fitted counts as open.
    Open,
    /// The LED drops too little voltage.
    Short,
}

/// The faulty dots as an iterator of `(x, y)`, line after line.
#[derive(Clone)]
pub struct FaultyDots<C: MatrixChip, const N: usize = 1> {
    dots: [C::DotSet; N],
    size: Size,
}

impl<C: MatrixChip, const N: usize> FaultyDots<C, N> {
    #[doc(hidden)]
    pub fn none(size: Size) -> Self {
        Self { dots: [C::DotSet::ZERO; N], size }
    }

    /// The lines that are scanned.
    #[doc(hidden)]
    pub fn lines(&self) -> core::ops::Range<u8> {
        self.size.first_line..self.size.height
    }

    pub(crate) fn width(&self) -> usize {
        self.size.width.into()
    }

    /// Adds or removes a dot. `x` counts from the left of its chip.
    pub(crate) fn toggle(&mut self, chip: usize, x: usize, y: usize) {
        let bit = y * usize::from(self.size.width) + x;
        let dots = self.dots.get_mut(chip);
        if let Some(byte) = dots.and_then(|dots| dots.as_mut().get_mut(bit / 8)) {
            *byte ^= 1 << (bit % 8);
        }
    }

    fn remaining(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let width = usize::from(self.size.width) * N;
        let dots = (0..self.size.height.into()).flat_map(move |y| (0..width).map(move |x| (x, y)));
        dots.filter(|&(x, y)| self.contains(x, y))
    }

    /// Whether a dot is faulty, and the iterator has not yet given it.
    pub fn contains(&self, x: usize, y: usize) -> bool {
        let Ok(column) = column::<N>(self.size, x, y) else {
            return false;
        };
        let bit = y * usize::from(self.size.width) + column.x;
        let is_set = |dots: &C::DotSet| byte_at(dots.as_ref(), bit / 8) >> (bit % 8) & 1 == 1;
        self.dots.get(column.chip).is_some_and(is_set)
    }

    /// Whether no faulty dot is left.
    pub fn is_empty(&self) -> bool {
        self.remaining().next().is_none()
    }
}

impl<C: MatrixChip, const N: usize> Iterator for FaultyDots<C, N> {
    type Item = (usize, usize);

    fn next(&mut self) -> Option<(usize, usize)> {
        let (x, y) = self.remaining().next()?;
        let column = column::<N>(self.size, x, y).ok()?;
        self.toggle(column.chip, column.x, y);
        Some((x, y))
    }
}

impl<C: MatrixChip, const N: usize> fmt::Debug for FaultyDots<C, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.remaining()).finish()
    }
}
