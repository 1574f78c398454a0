//! Several matrices as one picture.

use regsmith_transport::OutOfRange;

use crate::picture::{Level, Picture, check_level};

/// Several matrices side by side along `x`, as one `Picture` and `LedMatrix`.
///
/// `T` is an array of one type, or a pair of any two with the same bus error. A board can be a
/// member of another. Its level is that of its first matrix, and is scaled for one of another
/// depth, so put the deepest first. The dots below a matrix of fewer lines are out of range.
///
/// A call goes to every matrix even if one fails or lacks it, and gives the first error; `detect`
/// stops there. `flush_step` gives the matrices turns, and each step goes to just one.
pub struct Board<T> {
    pub(crate) matrices: T,
    /// The matrix that has the first claim on the next step of a flush.
    pub(crate) turn: usize,
}

impl<T> Board<T> {
    /// Joins the matrices, from left to right.
    pub fn new(matrices: T) -> Self {
        Self { matrices, turn: 0 }
    }

    /// The matrices, for the calls that only one of them has.
    pub fn matrices(&mut self) -> &mut T {
        &mut self.matrices
    }

    /// Gives the matrices back.
    pub fn release(self) -> T {
        self.matrices
    }
}

impl<M: Picture, const N: usize> Board<[M; N]> {
    /// The matrix that has column `x`, with `x` made relative to it.
    pub(crate) fn locate(&self, x: &mut usize) -> usize {
        let mut index = 0;
        while let Some(rest) = self.matrices.get(index).and_then(|it| x.checked_sub(it.width())) {
            *x = rest;
            index += 1;
        }
        index
    }
}

impl<M: Picture, const N: usize> Picture for Board<[M; N]> {
    type Level = M::Level;
    const MAX_LEVEL: M::Level = M::MAX_LEVEL;

    fn width(&self) -> usize {
        self.matrices.iter().map(M::width).sum()
    }

    fn height(&self) -> usize {
        self.matrices.iter().map(M::height).max().unwrap_or(0)
    }

    fn set(&mut self, mut x: usize, y: usize, level: M::Level) -> Result<(), OutOfRange> {
        let index = self.locate(&mut x);
        self.matrices.get_mut(index).ok_or(OutOfRange::Dot)?.set(x, y, level)
    }

    fn get(&self, mut x: usize, y: usize) -> Result<M::Level, OutOfRange> {
        let index = self.locate(&mut x);
        self.matrices.get(index).ok_or(OutOfRange::Dot)?.get(x, y)
    }

    fn fill(&mut self, level: M::Level) -> Result<(), OutOfRange> {
        self.matrices.iter_mut().try_for_each(|matrix| matrix.fill(level))
    }

    fn clear(&mut self) {
        for matrix in &mut self.matrices {
            matrix.clear();
        }
    }
}

impl<A: Picture, B: Picture> Picture for Board<(A, B)> {
    type Level = A::Level;
    const MAX_LEVEL: A::Level = A::MAX_LEVEL;

    fn width(&self) -> usize {
        self.matrices.0.width() + self.matrices.1.width()
    }

    fn height(&self) -> usize {
        self.matrices.0.height().max(self.matrices.1.height())
    }

    fn set(&mut self, x: usize, y: usize, level: A::Level) -> Result<(), OutOfRange> {
        let (left, right) = &mut self.matrices;
        match x.checked_sub(left.width()) {
            None => left.set(x, y, level),
            Some(x) => right.set(x, y, rescale::<A, B>(level)?),
        }
    }

    fn get(&self, x: usize, y: usize) -> Result<A::Level, OutOfRange> {
        let (left, right) = &self.matrices;
        match x.checked_sub(left.width()) {
            None => left.get(x, y),
            Some(x) => rescale::<B, A>(right.get(x, y)?),
        }
    }

    fn fill(&mut self, level: A::Level) -> Result<(), OutOfRange> {
        self.matrices.0.fill(level)?;
        self.matrices.1.fill(rescale::<A, B>(level)?)
    }

    fn clear(&mut self) {
        self.matrices.0.clear();
        self.matrices.1.clear();
    }
}

/// The level of `To` that is nearest in duty cycle.
fn rescale<From: Picture, To: Picture>(level: From::Level) -> Result<To::Level, OutOfRange> {
    check_level::<From>(level)?;
    let old_max = u32::from(From::MAX_LEVEL.to_bits()).max(1);
    let new_max = u32::from(To::MAX_LEVEL.to_bits());
    let bits = u32::from(level.to_bits());
    let bits = if old_max == new_max { bits } else { (bits * new_max + old_max / 2) / old_max };
    Ok(Level::from_bits(bits as u16))
}

/// The faulty dots of a matrix that starts at column `left` of its board.
pub struct Shifted<I> {
    pub(crate) dots: I,
    pub(crate) left: usize,
}

impl<I: Iterator<Item = (usize, usize)>> Iterator for Shifted<I> {
    type Item = (usize, usize);

    fn next(&mut self) -> Option<(usize, usize)> {
        self.dots.next().map(|(x, y)| (self.left + x, y))
    }
}
