//! Drawing, which changes only the frame in RAM.

use regsmith_transport::OutOfRange;

use super::driver::Driver;
use super::engine::Engine;
use crate::chip::{MatrixChip, Size};
use crate::picture::Level;
use crate::scaling::ScalingMode;

impl<C: MatrixChip, D: Driver<C, N>, S: ScalingMode, const N: usize> Engine<C, D, S, N> {
    /// The size of each chip. In a chain, the settings of the nearest chip count.
    #[inline]
    pub(super) fn size(&self) -> Size {
        self.shadows().first().map_or(C::FULL, C::size)
    }

    pub fn width(&self) -> usize {
        usize::from(self.size().width) * N
    }

    pub fn height(&self) -> usize {
        self.size().height.into()
    }

    pub fn set(&mut self, x: usize, y: usize, level: C::Level) -> Result<(), OutOfRange> {
        self.levels.set(self.size(), x, y, level.to_bits())
    }

    pub fn get(&self, x: usize, y: usize) -> Result<C::Level, OutOfRange> {
        self.levels.get(self.size(), x, y).map(Level::from_bits)
    }

    pub fn fill(&mut self, level: C::Level) -> Result<(), OutOfRange> {
        self.levels.fill(self.size(), level.to_bits())
    }

    pub fn clear(&mut self) {
        // Zero is never out of range.
        let _ = self.levels.fill(C::FULL, 0);
    }

    pub fn load(&mut self, levels: &[C::Level]) -> Result<(), OutOfRange> {
        self.levels.load(self.size(), levels)
    }
}
