//! Where each chip keeps a dot.

use std::ops::Range;

/// A page and an address. The 3749 has neither, so each of its registers counts as a page, with the
/// least significant byte first: PWM rows are 0 to 3, and scaling rows 4 to 7.
pub type Cell = (usize, usize);

pub const FC0: usize = 8;
pub const FC1: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Fl3728,
    Fl3746,
    Fl3761,
    Fl3749,
}

/// Some bits of a level, and where they are.
pub struct Part {
    pub cell: Cell,
    pub mask: u16,
    pub in_byte: usize,
    pub in_level: usize,
}

/// The dots that one chip scans.
#[derive(Clone, Debug)]
pub struct Size {
    pub width: usize,
    pub lines: Range<usize>,
}

impl Kind {
    /// Sinks and lines, in the geometry that has the most of each.
    pub fn grid(self) -> (usize, usize) {
        match self {
            Self::Fl3728 => (11, 8),
            Self::Fl3746 => (18, 4),
            Self::Fl3761 => (33, 12),
            Self::Fl3749 => (24, 4),
        }
    }

    pub fn max_level(self) -> u16 {
        match self {
            Self::Fl3728 => 1,
            Self::Fl3746 => 0xFF,
            Self::Fl3761 => 0xFFF,
            Self::Fl3749 => 0xFFFF,
        }
    }

    pub fn has_latch(self) -> bool {
        self != Self::Fl3746
    }

    /// How many codes of ADM, SWS or PSWS have a meaning of their own.
    pub fn size_codes(self) -> usize {
        match self {
            Self::Fl3728 | Self::Fl3746 => 4,
            Self::Fl3761 => 11,
            Self::Fl3749 => 8,
        }
    }

    pub fn size(self, code: usize) -> Size {
        let (width, lines) = match self {
            Self::Fl3728 => (8 + code, 0..8 - code),
            Self::Fl3746 => (18, 0..if code < 4 { 4 - code } else { 4 }),
            Self::Fl3761 => (33, 0..12usize.saturating_sub(code)),
            Self::Fl3749 => (24, [0..4, 0..3, 0..2, 0..2, 0..1, 1..2, 2..3, 3..4][code].clone()),
        };
        Size { width, lines }
    }

    pub fn parts(self, x: usize, y: usize) -> impl Iterator<Item = Part> {
        let part = |cell, mask, in_byte, in_level| Some(Part { cell, mask, in_byte, in_level });
        let page = x / 14;
        let base = 1 + 18 * (x % 14) + 3 * (y / 2);
        let parts = match self {
            Self::Fl3728 => [part((0, 1 + x), 1, y, 0), None],
            Self::Fl3746 => [part((0, 1 + 18 * y + x), 0xFF, 0, 0), None],
            Self::Fl3761 => [
                part((page, base + y % 2), 0xFF, 0, 4),
                part((page, base + 2), 0x0F, 4 * (y % 2), 0),
            ],
            Self::Fl3749 => [part((y, 2 * x), 0xFF, 0, 0), part((y, 2 * x + 1), 0xFF, 0, 8)],
        };
        parts.into_iter().flatten()
    }

    pub fn scaling_cell(self, x: usize, y: usize) -> Option<Cell> {
        match self {
            Self::Fl3728 => None,
            Self::Fl3746 => Some((1, 1 + 18 * y + x)),
            Self::Fl3761 if x < 30 => Some((2, 0x5B + x)),
            Self::Fl3761 => Some((2, 0x79 + 12 * (x - 30) + y)),
            Self::Fl3749 => Some((4 + y, x)),
        }
    }

    /// Every register that is neither a level, a scaling nor a result.
    pub fn setting_cells(self) -> Vec<Cell> {
        match self {
            Self::Fl3728 => vec![(0, 0x00), (0, 0x0D), (0, 0x0F)],
            Self::Fl3746 => [0x50, 0x51, 0x52, 0x5F, 0x60, 0xE0, 0xE2].map(|at| (1, at)).into(),
            Self::Fl3761 => (0xA0..=0xA6).map(|at| (2, at)).collect(),
            Self::Fl3749 => (0..6).flat_map(|at| [(FC0, at), (FC1, at)]).collect(),
        }
    }
}
