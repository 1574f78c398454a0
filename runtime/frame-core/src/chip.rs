//! What a generated crate tells frame-core about its matrix.
//!
//! A *plane* is a register array with a value for each dot: the levels, the scaling, the enables or
//! the results of a detection. A *unit* is what one address holds, and so the least that can be
//! sent. A *cell* is the fewest neighbouring units that hold only whole values.

use regsmith_transport::chip::{Bytes, Chip, Place};

pub trait MatrixChip: Chip {
    /// One bit for each dot.
    type DotSet: Bytes;
}

/// The dots that one chip scans.
#[derive(Clone, Copy)]
pub struct Size {
    pub width: u8,
    pub height: u8,
    /// Lines before this one stay dark.
    pub first_line: u8,
}

pub trait Plane: Copy {
    /// `ROOM` bytes, and then the whole array in wire order.
    type Bytes: Bytes;
    /// One bit for each unit.
    type Dirty: Array<u32>;
    /// The planner's scratch space: one more than the units of the longest block.
    type Costs: Array<u16>;
    /// The bytes of a new frame.
    const INITIAL: Self::Bytes = Self::Bytes::ZERO;
    /// Spare bytes, so that the first unit too can be sent in place with a header before it.
    const ROOM: usize = 0;
    /// Bytes in one unit.
    const UNIT: usize = 1;
    /// Units in one cell.
    const CELL: usize = 1;
    /// A cell goes in one transfer. It need not if its values show only at a latch.
    const KEEPS_CELLS: bool = false;
    /// Some bits are 1 in every write, as they are in `INITIAL`.
    const HAS_FIXED_BITS: bool = false;
    /// The highest value of a dot.
    const MAX: u16;
    /// Bytes in the longest block.
    const LONGEST_BLOCK: usize;
    /// Grouped by page.
    const BLOCKS: &'static [Block];

    /// Calls `visit` for each part of a dot's value.
    fn parts(x: usize, y: usize, visit: impl FnMut(Part));
}

/// The `width` bits of a value from `offset` on, which are in a plane's `byte` from bit `shift` on.
pub struct Part {
    pub byte: usize,
    pub shift: usize,
    pub width: usize,
    pub offset: usize,
}

impl Part {
    pub fn mask(&self) -> u8 {
        (0xFF >> (8 - self.width)) << self.shift
    }
}

/// The units `first..end` of a plane, which are at consecutive addresses from `place` on.
pub struct Block {
    pub place: Place,
    pub first: u16,
    pub end: u16,
}

/// An array of any length.
pub trait Array<T>: Copy + AsRef<[T]> + AsMut<[T]> {
    fn filled(value: T) -> Self;
}

impl<T: Copy, const LEN: usize> Array<T> for [T; LEN] {
    fn filled(value: T) -> Self {
        [value; LEN]
    }
}
