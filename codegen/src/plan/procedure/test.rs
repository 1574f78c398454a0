//! Tests: what the steps of a procedure can depend on.
//!
//! What the program *wants* is the driver's copy of a register, which a matrix restores. What the
//! chip is *known* to hold is all that may spare the driver a write.

use std::ops::{BitAnd, BitOr, Not};

use num_bigint::BigUint;

use super::flag::Flag;
use crate::model::{Chip, Condition, FieldId, RegisterId};

/// Some bits of one byte of a register, and a value for them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bits {
    pub register: RegisterId,
    /// The byte's index in wire order.
    pub byte: u32,
    pub mask: u8,
    pub value: u8,
}

impl Bits {
    /// The bits of `mask` as they are in the register value `value`, byte by byte.
    pub fn of(chip: &Chip, id: RegisterId, mask: &BigUint, value: &BigUint) -> Vec<Self> {
        let register = &chip.registers[id];
        let bytes = register.wire_bytes(mask).into_iter().zip(register.wire_bytes(&(value & mask)));
        let all =
            (0..).zip(bytes).map(|(byte, (mask, value))| Self { register: id, byte, mask, value });
        all.filter(|bits| bits.mask != 0).collect()
    }

    /// The bits of a field that has `code`.
    pub fn of_field(chip: &Chip, at: FieldId, code: u64) -> Vec<Self> {
        let field = chip.field(at);
        Self::of(chip, at.register, &field.mask(), &field.insert(&BigUint::ZERO, code))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    Always(bool),
    Not(Box<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
    /// The test holds for some chip of the chain.
    SomeChip(Box<Test>),
    /// The wanted value has these bits. It stands only within `SomeChip`.
    Wanted(Bits),
    /// The chip is known to hold these bits.
    Holds(Bits),
    /// These bits are known, whatever their value.
    IsKnown(Bits),
    /// These bits have changed or been in doubt since they were noted as undisturbed.
    Disturbed(Bits),
    /// A raw transfer may have changed this register, and it has not been written since. It never
    /// holds under a matrix, which sends the wanted value again.
    IsCopyLost(RegisterId),
    Flag(Flag),
    /// The chip may hold something else than the program wants.
    Stale,
    /// The device belongs to a matrix, so the wanted values outlast whatever the chip loses.
    KeepsSettings,
    /// The access covers more than one address.
    IsBurst,
    /// Some levels have yet to be sent to a frame.
    HasDirtyLevels,
    /// The program has drawn since the picture was last taken into a frame.
    HasNewPicture,
}

impl Test {
    pub fn all(tests: impl IntoIterator<Item = Self>) -> Self {
        tests.into_iter().fold(Self::Always(true), Self::bitand)
    }

    pub fn any(tests: impl IntoIterator<Item = Self>) -> Self {
        tests.into_iter().fold(Self::Always(false), Self::bitor)
    }

    /// The chip is known to meet `condition`.
    pub fn holds(chip: &Chip, condition: &Condition) -> Self {
        Self::meets(chip, condition, Self::Holds)
    }

    /// The wanted value of some chip meets `condition`.
    pub fn wanted(chip: &Chip, condition: &Condition) -> Self {
        Self::SomeChip(Box::new(Self::meets(chip, condition, Self::Wanted)))
    }

    /// The wanted value of some chip does not meet `condition`.
    pub fn not_wanted(chip: &Chip, condition: &Condition) -> Self {
        Self::SomeChip(Box::new(!Self::meets(chip, condition, Self::Wanted)))
    }

    fn meets(chip: &Chip, condition: &Condition, test: fn(Bits) -> Self) -> Self {
        let has = |&code: &u64| {
            Self::all(Bits::of_field(chip, condition.field, code).into_iter().map(test))
        };
        Self::any(condition.codes.iter().map(has))
    }
}

impl Not for Test {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Always(value) => Self::Always(!value),
            Self::Not(test) => *test,
            test => Self::Not(Box::new(test)),
        }
    }
}

impl BitAnd for Test {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        match (self, other) {
            (Self::Always(true), test) | (test, Self::Always(true)) => test,
            (Self::Always(false), _) | (_, Self::Always(false)) => Self::Always(false),
            (Self::All(first), Self::All(second)) => Self::All([first, second].concat()),
            (Self::All(tests), test) => Self::All([tests, vec![test]].concat()),
            (first, second) => Self::All(vec![first, second]),
        }
    }
}

impl BitOr for Test {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        match (self, other) {
            (Self::Always(false), test) | (test, Self::Always(false)) => test,
            (Self::Always(true), _) | (_, Self::Always(true)) => Self::Always(true),
            (Self::Any(first), Self::Any(second)) => Self::Any([first, second].concat()),
            (test, Self::Any(tests)) => Self::Any([vec![test], tests].concat()),
            (Self::Any(tests), test) => Self::Any([tests, vec![test]].concat()),
            (first, second) => Self::Any(vec![first, second]),
        }
    }
}
