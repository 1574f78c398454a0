//! Finds the bits of each dot of a matrix.

use super::super::state::value::{self, Byte};
use super::super::table::{BitRange, Dots, Matrix};

pub struct Dot {
    /// The index of the element that holds it.
    pub element: usize,
    /// The most significant first.
    pub parts: Vec<BitRange>,
}

impl Dot {
    /// The dot's number within the value of its element.
    pub fn number(&self, value: &[Byte]) -> Option<u16> {
        let mut number = 0;
        for part in &self.parts {
            number = (number << part.width) | value::code(value, part.lsb, part.width)?;
        }
        Some(number as u16)
    }
}

/// The levels, the scaling or the test results of a whole matrix.
pub struct Plane {
    pub register: usize,
    /// Line after line.
    pub dots: Vec<Dot>,
}

impl Plane {
    pub fn new(matrix: &Matrix, dots: &Dots, register: usize) -> Self {
        let slots = slots_of_one_element(dots);
        let dot = |slot: usize| Dot {
            element: slot / slots.len(),
            parts: slots[slot % slots.len()].clone(),
        };
        Self { register, dots: slot_of_each_dot(matrix, dots).into_iter().map(dot).collect() }
    }
}

fn slots_of_one_element(dots: &Dots) -> Vec<Vec<BitRange>> {
    let mut slots = Vec::new();
    for run in &dots.slots {
        for index in 0..run.count {
            let moved = |bits: &BitRange| BitRange { lsb: bits.lsb + index * run.stride, ..*bits };
            slots.push(run.first.iter().map(moved).collect());
        }
    }
    slots
}

fn slot_of_each_dot(matrix: &Matrix, dots: &Dots) -> Vec<usize> {
    let mut slots = vec![0; matrix.width * matrix.height];
    for piece in &dots.pieces {
        for (down, y) in (0..).zip(piece.y.clone()) {
            for (across, x) in (0..).zip(piece.x.clone()) {
                let slot = piece.first_slot + across * piece.x_step + down * piece.y_step;
                slots[y * matrix.width + x] = slot as usize;
            }
        }
    }
    slots
}
