//! One read or write of a register or an array.

use num_bigint::BigUint;
use regsmith::model::Register;
use regsmith::wire::{Direction, Elements};

/// Which methods of the driver make an access.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    OneElement,
    Burst,
}

pub struct Access<'a> {
    pub elements: Elements<'a>,
    pub shape: Shape,
    pub direction: Direction,
    /// One for each element.
    pub values: Vec<BigUint>,
}

impl<'a> Access<'a> {
    /// An access to a register that is no array.
    pub fn single(direction: Direction, register: &'a Register, value: BigUint) -> Self {
        let elements = Elements::all(register);
        Self { elements, shape: Shape::OneElement, direction, values: vec![value] }
    }

    /// The bytes of each element, in the order of the wire.
    pub fn bytes(&self) -> Vec<Vec<u8>> {
        self.values.iter().map(|value| self.elements.register.wire_bytes(value)).collect()
    }
}
