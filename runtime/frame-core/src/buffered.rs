//! A second frame, for programs that clear and redraw.

use regsmith_transport::OutOfRange;

use crate::picture::{Picture, check_level};

/// A matrix or a board with a second frame of `W` by `H` dots to draw in.
///
/// A flush sends only what differs from the last one, so `clear` and the same drawing again send
/// nothing. If a setting makes the matrix larger than the frame, the dots outside are out of range.
pub struct Buffered<M: Picture, const W: usize, const H: usize> {
    pub(crate) matrix: M,
    pub(crate) levels: [[M::Level; W]; H],
    /// `levels` may differ from the picture of `matrix`.
    pub(crate) is_changed: bool,
}

impl<M: Picture, const W: usize, const H: usize> Buffered<M, W, H> {
    /// Starts with a blank picture. Fails if the matrix is wider or higher than the frame.
    pub fn new(matrix: M) -> Result<Self, OutOfRange> {
        if matrix.width() > W || matrix.height() > H {
            return Err(OutOfRange::Dot);
        }
        Ok(Self { matrix, levels: [[M::Level::default(); W]; H], is_changed: true })
    }

    /// The matrix with the picture drawn so far, for the calls that only it has. The next flush
    /// replaces what is drawn on it directly.
    pub fn matrix(&mut self) -> &mut M {
        self.commit();
        self.is_changed = true;
        &mut self.matrix
    }

    /// Drops the second frame and gives the matrix back.
    pub fn release(self) -> M {
        self.matrix
    }

    /// Hands the picture to the matrix, which notes the dots that differ.
    pub(crate) fn commit(&mut self) {
        if !core::mem::take(&mut self.is_changed) {
            return;
        }
        for (y, line) in self.levels.iter().enumerate() {
            for (x, &level) in line.iter().enumerate() {
                // It fails only for a dot that is not scanned at present.
                let _ = self.matrix.set(x, y, level);
            }
        }
    }
}

impl<M: Picture, const W: usize, const H: usize> Picture for Buffered<M, W, H> {
    type Level = M::Level;
    const MAX_LEVEL: M::Level = M::MAX_LEVEL;

    fn width(&self) -> usize {
        self.matrix.width().min(W)
    }

    fn height(&self) -> usize {
        self.matrix.height().min(H)
    }

    fn set(&mut self, x: usize, y: usize, level: M::Level) -> Result<(), OutOfRange> {
        self.matrix.get(x, y)?;
        let dot = self.levels.get_mut(y).and_then(|line| line.get_mut(x)).ok_or(OutOfRange::Dot)?;
        check_level::<M>(level)?;
        *dot = level;
        self.is_changed = true;
        Ok(())
    }

    fn get(&self, x: usize, y: usize) -> Result<M::Level, OutOfRange> {
        self.matrix.get(x, y)?;
        self.levels.get(y).and_then(|line| line.get(x)).copied().ok_or(OutOfRange::Dot)
    }

    fn fill(&mut self, level: M::Level) -> Result<(), OutOfRange> {
        check_level::<M>(level)?;
        for line in self.levels.iter_mut().take(self.matrix.height()) {
            line[..self.matrix.width().min(W)].fill(level);
        }
        self.is_changed = true;
        Ok(())
    }

    fn clear(&mut self) {
        self.levels.as_flattened_mut().fill(M::Level::default());
        self.is_changed = true;
    }
}
