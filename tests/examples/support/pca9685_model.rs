//! The PCA9685, as the `pwm-pca9685` crate and Linux use it.
//!
//! The rules of the restart bit are the datasheet's, as several drivers quote them. `x` is the
//! channel, and a level is the number of steps for which its output is high, up to 4095.

// A run for single chips uses only a part of this.
#![allow(dead_code)]

use fastrand::Rng;

use crate::test_led_board::{Lit, Model, scan};

const MODE1: usize = 0x00;
const RESTART: u8 = 0x80;
const EXTERNAL_CLOCK: u8 = 0x40;
const AUTO_INCREMENT: u8 = 0x20;
const SLEEP: u8 = 0x10;
const MODE2: usize = 0x01;
const FIRST_CHANNEL: usize = 0x06;
const LAST_CHANNEL_BYTE: usize = 0x45;
const ALL_CHANNELS: usize = 0xFA;
const PRESCALE: usize = 0xFE;

/// In a channel's on or off time, this bit overrides the count.
const FULL: u16 = 0x1000;
const OSCILLATOR_START_NS: u64 = 500_000;

pub struct Pca9685 {
    pointer: usize,
    registers: [u8; 256],
    /// The chip was put to sleep with a channel lit. Waking it does not light that channel again.
    needs_restart: bool,
    oscillator_ns_left: u64,
    /// A channel was written while the oscillator was starting, so its timing is undefined.
    pub was_hurried: bool,
}

impl Pca9685 {
    pub fn with_garbage(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut registers: [u8; 256] = std::array::from_fn(|_| random.u8(..));
        // No write turns the external clock off, so a board that has none never sets the bit.
        registers[MODE1] &= !(RESTART | EXTERNAL_CLOCK);
        let needs_restart = registers[MODE1] & SLEEP != 0 && random.bool();
        Self { pointer: 0, registers, needs_restart, oscillator_ns_left: 0, was_hurried: false }
    }

    pub fn after_power_on() -> Self {
        let mut chip = Self::with_garbage(0);
        chip.needs_restart = false;
        chip.registers[..FIRST_CHANNEL].copy_from_slice(&[0x11, 0x04, 0xE2, 0xE4, 0xE8, 0xE0]);
        for channel in chip.registers[FIRST_CHANNEL..=LAST_CHANNEL_BYTE].chunks_mut(4) {
            channel.copy_from_slice(&[0, 0, 0, 0x10]);
        }
        chip.registers[PRESCALE] = 0x1E;
        chip
    }

    pub fn prescale(&self) -> u8 {
        self.registers[PRESCALE]
    }

    fn is_asleep(&self) -> bool {
        self.registers[MODE1] & SLEEP != 0
    }

    fn level(&self, channel: usize) -> u16 {
        let bytes = &self.registers[FIRST_CHANNEL + 4 * channel..];
        let on = u16::from_le_bytes([bytes[0], bytes[1]]);
        let off = u16::from_le_bytes([bytes[2], bytes[3]]);
        if off & FULL != 0 {
            0
        } else if on & FULL != 0 {
            4095
        } else {
            off.wrapping_sub(on) % 4096
        }
    }

    fn store_mode1(&mut self, byte: u8) {
        let was_lit = !self.lit().is_empty();
        let was_asleep = self.is_asleep();
        self.registers[MODE1] = byte & !RESTART;
        if self.is_asleep() {
            self.needs_restart |= was_lit;
            self.oscillator_ns_left = 0;
        } else if was_asleep {
            self.oscillator_ns_left = OSCILLATOR_START_NS;
        } else if byte & RESTART != 0 && self.oscillator_ns_left == 0 {
            self.needs_restart = false;
        }
    }

    fn store_channel_byte(&mut self, address: usize, byte: u8) {
        self.registers[address] = byte;
        // The need for a restart arises at the end of a period, which can be after this write.
        if !self.is_asleep() {
            self.needs_restart = false;
        }
        self.was_hurried |= self.oscillator_ns_left > 0;
    }

    fn store(&mut self, byte: u8) {
        match self.pointer {
            MODE1 => self.store_mode1(byte),
            MODE2..FIRST_CHANNEL => self.registers[self.pointer] = byte,
            FIRST_CHANNEL..=LAST_CHANNEL_BYTE => self.store_channel_byte(self.pointer, byte),
            ALL_CHANNELS..PRESCALE => {
                let first = FIRST_CHANNEL + (self.pointer - ALL_CHANNELS);
                for channel in 0..16 {
                    self.store_channel_byte(first + 4 * channel, byte);
                }
            }
            PRESCALE if self.is_asleep() => self.registers[PRESCALE] = byte.max(3),
            PRESCALE => {}
            address => panic!("no register at {address:02X}"),
        }
    }

    fn step(&mut self) {
        if self.registers[MODE1] & AUTO_INCREMENT != 0 {
            let is_last = matches!(self.pointer, LAST_CHANNEL_BYTE | PRESCALE);
            self.pointer = if is_last { 0 } else { self.pointer + 1 };
        }
    }
}

impl Model for Pca9685 {
    fn address(&self) -> u8 {
        0x40
    }

    fn write(&mut self, bytes: &[u8]) {
        self.pointer = bytes[0].into();
        for &byte in &bytes[1..] {
            self.store(byte);
            self.step();
        }
    }

    fn read(&mut self) -> u8 {
        let mut byte = self.registers[self.pointer];
        if self.pointer == MODE1 && self.needs_restart {
            byte |= RESTART;
        }
        self.step();
        byte
    }

    fn pass_time(&mut self, ns: u64) {
        self.oscillator_ns_left = self.oscillator_ns_left.saturating_sub(ns);
    }

    fn lit(&self) -> Vec<Lit> {
        if self.is_asleep() || self.needs_restart {
            return Vec::new();
        }
        scan(16, 1, |channel, _| self.level(channel))
    }

    fn settings(&self) -> Vec<u8> {
        vec![self.registers[MODE1], self.registers[MODE2], self.prescale(), self.was_hurried.into()]
    }
}
