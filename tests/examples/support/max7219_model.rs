//! A chain of MAX7219, as the `max7219` crate uses it.
//!
//! `y` is the digit. `x` is the bit of its register, plus 8 for each chip nearer to the controller.

// A run for single chips uses only a part of this.
#![allow(dead_code)]

use fastrand::Rng;

use crate::test_led_board::{Lit, Model, scan};

const FIRST_DIGIT: usize = 0x1;
const DECODE_MODE: usize = 0x9;
const INTENSITY: usize = 0xA;
const SCAN_LIMIT: usize = 0xB;
const POWER: usize = 0xC;
const DISPLAY_TEST: usize = 0xF;

/// The segments of a decoded digit: 0 to 9, a dash, E, H, L, P and a blank.
const FONT: [u8; 16] = [
    0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70, 0x7F, 0x7B, 0x01, 0x4F, 0x37, 0x0E, 0x67, 0x00,
];

struct Chip {
    shift_register: u16,
    registers: [u8; 16],
}

impl Chip {
    /// The lowest intensity is still lit, so it has no part in this.
    fn segments(&self, digit: usize) -> u8 {
        if self.registers[DISPLAY_TEST] & 1 == 1 {
            return 0xFF;
        }
        let last_digit = usize::from(self.registers[SCAN_LIMIT] & 7);
        if self.registers[POWER] & 1 == 0 || digit > last_digit {
            return 0;
        }
        let data = self.registers[FIRST_DIGIT + digit];
        let is_decoded = self.registers[DECODE_MODE] >> digit & 1 == 1;
        if is_decoded { data & 0x80 | FONT[usize::from(data & 0x0F)] } else { data }
    }
}

pub struct Max7219Chain(Vec<Chip>);

impl Max7219Chain {
    pub fn with_garbage(chips: usize, seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let new_chip = |_| Chip {
            shift_register: random.u16(..),
            registers: std::array::from_fn(|_| random.u8(..)),
        };
        Self((0..chips).map(new_chip).collect())
    }
}

impl Model for Max7219Chain {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let mut incoming = byte;
            for chip in &mut self.0 {
                let [outgoing, staying] = chip.shift_register.to_be_bytes();
                chip.shift_register = u16::from_be_bytes([staying, incoming]);
                incoming = outgoing;
            }
        }
        // When chip select rises, each chip acts on whatever it holds. Address 0 does nothing.
        for chip in &mut self.0 {
            let [address, data] = chip.shift_register.to_be_bytes();
            chip.registers[usize::from(address & 0x0F)] = data;
        }
    }

    fn lit(&self) -> Vec<Lit> {
        scan(8 * self.0.len(), 8, |x, y| (self.0[x / 8].segments(y) >> (x % 8) & 1).into())
    }

    fn settings(&self) -> Vec<u8> {
        let mut settings = Vec::new();
        for chip in &self.0 {
            for address in [DECODE_MODE, INTENSITY, SCAN_LIMIT, POWER, DISPLAY_TEST] {
                settings.push(chip.registers[address]);
            }
        }
        settings
    }
}
