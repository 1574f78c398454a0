//! What a generated crate tells frame-core about its matrix.
//!
//! A *plane* is a register array with a value for each dot: the levels, the scaling, or the results
//! of a detection. A *unit* is what one address holds, and so the least that can be sent.

use regsmith_transport::bits::{Bits, Chunk};
use regsmith_transport::chip::{Bytes, Chip, Command, Place, byte_at};

use crate::picture::Level;

#[doc(hidden)]
pub trait MatrixChip: Chip {
    type Level: Level;
    type Levels: Plane;
    type Scaling: Plane;
    /// What a detection reads.
    type Results: Plane;
    /// One bit for each dot.
    type DotSet: Bytes;
    /// The flush planner's scratch space: one more than the units of the longest block.
    type Costs: AsMut<[u16]>;
    const NO_COSTS: Self::Costs;
    /// Bytes in the longest block of the levels or the scaling.
    const LONGEST_BLOCK: usize;
    const FULL: Size;
    /// The shadow after `init`.
    const INITIAL: Self::Shadow;
    const INITIAL_SCALING: u8 = 0;
    /// The writes that send the shadow, from its first byte to its last.
    const SETTINGS: &'static [SettingsBurst];
    /// The command that shows the levels that have been sent.
    const LATCH: Option<Command> = None;
    const LATCH_IN_SHUTDOWN: LatchInShutdown = LatchInShutdown::Works;
    /// A detection tests one line at a time.
    const DETECTS_BY_LINE: bool = false;

    /// The dots that these settings scan.
    fn size(_shadow: &Self::Shadow) -> Size {
        Self::FULL
    }

    fn is_shut_down(_shadow: &Self::Shadow) -> bool {
        false
    }
}

/// What the latch does on a chip that is shut down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LatchInShutdown {
    Works,
    /// It is held back until the chip wakes.
    Ignored,
    /// It is sent at once, and again when the chip wakes.
    Unknown,
}

/// Bytes of the shadow that go to consecutive addresses.
pub struct SettingsBurst {
    pub place: Place,
    pub len: u16,
}

impl SettingsBurst {
    pub const fn new(place: Place, len: u16) -> Self {
        Self { place, len }
    }
}

/// The dots that one chip scans.
#[derive(Clone, Copy)]
pub struct Size {
    pub width: u8,
    pub height: u8,
    /// Lines before this one stay dark.
    pub first_line: u8,
}

impl Size {
    pub const fn new(width: u8, height: u8) -> Self {
        Self { width, height, first_line: 0 }
    }

    pub const fn with_first_line(self, first_line: u8) -> Self {
        Self { first_line, ..self }
    }
}

pub trait Plane {
    /// The whole array in wire order.
    type Bytes: Bytes;
    /// One bit for each unit.
    type Dirty: Bytes;
    /// Bytes in one element of the array.
    const ELEMENT: usize;
    const BIG_ENDIAN: bool;
    /// Bytes in one unit.
    const UNIT: usize;
    /// The highest value of a dot.
    const MAX: u16;
    /// Grouped by page.
    const BLOCKS: &'static [Block];

    /// The element that holds a dot, and the dot's bits in it, least significant first.
    fn locate(x: usize, y: usize) -> (usize, impl IntoIterator<Item = Bits>);

    /// Calls `visit` for each byte that holds a part of a dot's value.
    ///
    /// A chunk's `byte` counts from the start of the plane, and its `offset` from bit 0 of the
    /// value.
    #[inline]
    fn visit(x: usize, y: usize, mut visit: impl FnMut(Chunk)) {
        let (element, ranges) = Self::locate(x, y);
        let mut lower_bits = 0;
        for range in ranges {
            for chunk in range.chunks(Self::ELEMENT, Self::BIG_ENDIAN) {
                let byte = element * Self::ELEMENT + chunk.byte;
                visit(Chunk { byte, offset: lower_bits + chunk.offset, ..chunk });
            }
            lower_bits += range.width;
        }
    }

    fn get(bytes: &Self::Bytes, x: usize, y: usize) -> u16 {
        let mut value = 0;
        Self::visit(x, y, |chunk| {
            let part = (byte_at(bytes.as_ref(), chunk.byte) & chunk.mask) >> chunk.shift;
            value |= u16::from(part) << chunk.offset;
        });
        value
    }
}

/// The units `first..end` of a plane, which are at consecutive addresses from `place` on.
pub struct Block {
    pub place: Place,
    pub first: u16,
    pub end: u16,
}

/// For a chip that has no scaling or no detection.
pub enum NoPlane {}

impl Plane for NoPlane {
    type Bytes = [u8; 0];
    type Dirty = [u8; 0];
    const ELEMENT: usize = 1;
    const BIG_ENDIAN: bool = true;
    const UNIT: usize = 1;
    const MAX: u16 = 0;
    const BLOCKS: &'static [Block] = &[];

    fn locate(_: usize, _: usize) -> (usize, impl IntoIterator<Item = Bits>) {
        (0, [])
    }
}
