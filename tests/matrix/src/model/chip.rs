//! What one chip does with a write, and what its LEDs then show.

use is31fl3746a::Fault;

use super::map::{Cell, FC0, FC1, Kind, Size};

type Memory = [[u8; 256]; 10];

pub struct Chip {
    pub kind: Kind,
    pub memory: Memory,
    /// The memory at the last latch. No datasheet says that a reset clears it, so here it does not.
    latched: Memory,
    pub latches: usize,
    pub page: usize,
    pub unlocked: bool,
    /// The 3749's open or short result and its fault flags.
    pub result: u64,
    pub flags: u8,
    pub broken_leds: Vec<(Fault, usize, usize)>,
    pub test: Option<Test>,
    /// The 3728's datasheet does not say whether its latch works in shutdown.
    pub latch_needs_running: bool,
    /// The 3749's datasheet calls its test both one-off and continuous.
    pub test_is_one_off: bool,
}

/// An open or short test that is under way.
#[derive(Clone, Copy)]
pub struct Test {
    pub fault: Fault,
    pub line: usize,
    pub elapsed_ns: u64,
}

impl Chip {
    pub fn new(kind: Kind) -> Self {
        let mut chip = Self {
            kind,
            memory: [[0; 256]; 10],
            latched: [[0; 256]; 10],
            latches: 0,
            page: 0,
            unlocked: false,
            result: 0,
            flags: 0,
            broken_leds: Vec::new(),
            test: None,
            latch_needs_running: kind != Kind::Fl3728,
            test_is_one_off: false,
        };
        chip.reset();
        chip
    }

    fn reset(&mut self) {
        self.memory = [[0; 256]; 10];
        self.result = 0;
        self.flags = 0;
        self.test = None;
        match self.kind {
            Kind::Fl3728 => {}
            Kind::Fl3746 => {
                self.memory[1][0x52] = 0x33;
                self.page = 0;
            }
            Kind::Fl3761 => self.page = 2,
            Kind::Fl3749 => {
                self.memory[4..8].fill([0xFF; 256]);
                self.memory[FC0][..8].copy_from_slice(&0x003B_FFFF_FE02_u64.to_le_bytes());
                self.memory[FC1][..8].copy_from_slice(&0x8000_0000_0080_u64.to_le_bytes());
            }
        }
    }

    pub fn lose_power(&mut self) {
        *self = Self { broken_leds: std::mem::take(&mut self.broken_leds), ..Self::new(self.kind) };
    }

    /// Leaves the chip as some earlier program might have.
    pub fn scramble(&mut self, mut garbage: impl FnMut() -> u8) {
        self.memory.as_flattened_mut().fill_with(&mut garbage);
        self.latched.as_flattened_mut().fill_with(&mut garbage);
        self.page = usize::from(garbage() % 2);
        self.unlocked = garbage() & 1 == 1;
    }

    /// Bits of a register that is wider than a byte.
    pub fn bits(&self, register: usize, low: usize, count: usize) -> usize {
        let all = u64::from_le_bytes(self.memory[register][..8].try_into().unwrap());
        (all >> low & ((1 << count) - 1)) as usize
    }

    pub fn running(&self) -> bool {
        match self.kind {
            Kind::Fl3728 => self.memory[0][0x00] & 0x80 == 0,
            Kind::Fl3746 => self.memory[1][0x50] & 1 == 1,
            Kind::Fl3761 => self.memory[2][0xA0] & 1 == 1,
            Kind::Fl3749 => self.bits(FC0, 0, 1) == 0,
        }
    }

    pub fn size(&self) -> Size {
        self.kind.size(match self.kind {
            Kind::Fl3728 => usize::from(self.memory[0][0x00] & 3),
            Kind::Fl3746 => usize::from(self.memory[1][0x50] >> 4),
            Kind::Fl3761 => usize::from(self.memory[2][0xA0] >> 4),
            Kind::Fl3749 => self.bits(FC0, 6, 3),
        })
    }

    /// GCC of a sink, or the 3728's row current in milliamperes.
    pub fn current(&self, x: usize) -> u8 {
        match self.kind {
            Kind::Fl3728 => match self.memory[0][0x0D] & 0x0F {
                code @ ..8 => 40 + 5 * code,
                code => 5 * (code - 7),
            },
            Kind::Fl3746 => self.memory[1][0x51],
            Kind::Fl3761 => self.memory[2][0xA1],
            Kind::Fl3749 => self.bits(FC0, 9 + 8 * (x % 3), 8) as u8,
        }
    }

    pub fn scaling(&self, x: usize, y: usize) -> u8 {
        self.kind.scaling_cell(x, y).map_or(0xFF, |(page, at)| self.memory[page][at])
    }

    /// The duty cycle of an LED, or 0 if anything keeps it dark.
    pub fn shown(&self, x: usize, y: usize) -> u16 {
        let Size { width, lines } = self.size();
        let scanned = self.running() && x < width && lines.contains(&y);
        if !scanned || self.current(x) == 0 || self.scaling(x, y) == 0 {
            return 0;
        }
        match self.kind {
            // The equalizer shows the audio input, which may light any dot.
            Kind::Fl3728 if self.memory[0][0x0F] & 0x40 != 0 => return 1,
            Kind::Fl3749 if self.bits(FC1, 13, 1) == 1 => {
                return self.bits(FC1, 12, 1) as u16 * 0xFFFF;
            }
            _ => {}
        }
        let memory = if self.kind.has_latch() { &self.latched } else { &self.memory };
        let bits = self.kind.parts(x, y).map(|part| {
            (u16::from(memory[part.cell.0][part.cell.1]) >> part.in_byte & part.mask)
                << part.in_level
        });
        bits.sum()
    }

    fn latch(&mut self) {
        self.latches += 1;
        if self.running() || !self.latch_needs_running {
            self.latched = self.memory;
        }
    }

    /// A write to one of the chips that have byte addresses.
    pub fn write(&mut self, (page, at): Cell, byte: u8) {
        let before = self.memory[page][at];
        match (self.kind, page, at) {
            (Kind::Fl3728, _, 0x0C) => return self.latch(),
            (Kind::Fl3761, _, 0xFD) if byte == 0 => return self.latch(),
            (Kind::Fl3746, 1, 0x8F) | (Kind::Fl3761, 2, 0xDF) if byte == 0xAE => {
                return self.reset();
            }
            (Kind::Fl3746, 1, 0xE2) if self.memory[1][0xE0] & 1 == 0 => return,
            (Kind::Fl3728, _, 0x00..=0x0B | 0x0D | 0x0F)
            | (Kind::Fl3746, 0 | 1, 0x01..=0x48)
            | (Kind::Fl3746, 1, 0x50..=0x52 | 0x5F | 0x60 | 0xE0 | 0xE2)
            | (Kind::Fl3761, 0 | 1, 0x01..=0xFC)
            | (Kind::Fl3761, 2, 0x01..=0x9C | 0xA0..=0xA6) => self.memory[page][at] = byte,
            _ => panic!("a stray write of {byte:02X} to {at:02X} on page {page}"),
        }
        match (self.kind, page, at) {
            (Kind::Fl3746, 1, 0x50) if byte & 6 == 0 => self.test = None,
            (Kind::Fl3746, 1, 0x50) if before & 6 == 0 => self.start_test(),
            (Kind::Fl3761, 2, 0xA6) if byte & 0x80 == 0 => self.test = None,
            (Kind::Fl3761, 2, 0xA6) if before == 0 => self.start_test(),
            _ => {}
        }
    }

    /// A command of the 3749, other than a read.
    pub fn command(&mut self, command: u8, data: &[u8]) {
        match (command, data.len()) {
            (0x02 | 0x0E, 0) if !self.running() => {}
            (0x02, 0) => self.clear_faults(),
            (0x08, 0) => self.latch(),
            (0x0E, 0) => self.reset(),
            (0x60..=0x66, 48) | (0x40..=0x46, 24) | (0x20 | 0x22, 6) if command & 1 == 0 => {
                let was_testing = self.bits(FC1, 38, 1) == 1;
                let register = &mut self.memory[Self::register(command).unwrap()][..data.len()];
                register.copy_from_slice(data);
                register.reverse();
                if self.bits(FC1, 38, 1) == 0 {
                    self.test = None;
                } else if !was_testing {
                    self.start_test();
                }
            }
            _ => panic!("a stray command {command:02X} with {data:02X?}"),
        }
    }

    /// A one-off test loses its result for good. A continuous one finds it again in the next scan.
    fn clear_faults(&mut self) {
        self.result = 0;
        self.flags = 0;
        if self.test_is_one_off {
            self.test = None;
        } else if let Some(test) = &mut self.test {
            test.elapsed_ns = 0;
        }
    }

    /// The register that a command of the 3749 writes.
    fn register(command: u8) -> Option<usize> {
        let row = usize::from(command >> 1 & 3);
        match command {
            0x60..=0x66 => Some(row),
            0x40..=0x46 => Some(4 + row),
            0x20..=0x22 => Some(FC0 + row),
            _ => None,
        }
    }

    /// What the 3749 answers to a read command.
    pub fn answer(&self, command: u8) -> [u8; 6] {
        let bits = match command {
            0xA0 => self.bits(FC0, 0, 48) as u64,
            0xA2 => self.bits(FC1, 0, 48) as u64,
            0xB4 => self.result,
            0xDE => self.flags.into(),
            _ => panic!("a stray read {command:02X}"),
        };
        bits.to_be_bytes()[2..].try_into().unwrap()
    }
}
