//! What makes a chip an LED matrix.

use num_bigint::BigUint;

use super::bits::{BitRange, ones};
use super::condition::Condition;
use super::ids::{CommandId, FieldId, RegisterId};
use super::name::Name;
use super::notes::Notes;
use super::step::{Plane, Step};

/// A grid of LEDs. A *dot* is one LED, and its *level* is its brightness.
///
/// Each field named here exists once on the chip, and the driver keeps a copy of its register.
/// The exception is a step that writes an array.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    pub notes: Notes,
    pub width: u32,
    pub height: u32,
    pub sizes: Option<Sizes>,
    /// 1 to 16 bits a dot. In Rust a level is the smallest of `bool`, `u8` and `u16` that fits.
    pub levels: DotMap,
    pub scaling: Option<Scaling>,
    /// One bit a dot; 1 lets it light.
    pub enables: Option<DotMap>,
    pub frames: Option<Frames>,
    /// The command that shows the levels that were sent.
    pub latch: Option<CommandId>,
    pub shutdown: Option<Shutdown>,
    /// Any one that holds darkens the matrix. A field of the levels' register darkens only the
    /// dots of its element.
    pub dark_when: Vec<Condition>,
    /// Likewise for full brightness. It never wins over `dark_when`, and wins over shutdown only
    /// if it is for the whole matrix.
    pub full_when: Vec<Condition>,
    /// A global current of 0 gives no light. If not, it is the lowest step.
    pub zero_current_is_dark: bool,
    /// After a shutdown the chip stays dark until it gets its levels again.
    pub resend_after_wake: bool,
    /// Fields of one width that all get the global current; empty if the chip has none.
    pub global_current: Vec<FieldId>,
    /// Peak current times the ISET resistance at full scale.
    pub iset_millivolts: Option<u32>,
    /// Fields that get a getter and a setter on `Matrix`, by name.
    pub settings: Vec<(Name, FieldId)>,
    /// What `init` changes from the power-on settings. It makes `auto_increment_when` hold.
    pub initial: Vec<(FieldId, u64)>,
    /// The first half of `init` and `restore`.
    pub reset: Vec<Step>,
    /// The second half, which sends everything and never waits.
    pub load: Vec<Step>,
    pub detection: Option<Detection>,
}

impl Matrix {
    /// Where the values of a plane are, if the matrix has it.
    pub fn map_of(&self, plane: Plane) -> Option<&DotMap> {
        match plane {
            Plane::Levels => Some(&self.levels),
            Plane::Scaling => self.scaling.as_ref().map(|scaling| &scaling.map),
            Plane::Enables => self.enables.as_ref(),
        }
    }

    /// The planes that it has, in the order of the default `load`.
    pub fn planes(&self) -> Vec<Plane> {
        let mut planes = vec![Plane::Levels, Plane::Scaling, Plane::Enables];
        planes.retain(|&plane| self.map_of(plane).is_some());
        planes
    }
}

/// The levels and any enables are on one repeated page, each copy of which is a frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frames {
    /// The field that takes the index of the frame that shows. It is 0 after `init`.
    pub shown: FieldId,
    /// At least 2.
    pub count: u32,
}

/// How a field chooses the part of the matrix that is scanned.
#[derive(Clone, Debug, PartialEq)]
pub struct Sizes {
    pub field: FieldId,
    /// By code. Other codes scan the whole matrix.
    pub by_code: Vec<(u64, Size)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
    /// Lines before this one stay dark.
    pub first_line: u32,
}

/// Where each dot's bits are in a register or array.
///
/// A *slot* is the bits that hold one dot's value. An element of the array has one or more
/// slots, and the numbers of the slots carry on from one element to the next.
#[derive(Clone, Debug, PartialEq)]
pub struct DotMap {
    pub notes: Notes,
    pub register: RegisterId,
    /// Bits in one slot.
    pub depth: u32,
    /// For each slot of one element, its bits, most significant first.
    pub slots: Vec<Vec<BitRange>>,
    /// They cover the matrix without overlap.
    pub pieces: Vec<Piece>,
}

impl DotMap {
    /// The slot of a dot that is inside the matrix.
    pub fn slot(&self, x: u32, y: u32) -> u32 {
        let piece = self.pieces.iter().find(|piece| piece.contains(x, y));
        piece.map_or(0, |piece| piece.slot(x, y) as u32)
    }

    /// The highest value of a dot.
    pub fn max(&self) -> u16 {
        u16::MAX >> (u16::BITS - self.depth)
    }

    /// The bits of one element that belong to dots.
    pub fn mask(&self) -> BigUint {
        self.slots.iter().flatten().map(|bits| ones(bits.width) << bits.lsb).sum()
    }

    /// The element that holds a dot, and the dot's bits within it.
    pub fn locate(&self, x: u32, y: u32) -> (u32, &[BitRange]) {
        let slot = self.slot(x, y);
        let per_element = self.slots.len() as u32;
        (slot / per_element, &self.slots[(slot % per_element) as usize])
    }
}

/// A rectangle of dots whose slots are evenly spaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Piece {
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub height: u32,
    /// The slot of the dot at `x`, `y`.
    pub first: u32,
    pub x_step: i32,
    pub y_step: i32,
}

impl Piece {
    pub fn contains(&self, x: u32, y: u32) -> bool {
        (self.x..self.x + self.width).contains(&x) && (self.y..self.y + self.height).contains(&y)
    }

    pub fn slot(&self, x: u32, y: u32) -> i64 {
        i64::from(self.first)
            + i64::from(x - self.x) * i64::from(self.x_step)
            + i64::from(y - self.y) * i64::from(self.y_step)
    }
}

/// One slot in the low bits of each byte. Dots may share a slot.
#[derive(Clone, Debug, PartialEq)]
pub struct Scaling {
    pub map: DotMap,
    /// What `init` gives every dot.
    pub initial: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shutdown {
    pub field: FieldId,
    pub off: u64,
    pub running: u64,
}

/// The test for open and shorted LEDs. It runs `prepare`, then `test` and a read of the results,
/// and last the `load` sequence.
#[derive(Clone, Debug, PartialEq)]
pub struct Detection {
    pub notes: Notes,
    pub trigger: FieldId,
    /// At least one of `open` and `short` is there.
    pub open: Option<FaultTest>,
    pub short: Option<FaultTest>,
    /// The field that takes `y`, on a chip that tests one line at a time.
    pub line: Option<FieldId>,
    pub prepare: Vec<Step>,
    pub test: Vec<Step>,
}

impl Detection {
    /// The tests that the chip has, `open` first; never empty.
    pub fn tests(&self) -> Vec<&FaultTest> {
        self.open.iter().chain(&self.short).collect()
    }
}

/// The test for one kind of fault.
#[derive(Clone, Debug, PartialEq)]
pub struct FaultTest {
    /// What the trigger field gets.
    pub code: u64,
    /// One bit a dot; 1 is faulty. Both kinds may have the same map.
    pub results: DotMap,
}
