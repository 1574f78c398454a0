//! The HT16K33, as the `ht16k33` crate and Linux use it.
//!
//! `x` is the ROW pin and `y` the COM pin, which has two bytes of the display's RAM.

// A run for single chips uses only a part of this.
#![allow(dead_code)]

use fastrand::Rng;

use crate::test_led_board::{Lit, Model, bit, scan};

pub struct Ht16k33 {
    pointer: usize,
    ram: [u8; 16],
    // Each of these is the low half of its command byte.
    system: u8,
    display: u8,
    row_or_interrupt: u8,
    dimming: u8,
}

impl Ht16k33 {
    pub fn with_garbage(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        Self {
            pointer: 0,
            ram: std::array::from_fn(|_| random.u8(..)),
            system: random.u8(0..2),
            display: random.u8(0..8),
            row_or_interrupt: random.u8(0..4),
            dimming: random.u8(0..16),
        }
    }

    fn next_ram_byte(&mut self) -> &mut u8 {
        let address = self.pointer;
        self.pointer = (address + 1) % 16;
        &mut self.ram[address]
    }
}

impl Model for Ht16k33 {
    fn address(&self) -> u8 {
        0x70
    }

    fn write(&mut self, bytes: &[u8]) {
        let value = bytes[0] & 0x0F;
        match (bytes[0] & 0xF0, &bytes[1..]) {
            (0x00, data) => {
                self.pointer = value.into();
                for &byte in data {
                    *self.next_ram_byte() = byte;
                }
            }
            (0x20, []) => self.system = value,
            (0x80, []) => self.display = value,
            (0xA0, []) => self.row_or_interrupt = value,
            (0xE0, []) => self.dimming = value,
            _ => panic!("no such command: {bytes:02X?}"),
        }
    }

    fn read(&mut self) -> u8 {
        *self.next_ram_byte()
    }

    fn lit(&self) -> Vec<Lit> {
        let oscillator_runs = self.system & 1 == 1;
        let display_is_on = self.display & 1 == 1;
        if !oscillator_runs || !display_is_on {
            return Vec::new();
        }
        // The last ROW pin can be the interrupt output instead.
        let rows = if self.row_or_interrupt & 1 == 1 { 15 } else { 16 };
        scan(rows, 8, |x, y| bit(&self.ram, 16 * y + x).into())
    }

    fn settings(&self) -> Vec<u8> {
        vec![self.system, self.display, self.row_or_interrupt, self.dimming]
    }
}
