//! Random noise, cut bytes and gaps lose no good transfer, and invent no value.
//!
//! `REGSMITH_SCALE=20` runs more seeds.

use std::ops::Range;

use fastrand::Rng;

use crate::report::{Report, decode, memory_chip};
use crate::waves::{ALL_CHANNELS, SDA, Wave};

#[derive(Clone, Copy, Debug)]
enum Bus {
    I2c,
    Spi(u8),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Format {
    Session,
    Vcd,
    RawCsv,
}

/// A write or a read of one cell of the memory chip.
#[derive(Clone, Copy)]
struct Access {
    is_read: bool,
    cell: u8,
    value: u8,
}

impl Access {
    fn random(random: &mut Rng, cell: u8) -> Self {
        Self { is_read: random.bool(), cell, value: random.u8(..) }
    }

    fn meaning(self) -> String {
        let Self { is_read, cell, value } = self;
        if is_read {
            format!("read cell[{cell}]: {{ value: {value:#04X} }}")
        } else {
            format!("cell[{cell}] = {{ value: {value:#04X} }}")
        }
    }

    fn wave(self, bus: Bus) -> Wave {
        let Self { is_read, cell, value } = self;
        bus.wave(&match (bus, is_read) {
            (Bus::I2c, false) => format!("[48w {cell:02X} {value:02X}]"),
            (Bus::I2c, true) => format!("[48w {cell:02X} [48r {value:02X}!]"),
            (Bus::Spi(_), false) => format!("[{cell:02X} {value:02X}]"),
            (Bus::Spi(_), true) => format!("[{:02X} 00/{value:02X}]", cell | 0x80),
        })
    }
}

impl Bus {
    fn wave(self, script: &str) -> Wave {
        match self {
            Self::I2c => Wave::i2c(script),
            Self::Spi(mode) => Wave::spi(mode, script),
        }
    }

    fn decode(self, wave: &Wave, format: Format, chip: &regsmith::Chip) -> Report {
        let capture = match format {
            Format::Session => wave.session(),
            Format::Vcd => wave.vcd().into_bytes(),
            Format::RawCsv => wave.raw_csv().into_bytes(),
        };
        match self {
            Self::I2c => decode(chip, capture, ""),
            Self::Spi(mode) => decode(chip, capture, &format!("--spi-mode {mode}")),
        }
    }
}

/// Each seed, with I2C and with SPI in one of its modes.
fn cases(count: u64) -> impl Iterator<Item = (u64, Bus)> {
    let scale = std::env::var("REGSMITH_SCALE").map_or(1, |text| text.parse().unwrap());
    (0..count * scale).flat_map(|seed| [(seed, Bus::I2c), (seed, Bus::Spi(seed as u8 % 4))])
}

fn stretch(random: &mut Rng, wave: &Wave, longest: usize) -> Range<usize> {
    let start = random.usize(..wave.samples.len());
    start..wave.samples.len().min(start + random.usize(1..longest))
}

/// The samples of noise, or of a transfer that is cut, has a glitch, or is partly unknown.
fn disturbance(random: &mut Rng, bus: Bus, format: Format) -> Vec<u8> {
    let cell = random.u8(32..64);
    let mut wave = Access::random(random, cell).wave(bus);
    let samples = stretch(random, &wave, 60);
    match random.u8(..6) {
        0 => wave.samples.fill_with(|| random.u8(..=ALL_CHANNELS)),
        1 => wave.samples.truncate(samples.start),
        2 => _ = wave.samples.drain(..samples.start),
        3 => wave.samples[samples.start] ^= random.u8(1..=ALL_CHANNELS),
        // A session cannot say that a level is unknown, so there the samples are just missing.
        _ if format == Format::Session => _ = wave.samples.drain(samples),
        4 => wave.hide(samples, ALL_CHANNELS),
        _ => wave.hide(samples, random.u8(1..=ALL_CHANNELS)),
    }
    if matches!(bus, Bus::I2c) && random.bool() {
        // The bus comes to rest with no stop.
        wave.samples.extend([0, SDA]);
    }
    wave.samples
}

#[test]
fn every_good_transfer_is_found_whatever_came_before_it() {
    let chip = memory_chip();
    for (seed, bus) in cases(8) {
        for format in [Format::Session, Format::Vcd, Format::RawCsv] {
            let random = &mut Rng::with_seed(seed);
            let accesses: Vec<Access> = (0..32).map(|cell| Access::random(random, cell)).collect();
            let mut wave = bus.wave("");
            for access in &accesses {
                for _ in 0..random.usize(1..3) {
                    wave.samples.extend(disturbance(random, bus, format));
                }
                wave.samples.extend(access.wave(bus).samples);
            }

            let report = bus.decode(&wave, format, &chip);
            let mut meanings = report.column("text").into_iter();
            for meaning in accesses.iter().map(|access| access.meaning()) {
                let is_found = meanings.any(|text| text.contains(&meaning));
                assert!(
                    is_found,
                    "seed {seed}, {bus:?}, {format:?}: no {meaning}\n{}",
                    report.text
                );
            }
        }
    }
}

#[test]
fn what_is_shown_is_true_whichever_levels_are_unknown() {
    let chip = memory_chip();
    for (seed, bus) in cases(60) {
        let random = &mut Rng::with_seed(seed);
        let mut cells = [0; 4];
        let mut true_meanings = Vec::new();
        let mut wave = bus.wave("");
        for _ in 0..10 {
            let cell = random.u8(..4);
            let mut access = Access::random(random, cell);
            if access.is_read {
                access.value = cells[usize::from(cell)];
            }
            cells[usize::from(cell)] = access.value;
            true_meanings.push(access.meaning());
            wave.samples.extend(access.wave(bus).samples);
        }
        let samples = stretch(random, &wave, [10, 60, 400][seed as usize % 3]);
        let channels = random.u8(1..1 << wave.channels.len());
        wave.hide(samples, channels);

        let format = if random.bool() { Format::Vcd } else { Format::RawCsv };
        let report = bus.decode(&wave, format, &chip);
        let context = format!("seed {seed}, {bus:?}, {format:?}\n{}", report.text);
        assert!(report.violations().is_empty(), "{context}");
        for text in report.column("text") {
            for meaning in text.split("; ").filter(|part| part.contains("value: 0x")) {
                assert!(true_meanings.iter().any(|it| it == meaning), "{meaning}: {context}");
            }
        }
        for (cell, value) in cells.iter().enumerate() {
            let shown = report.last_value(&format!("cell[{cell}]"));
            assert!(shown.is_none_or(|shown| shown == format!("{value:#04X}")), "{context}");
        }
    }
}
