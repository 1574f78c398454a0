//! The IS31FL3731, as the `is31fl3731` crate and the drivers of QMK and Adafruit use it.
//!
//! `x` is the place in a row of 16 PWM registers, and `y` the row.

// A run for single chips uses only a part of this.
#![allow(dead_code)]

use fastrand::Rng;

use crate::test_led_board::{Lit, Model, bit, scan};

const BANK: u8 = 0xFD;
const FUNCTION_BANK: usize = 0x0B;

const FIRST_PWM: usize = 0x24;
const FRAME_BYTES: usize = 0xB4;

const MODE: usize = 0x00;
const SHOWN_FRAME: usize = 0x01;
const BLINK: usize = 0x05;
const AUDIO_SYNC: usize = 0x06;
const BREATH: usize = 0x09;
const SHUTDOWN: usize = 0x0A;

pub struct Is31fl3731 {
    bank: usize,
    /// Each has an enable bit for every LED, then a blink bit, then a PWM byte.
    frames: [[u8; FRAME_BYTES]; 8],
    function: [u8; 0x0D],
}

impl Is31fl3731 {
    pub fn with_garbage(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        Self {
            bank: random.usize(0..8),
            frames: std::array::from_fn(|_| std::array::from_fn(|_| random.u8(..))),
            function: std::array::from_fn(|_| random.u8(..)),
        }
    }

    pub fn shown_frame(&self) -> usize {
        // The modes that play frames by themselves start from the one in their own register.
        let is_picture_mode = self.function[MODE] & 0x18 == 0;
        let register = if is_picture_mode { SHOWN_FRAME } else { MODE };
        usize::from(self.function[register] & 7)
    }
}

impl Model for Is31fl3731 {
    fn address(&self) -> u8 {
        0x74
    }

    fn write(&mut self, bytes: &[u8]) {
        if let [BANK, bank] = bytes {
            self.bank = usize::from(*bank);
            return;
        }
        for (address, &byte) in (usize::from(bytes[0])..).zip(&bytes[1..]) {
            match self.bank {
                FUNCTION_BANK => self.function[address] = byte,
                frame => self.frames[frame][address] = byte,
            }
        }
    }

    fn lit(&self) -> Vec<Lit> {
        if self.function[SHUTDOWN] & 1 == 0 {
            return Vec::new();
        }
        let frame = &self.frames[self.shown_frame()];
        scan(16, 9, |x, y| {
            let led = 16 * y + x;
            if bit(frame, led) { frame[FIRST_PWM + led].into() } else { 0 }
        })
    }

    fn settings(&self) -> Vec<u8> {
        [MODE, BLINK, AUDIO_SYNC, BREATH, SHUTDOWN].map(|address| self.function[address]).to_vec()
    }
}
