//! What makes a chip an LED matrix. Fields are named as `register.field`.

use std::ops::Range;

use super::condition::Condition;
use super::field::BitRange;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matrix {
    pub width: usize,
    pub height: usize,
    /// The field that chooses among `sizes`. Its other codes scan the whole matrix.
    pub size_field: Option<String>,
    pub sizes: Vec<Size>,
    pub levels: Dots,
    pub scaling: Option<Dots>,
    /// One bit a dot; 1 lets it light.
    pub enables: Option<Dots>,
    /// The field that chooses which copy of the levels' page shows.
    pub shown_frame: Option<String>,
    /// The command that shows the levels that were sent.
    pub latch: Option<String>,
    pub running: Option<Condition>,
    /// A shutdown stops each element of the levels, until it is written while the chip runs.
    pub resend_after_wake: bool,
    /// Any one darkens the matrix, or one element's dots if it is on the levels' register.
    pub dark_when: Vec<Condition>,
    /// Likewise for full brightness.
    pub full_when: Vec<Condition>,
    /// The chip is dark when all of these fields are 0. It is empty if no current is dark.
    pub global_current: Vec<String>,
    pub detection: Option<Detection>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    pub code: u64,
    pub width: usize,
    pub height: usize,
    /// Lines before this one stay dark.
    pub first_line: usize,
}

impl Matrix {
    pub fn new(width: usize, height: usize, levels: Dots) -> Self {
        Self { width, height, levels, ..Self::default() }
    }

    pub fn size(&mut self, code: u64, width: usize, height: usize, first_line: usize) {
        self.sizes.push(Size { code, width, height, first_line });
    }
}

/// Where each dot's bits are. The register's elements are cut into slots, numbered straight through.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dots {
    pub register: String,
    /// The slots of one element.
    pub slots: Vec<Slots>,
    pub pieces: Vec<Piece>,
}

/// Slots of the same shape at even distances.
#[derive(Clone, Debug, PartialEq)]
pub struct Slots {
    /// The bits of the first slot, the most significant first.
    pub first: Vec<BitRange>,
    pub count: usize,
    /// Bits from one slot to the next.
    pub stride: usize,
}

/// A rectangle of dots whose slots are evenly spaced.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub x: Range<usize>,
    pub y: Range<usize>,
    pub first_slot: isize,
    pub x_step: isize,
    pub y_step: isize,
}

impl Dots {
    pub fn in_register(name: &str) -> Self {
        Self { register: name.to_owned(), ..Self::default() }
    }

    /// `first` has the bits of the first slot as `(msb, lsb)`.
    pub fn slots(mut self, first: &[(usize, usize)], count: usize, stride: usize) -> Self {
        let first = first.iter().map(|&(msb, lsb)| BitRange::new(msb, lsb));
        self.slots.push(Slots { first: first.collect(), count, stride });
        self
    }

    pub fn piece(
        mut self,
        x: Range<usize>,
        y: Range<usize>,
        first_slot: isize,
        x_step: isize,
        y_step: isize,
    ) -> Self {
        self.pieces.push(Piece { x, y, first_slot, x_step, y_step });
        self
    }
}

/// The test for open and shorted LEDs.
#[derive(Clone, Debug, PartialEq)]
pub struct Detection {
    pub open: Option<FaultTest>,
    pub short: Option<FaultTest>,
    /// The field that takes `y`, on a chip that tests one line at a time.
    pub line: Option<String>,
    /// A test starts only when the trigger was off before.
    pub starts_from_off: bool,
    pub wait_us: u64,
}

/// The test for one kind of fault.
#[derive(Clone, Debug, PartialEq)]
pub struct FaultTest {
    pub trigger: Condition,
    pub results: Dots,
}

impl Detection {
    pub fn tests(&self) -> impl Iterator<Item = &FaultTest> {
        self.open.iter().chain(&self.short)
    }
}
