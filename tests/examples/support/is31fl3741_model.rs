//! The IS31FL3741, as the `is31fl3741` crate and QMK use it.
//!
//! `x` is the CS pin and `y` the SW pin.

// A run for single chips uses only a part of this.
#![allow(dead_code)]

use fastrand::Rng;

use crate::test_led_board::{Lit, Model, scan};

const ID: usize = 0xFC;
const PAGE: u8 = 0xFD;
const LOCK: u8 = 0xFE;
const INTERRUPT_MASK: u8 = 0xF0;

/// PWM values and scalings each fill one page and go on in the next.
const FIRST_PAGE_BYTES: usize = 180;
const LEDS: usize = 351;
const FUNCTION_PAGE: u8 = 4;

const CONFIGURATION: usize = 0x00;
const GLOBAL_CURRENT: usize = 0x01;
const PULL: usize = 0x02;
const PWM_FREQUENCY: usize = 0x36;
const RESET: usize = 0x3F;

pub struct Is31fl3741 {
    page: u8,
    is_unlocked: bool,
    pointer: usize,
    pwm: [u8; LEDS],
    scaling: [u8; LEDS],
    function: [u8; 0x37],
}

/// Where an LED is among the PWM values. The first 30 CS pins of all lines precede the other 9.
pub fn led_index(x: usize, y: usize) -> usize {
    if x < 30 { 30 * y + x } else { 270 + 9 * y + (x - 30) }
}

impl Is31fl3741 {
    pub fn with_garbage(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        Self {
            page: random.u8(0..5),
            is_unlocked: false,
            pointer: 0,
            pwm: std::array::from_fn(|_| random.u8(..)),
            scaling: std::array::from_fn(|_| random.u8(..)),
            function: std::array::from_fn(|_| random.u8(..)),
        }
    }

    fn store(&mut self, byte: u8) {
        match (self.page, self.pointer) {
            (0, address) => self.pwm[..FIRST_PAGE_BYTES][address] = byte,
            (1, address) => self.pwm[FIRST_PAGE_BYTES..][address] = byte,
            (2, address) => self.scaling[..FIRST_PAGE_BYTES][address] = byte,
            (3, address) => self.scaling[FIRST_PAGE_BYTES..][address] = byte,
            (FUNCTION_PAGE, CONFIGURATION | GLOBAL_CURRENT | PULL | PWM_FREQUENCY) => {
                self.function[self.pointer] = byte;
            }
            (FUNCTION_PAGE, RESET) if byte == 0xAE => {
                self.page = 0;
                self.pwm.fill(0);
                self.scaling.fill(0);
                self.function.fill(0);
            }
            (page, address) => panic!("no register at {address:02X} of page {page}"),
        }
        self.pointer += 1;
    }
}

impl Model for Is31fl3741 {
    fn address(&self) -> u8 {
        0x30
    }

    fn write(&mut self, bytes: &[u8]) {
        match *bytes {
            [LOCK, key] => self.is_unlocked = key == 0xC5,
            [PAGE, page] => {
                if std::mem::take(&mut self.is_unlocked) {
                    self.page = page;
                }
            }
            [INTERRUPT_MASK, _] => {}
            _ => {
                self.pointer = bytes[0].into();
                for &byte in &bytes[1..] {
                    self.store(byte);
                }
            }
        }
    }

    fn read(&mut self) -> u8 {
        match (self.page, self.pointer) {
            (_, ID) => self.address() << 1,
            (FUNCTION_PAGE, address) => self.function[address],
            (page, _) => panic!("no driver reads page {page}"),
        }
    }

    fn lit(&self) -> Vec<Lit> {
        let configuration = self.function[CONFIGURATION];
        if configuration & 1 == 0 || self.function[GLOBAL_CURRENT] == 0 {
            return Vec::new();
        }
        let scanned_lines = 9_usize.saturating_sub((configuration >> 4).into());
        scan(39, scanned_lines, |x, y| {
            let led = led_index(x, y);
            if self.scaling[led] == 0 { 0 } else { self.pwm[led].into() }
        })
    }

    fn settings(&self) -> Vec<u8> {
        let addresses = [CONFIGURATION, GLOBAL_CURRENT, PULL, PWM_FREQUENCY];
        let mut settings = addresses.map(|address| self.function[address]).to_vec();
        settings.extend(self.scaling);
        settings
    }
}
