//! What a generated crate tells frame-core about its matrix.

use regsmith_transport::bits::{Bits, Chunk};
use regsmith_transport::chip::{Bytes, Chip, Command, Place};

use crate::Level;

#[doc(hidden)]
pub trait MatrixChip: Chip {
    type Level: Level;
    type Levels: Plane;
    type Scaling: Plane;
    /// What a detection reads.
    type Results: Plane;
    /// One bit for each dot.
    type DotSet: Bytes;
    /// The flush planner's scratch: one more than the units of the longest block.
    type Costs: AsMut<[u16]>;
    const NO_COSTS: Self::Costs;
    const FULL: Size;
    /// The shadow after `init`.
    const INITIAL: Self::Shadow;
    const INITIAL_SCALING: u8 = 0;
    /// Where the bytes of the shadow go, and how many at each place.
    const SETTINGS: &'static [(Place, u16)];
    const LATCH: Option<Command> = None;
    const DETECTS_BY_LINE: bool = false;

    fn size(_shadow: &Self::Shadow) -> Size {
        Self::FULL
    }

    fn ignores_latch(_shadow: &Self::Shadow) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
pub struct Size {
    pub width: u8,
    pub height: u8,
    /// Lines before this one stay dark.
    pub first_line: u8,
}

/// A register array that holds one value for each dot.
pub trait Plane {
    /// The whole array in wire order.
    type Bytes: Bytes;
    /// One bit for each unit.
    type Dirty: Bytes;
    /// Bytes in one element.
    const ELEMENT: usize;
    const BIG_ENDIAN: bool;
    /// Bytes at one address: the least that can be sent.
    const UNIT: usize;
    const MAX: u16;
    /// Grouped by page.
    const BLOCKS: &'static [Block];

    /// The element that holds a dot, and the dot's bits in it, least significant first.
    fn locate(x: usize, y: usize) -> (usize, impl IntoIterator<Item = Bits>);

    /// Calls `visit` with each part of a dot, placed within the whole array and the whole value.
    #[inline]
    fn visit(x: usize, y: usize, mut visit: impl FnMut(Chunk)) {
        let (element, ranges) = Self::locate(x, y);
        let mut below = 0;
        for range in ranges {
            for chunk in range.chunks(Self::ELEMENT, Self::BIG_ENDIAN) {
                visit(Chunk {
                    byte: element * Self::ELEMENT + chunk.byte,
                    offset: below + chunk.offset,
                    ..chunk
                });
            }
            below += range.width;
        }
    }

    fn get(bytes: &Self::Bytes, x: usize, y: usize) -> u16 {
        let mut value = 0;
        Self::visit(x, y, |chunk| {
            let byte = bytes.as_ref().get(chunk.byte).unwrap_or(&0);
            value |= u16::from((byte & chunk.mask) >> chunk.shift) << chunk.offset;
        });
        value
    }
}

/// Units at consecutive addresses.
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
