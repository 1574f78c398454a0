//! The open and short test. Its results come only after one whole scan of the matrix.

use is31fl3746a::Fault;

use super::chip::{Chip, Test};
use super::map::{FC0, FC1, Kind};

impl Chip {
    /// Starts the test that the trigger asks for. Call it when the trigger leaves "off".
    pub fn start_test(&mut self) {
        let (is_short, line) = match self.kind {
            Kind::Fl3728 => unreachable!("the 3728 has no test"),
            Kind::Fl3746 => (self.memory[1][0x50] & 6 == 4, 0),
            Kind::Fl3761 => (self.memory[2][0xA6] & 0x40 != 0, self.memory[2][0xA6] & 0x0F),
            Kind::Fl3749 => (self.bits(FC1, 37, 1) == 0, self.bits(FC1, 35, 2) as u8),
        };
        let fault = if is_short { Fault::Short } else { Fault::Open };
        self.test = Some(Test { fault, line: line.into(), elapsed_ns: 0 });
    }

    pub fn wait(&mut self, ns: u32) {
        let Some(test) = &mut self.test else { return };
        test.elapsed_ns += u64::from(ns);
        let test = *test;
        if test.elapsed_ns >= self.scan_ns() {
            self.store_results(test);
        }
    }

    /// The time for all lines: one PWM period each.
    fn scan_ns(&self) -> u64 {
        let pwm_hertz = match self.kind {
            Kind::Fl3728 => unreachable!("the 3728 has no test"),
            // PF, in Table 16.
            Kind::Fl3746 => {
                let code = usize::from(self.memory[1][0xE2] >> 5);
                [29_000, 14_500, 7250, 3630, 1810, 906, 453, 29_000][code]
            }
            // Table 12: by PWMM, halved for each step of PFS, and divided by three with LFM.
            Kind::Fl3761 => {
                let mode = usize::from(self.memory[2][0xA0] >> 2 & 3);
                let clock = self.memory[2][0xA4];
                let hertz = [312_000, 92_000, 92_000, 6000][mode] >> (clock & 7);
                if clock & 0x20 != 0 { hertz / 3 } else { hertz }
            }
            // OSC over the clocks of a period, with all of its dithering.
            Kind::Fl3749 => {
                let kilohertz = [16_000, 32_000, 8000, 250, 12_000, 24_000, 6000, 190];
                let clocks = [65_536, 65_536, 4096, 256];
                1000 * kilohertz[self.bits(FC0, 3, 3)] / clocks[self.bits(FC0, 1, 2)]
            }
        };
        let lines = self.kind.grid().1 as u64;
        lines * 1_000_000_000 / pwm_hertz
    }

    fn store_results(&mut self, test: Test) {
        match self.kind {
            Kind::Fl3728 => unreachable!("the 3728 has no test"),
            Kind::Fl3746 => {
                assert_eq!(self.memory[1][0x52], 0, "a test needs the pulls off");
                for y in 0..4 {
                    let sinks = self.broken_sinks(test.fault, y, 0x0F);
                    for n in 0..3 {
                        self.memory[1][0x53 + 3 * y + n] = (sinks >> (6 * n)) as u8 & 0x3F;
                    }
                }
            }
            Kind::Fl3761 => {
                // Only bit 0 of ABh is a result.
                let sinks = self.broken_sinks(test.fault, test.line, 0x10) | 0xFE << 32;
                self.memory[2][0xA7..=0xAB].copy_from_slice(&sinks.to_le_bytes()[..5]);
            }
            Kind::Fl3749 => {
                assert_eq!(self.bits(FC1, 14, 3) + self.bits(FC1, 20, 8), 0, "pulls must float");
                // Results and flags pile up until they are cleared.
                self.result |= self.broken_sinks(test.fault, test.line, 0x0F);
                if self.result != 0 {
                    self.flags |= if test.fault == Fault::Open { 0x04 } else { 0x08 };
                }
            }
        }
    }

    /// One bit for each broken LED of a line. A line that is not scanned has no valid result.
    fn broken_sinks(&self, fault: Fault, y: usize, current: u8) -> u64 {
        if !self.size().lines.contains(&y) {
            return u64::MAX;
        }
        let mut sinks = 0;
        for x in 0..self.kind.grid().0 {
            assert_eq!(self.current(x), current, "a test's current");
            assert_eq!(self.scaling(x, y), 0xFF, "a test's scaling");
            assert!(self.shown(x, y) > self.kind.max_level() / 2, "a test needs the LED lit");
            sinks |= u64::from(self.broken_leds.contains(&(fault, x, y))) << x;
        }
        sinks
    }
}
