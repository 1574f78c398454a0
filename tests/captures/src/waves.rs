//! Waveforms from short scripts, as the specifications of I2C and SPI draw them.

use std::ops::Range;

/// One sample lasts a microsecond. Bit `n` of it is channel `n`, and bit `n + 4` says that
/// the capture does not know that channel.
#[derive(Clone)]
pub struct Wave {
    pub channels: Vec<&'static str>,
    pub samples: Vec<u8>,
}

/// One word of a script.
#[derive(Clone, Copy)]
pub enum Step {
    /// `[`: a start, a restart, or a chip select that falls.
    Begin,
    /// `]`: a stop, a chip select that rises, or a latch pulse.
    End,
    /// `60w` or `60r`. A `!` after it means no acknowledge.
    Address { address: u8, is_read: bool, acknowledged: bool },
    /// `C5`, `C5!` with no acknowledge, or `C5/0E` with the byte on MISO.
    Data { byte: u8, miso: u8, acknowledged: bool },
    /// `+`: one clock.
    Bit,
    /// `~`: a gap in the capture.
    Gap,
    /// `x0C`: from here on, these channels are unknown.
    Hide(u8),
    /// `250us`
    Pause(usize),
}

pub fn steps(script: &str) -> Vec<Step> {
    script.replace('[', " [ ").replace(']', " ] ").split_whitespace().map(step).collect()
}

fn step(word: &str) -> Step {
    let hex = |digits: &str| u8::from_str_radix(digits, 16).unwrap();
    let acknowledged = !word.ends_with('!');
    let word = word.trim_end_matches('!');
    match word {
        "[" => Step::Begin,
        "]" => Step::End,
        "+" => Step::Bit,
        "~" => Step::Gap,
        _ if word.starts_with('x') => Step::Hide(hex(&word[1..])),
        _ if word.ends_with("us") => Step::Pause(word.trim_end_matches("us").parse().unwrap()),
        _ if word.ends_with(['r', 'w']) => {
            Step::Address { address: hex(&word[..2]), is_read: word.ends_with('r'), acknowledged }
        }
        _ => {
            let (byte, miso) = word.split_once('/').unwrap_or((word, "00"));
            Step::Data { byte: hex(byte), miso: hex(miso), acknowledged }
        }
    }
}

/// When SDA takes its next level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SdaChanges {
    WhileLow,
    AsSclFalls,
    AsSclRises,
}

pub const ALL_CHANNELS: u8 = 0x0F;

pub const SCL: u8 = 1;
pub const SDA: u8 = 2;

pub const CLOCK: u8 = 1;
const MOSI: u8 = 2;
const MISO: u8 = 4;
pub const DELIMITER: u8 = 8;

impl Wave {
    pub fn i2c(script: &str) -> Self {
        Self::i2c_with(SdaChanges::WhileLow, script)
    }

    pub fn i2c_with(changes: SdaChanges, script: &str) -> Self {
        let mut wave = Self { channels: vec!["SCL", "SDA"], samples: vec![SCL | SDA; 5] };
        let mut is_open = false;
        let mut hidden = 0;
        for step in steps(script) {
            let first = wave.samples.len();
            match step {
                Step::Begin => {
                    if is_open {
                        wave.i2c_bit(changes, true);
                    }
                    wave.set(SDA, false);
                    is_open = true;
                }
                Step::End => {
                    wave.i2c_bit(changes, false);
                    wave.set(SDA, true);
                    is_open = false;
                }
                Step::Address { address, is_read, acknowledged } => {
                    wave.i2c_byte(changes, address << 1 | u8::from(is_read), acknowledged);
                }
                Step::Data { byte, acknowledged, .. } => wave.i2c_byte(changes, byte, acknowledged),
                Step::Bit => wave.i2c_bit(changes, true),
                Step::Gap => wave.gap(),
                Step::Hide(channels) => hidden = channels,
                Step::Pause(microseconds) => wave.hold(microseconds),
            }
            wave.hide(first..wave.samples.len(), hidden);
        }
        wave.hold(5);
        wave
    }

    fn i2c_byte(&mut self, changes: SdaChanges, byte: u8, acknowledged: bool) {
        for bit in (0..8).rev() {
            self.i2c_bit(changes, byte >> bit & 1 == 1);
        }
        self.i2c_bit(changes, !acknowledged);
    }

    fn i2c_bit(&mut self, changes: SdaChanges, high: bool) {
        let old = self.last() & SDA;
        let new = if high { SDA } else { 0 };
        self.samples.extend(match changes {
            SdaChanges::WhileLow => [old, new, new | SCL],
            SdaChanges::AsSclFalls => [new, new, new | SCL],
            SdaChanges::AsSclRises => [old, old, new | SCL],
        });
    }

    pub fn spi(mode: u8, script: &str) -> Self {
        let idle_clock = if mode >= 2 { CLOCK } else { 0 };
        let channels = vec!["CLK", "MOSI", "MISO", "CS#"];
        let mut wave = Self { channels, samples: vec![DELIMITER | idle_clock; 5] };
        let mut hidden = 0;
        for step in steps(script) {
            let first = wave.samples.len();
            match step {
                Step::Begin => wave.set(DELIMITER, false),
                Step::End => wave.set(DELIMITER, true),
                Step::Hide(channels) => hidden = channels,
                other => wave.serial_step(mode, other),
            }
            wave.hide(first..wave.samples.len(), hidden);
        }
        wave.hold(5);
        wave
    }

    pub fn vsb(script: &str) -> Self {
        let mut wave = Self { channels: vec!["CLK", "SDI", "SDO", "LAT"], samples: vec![0; 5] };
        for step in steps(script) {
            match step {
                Step::Begin => {}
                Step::End => {
                    wave.set(DELIMITER, true);
                    wave.set(DELIMITER, false);
                }
                other => wave.serial_step(0, other),
            }
        }
        wave.hold(5);
        wave
    }

    fn serial_step(&mut self, mode: u8, step: Step) {
        match step {
            Step::Data { byte, miso, .. } => {
                for bit in (0..8).rev() {
                    self.serial_bit(mode, (byte >> bit & 1) * MOSI + (miso >> bit & 1) * MISO);
                }
            }
            Step::Bit => self.serial_bit(mode, 0),
            Step::Gap => self.gap(),
            Step::Pause(microseconds) => self.hold(microseconds),
            _ => panic!("this bus has no such step"),
        }
    }

    /// The data lines are inverted at the edge that must not be sampled.
    fn serial_bit(&mut self, mode: u8, data: u8) {
        let idle = self.last() & (CLOCK | DELIMITER);
        let active = idle ^ CLOCK;
        let wrong = data ^ (MOSI | MISO);
        let first = if mode & 1 == 0 { data } else { wrong };
        let second = if mode & 1 == 0 { wrong } else { data };
        self.samples.extend([idle | first, active | first, active | second, idle | second]);
    }

    fn last(&self) -> u8 {
        self.samples[self.samples.len() - 1] & ALL_CHANNELS
    }

    fn gap(&mut self) {
        let first = self.samples.len();
        self.hold(4);
        self.hide(first..first + 3, ALL_CHANNELS);
    }

    pub fn hide(&mut self, samples: Range<usize>, channels: u8) {
        for sample in &mut self.samples[samples] {
            *sample |= channels << 4;
        }
    }

    fn set(&mut self, pin: u8, high: bool) {
        self.samples.push(if high { self.last() | pin } else { self.last() & !pin });
    }

    fn hold(&mut self, samples: usize) {
        self.samples.resize(self.samples.len() + samples, self.last());
    }

    pub fn named(self, channels: &[&'static str]) -> Self {
        Self { channels: channels.to_vec(), ..self }
    }

    /// As if the capture had begun this many samples later.
    pub fn without_first(mut self, samples: usize) -> Self {
        self.samples.drain(..samples);
        self
    }
}
