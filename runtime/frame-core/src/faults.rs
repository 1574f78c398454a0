//! What an open or short test finds.

use core::fmt;

use regsmith_transport::chip::Bytes;

use crate::bitset::{is_marked, mark};
use crate::chip::{MatrixChip, Plane, Size};
use crate::frame::{column, dots};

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
    pub(crate) fn none(size: Size) -> Self {
        Self { dots: [C::DotSet::ZERO; N], size }
    }

    /// Takes line `y` from the results of each chip.
    pub(crate) fn add_line(&mut self, results: &[<C::Results as Plane>::Bytes; N], y: usize) {
        let width = usize::from(self.size.width);
        for (dots, bytes) in self.dots.iter_mut().zip(results) {
            for x in 0..width {
                mark(dots.as_mut(), y * width + x, C::Results::get(bytes, x, y) == 1);
            }
        }
    }

    /// The index of a dot in its chip's set.
    fn bit(&self, x_on_chip: usize, y: usize) -> usize {
        y * usize::from(self.size.width) + x_on_chip
    }

    fn remaining(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        dots::<N>(self.size).filter(|&(x, y)| self.contains(x, y))
    }

    /// Whether a dot is faulty, and the iterator has not yet given it.
    pub fn contains(&self, x: usize, y: usize) -> bool {
        let Ok(column) = column::<N>(self.size, x, y) else {
            return false;
        };
        let bit = self.bit(column.x, y);
        self.dots.get(column.chip).is_some_and(|dots| is_marked(dots.as_ref(), bit))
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
        let bit = self.bit(column.x, y);
        mark(self.dots.get_mut(column.chip)?.as_mut(), bit, false);
        Some((x, y))
    }
}

impl<C: MatrixChip, const N: usize> fmt::Debug for FaultyDots<C, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.remaining()).finish()
    }
}
