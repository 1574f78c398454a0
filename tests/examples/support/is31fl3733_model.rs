//! The IS31FL3733, as the `is31fl3733` crate and QMK use it.
//!
//! The test for bad LEDs follows the C drivers that have one. `x` is the CS pin and `y` the SW pin.

// A run for single chips uses only a part of this.
#![allow(dead_code)]

use fastrand::Rng;

use crate::test_led_board::{Lit, Model, bit, scan};

const PAGE: u8 = 0xFD;
const LOCK: u8 = 0xFE;
const INTERRUPT_MASK: u8 = 0xF0;

const CONTROL_PAGE: usize = 0;
const PWM_PAGE: usize = 1;
const BREATH_PAGE: usize = 2;
const FUNCTION_PAGE: usize = 3;
const WRITABLE_BYTES: [usize; 4] = [0x18, 0xC0, 0xC0, 0x11];

const OPEN_RESULTS: usize = 0x18;
const SHORT_RESULTS: usize = 0x30;

const CONFIGURATION: usize = 0x00;
const RUNNING: u8 = 0x01;
const DETECT: u8 = 0x04;
const GLOBAL_CURRENT: usize = 0x01;
const PULL_UP: usize = 0x0F;
const PULL_DOWN: usize = 0x10;
const RESET: usize = 0x11;

/// Two scans of the matrix.
const DETECTION_NS: u64 = 3_264_000;

pub struct Is31fl3733 {
    page: usize,
    is_unlocked: bool,
    pointer: usize,
    pages: [[u8; 0xC0]; 4],
    detection_ns_left: Option<u64>,
    pub open_leds: Vec<(usize, usize)>,
    pub shorted_leds: Vec<(usize, usize)>,
}

impl Is31fl3733 {
    pub fn with_garbage(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        Self {
            page: random.usize(0..4),
            is_unlocked: false,
            pointer: 0,
            pages: std::array::from_fn(|_| std::array::from_fn(|_| random.u8(..))),
            detection_ns_left: None,
            open_leds: Vec::new(),
            shorted_leds: Vec::new(),
        }
    }

    fn is_running(&self) -> bool {
        self.pages[FUNCTION_PAGE][CONFIGURATION] & RUNNING != 0
    }

    fn store(&mut self, byte: u8) {
        assert!(self.pointer < WRITABLE_BYTES[self.page], "no register at {:02X}", self.pointer);
        let old = std::mem::replace(&mut self.pages[self.page][self.pointer], byte);
        let is_configuration = self.page == FUNCTION_PAGE && self.pointer == CONFIGURATION;
        // A test runs once, when its bit rises.
        if is_configuration && old & DETECT == 0 && byte & DETECT != 0 {
            self.detection_ns_left = Some(DETECTION_NS);
        }
        self.pointer += 1;
    }

    /// An LED that is not driven keeps its old result, and so do all at the wrong current.
    fn store_results(&mut self) {
        if self.pages[FUNCTION_PAGE][GLOBAL_CURRENT] != 0x01 {
            return;
        }
        for (x, y, _) in self.lit() {
            let byte = 2 * y + x / 8;
            let mask = 1 << (x % 8);
            let results = &mut self.pages[CONTROL_PAGE];
            results[OPEN_RESULTS + byte] &= !mask;
            results[SHORT_RESULTS + byte] &= !mask;
            if self.open_leds.contains(&(x, y)) {
                results[OPEN_RESULTS + byte] |= mask;
            }
            if self.shorted_leds.contains(&(x, y)) {
                results[SHORT_RESULTS + byte] |= mask;
            }
        }
    }
}

impl Model for Is31fl3733 {
    fn address(&self) -> u8 {
        0x50
    }

    fn write(&mut self, bytes: &[u8]) {
        match *bytes {
            [LOCK, key] => self.is_unlocked = key == 0xC5,
            [PAGE, page] => {
                if std::mem::take(&mut self.is_unlocked) {
                    self.page = page.into();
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
        if self.page == FUNCTION_PAGE && self.pointer == RESET {
            // The page stays: the public crate goes on to write the configuration.
            self.pages = [[0; 0xC0]; 4];
            return 0;
        }
        let is_result = self.page == CONTROL_PAGE && (OPEN_RESULTS..0x48).contains(&self.pointer);
        assert!(is_result, "{:02X} of page {} cannot be read", self.pointer, self.page);
        self.pointer += 1;
        self.pages[CONTROL_PAGE][self.pointer - 1]
    }

    fn pass_time(&mut self, ns: u64) {
        match self.detection_ns_left.take() {
            Some(left) if left > ns => self.detection_ns_left = Some(left - ns),
            Some(_) => self.store_results(),
            None => {}
        }
    }

    fn lit(&self) -> Vec<Lit> {
        if !self.is_running() || self.pages[FUNCTION_PAGE][GLOBAL_CURRENT] == 0 {
            return Vec::new();
        }
        scan(16, 12, |x, y| {
            let led = 16 * y + x;
            if bit(&self.pages[CONTROL_PAGE], led) { self.pages[PWM_PAGE][led].into() } else { 0 }
        })
    }

    fn settings(&self) -> Vec<u8> {
        let function = &self.pages[FUNCTION_PAGE];
        let breathing_leds = self.pages[BREATH_PAGE].iter().filter(|&&mode| mode & 3 != 0).count();
        vec![
            function[CONFIGURATION],
            function[GLOBAL_CURRENT],
            function[PULL_UP],
            function[PULL_DOWN],
            breathing_leds as u8,
        ]
    }
}
