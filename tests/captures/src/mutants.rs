//! Damaged captures of every format give a report or an error, and never a panic.
//!
//! `REGSMITH_SCALE=20` runs more of them.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use serde_json::Value;

use crate::files::{ascii, hex, i2c_table, spi_table, zip};
use crate::formats::SCRIPT;
use crate::report::{chip, run};
use crate::waves::Wave;

const CHAIN_SCRIPT: &str = "[0C 01 0C 01] [0A 07 00 00] [01 55 02 AA]";

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "\n", "\r", ",", ";", "\"", " ", "[", "]", "<", "??", "×9", "#", "$end", "$var", "$upscope",
    "\\", "0x", "0b", ".", "-", "1e308", "NaN", "18446744073709551615", "9223372036", "ms", "z",
    "\x1B[31m", "\u{9B}", "\u{FEFF}", "é", "\0", "start", "error", "=",
];

fn mutate(random: &mut Rng, bytes: &mut Vec<u8>) {
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=bytes.len());
        let end = (start + random.usize(1..40)).min(bytes.len());
        match random.u8(..8) {
            0 => bytes.truncate(start),
            1 => _ = bytes.drain(start..end),
            2 => _ = bytes.splice(start..start, bytes[start..end].to_vec()),
            3..6 if start < end => bytes[start] ^= 1 << random.u8(..8),
            _ => _ = bytes.splice(start..start, WORDS[random.usize(..WORDS.len())].bytes()),
        }
    }
}

fn survives(name: &str, flags: &str, mutant: &dyn Fn(&mut Rng) -> Vec<u8>) {
    let chip = chip(name);
    let scale = std::env::var("REGSMITH_SCALE").map_or(1, |text| text.parse().unwrap());
    let flags = format!("{flags} --format json");
    let mut reports = 0;
    for seed in 0..100 * scale {
        let capture = mutant(&mut Rng::with_seed(seed));
        let outcome = catch_unwind(AssertUnwindSafe(|| run(&chip, &capture, &flags)));
        let shown = match outcome.unwrap_or_else(|_| panic!("seed {seed} panics")) {
            Ok((json, _)) => {
                assert!(serde_json::from_str::<Value>(&json).is_ok(), "seed {seed}: {json}");
                reports += 1;
                json
            }
            Err(error) => {
                assert!(error.starts_with("error: ") && error.len() < 4000, "seed {seed}: {error}");
                error
            }
        };
        assert!(!shown.replace('\n', "").contains(char::is_control), "seed {seed}: {shown:?}");
    }
    assert!(reports > 0, "no mutant got past the reader");
}

fn file_survives(name: &str, flags: &str, file: impl AsRef<[u8]>) {
    survives(name, flags, &|random| {
        let mut bytes = file.as_ref().to_vec();
        mutate(random, &mut bytes);
        bytes
    });
}

#[test]
fn sessions() {
    let wave = Wave::i2c(SCRIPT);
    file_survives("is31fl3746a", "", wave.session());
    // Damage to the archive seldom gets past its checksums, so damage the members too.
    survives("is31fl3746a", "", &|random| {
        let mut members = wave.session_members(2, 500);
        let member = random.usize(1..members.len());
        mutate(random, &mut members[member].1);
        zip(&members)
    });
}

#[test]
fn value_change_dumps() {
    file_survives("is31fl3746a", "", Wave::i2c("[60w FE C5]").vcd());
    file_survives("is31fl3749", "", Wave::vsb("[A0] [00/01] [08]").vcd());
}

#[test]
fn raw_exports() {
    file_survives("examples/max7219", "--chain 2", Wave::spi(0, "[0C 01 0C 01]").raw_csv());
}

#[test]
fn tables() {
    file_survives("is31fl3746a", "", i2c_table(SCRIPT, hex));
    file_survives("examples/max7219", "--chain 2", spi_table("SPI", CHAIN_SCRIPT, ascii));
}

#[test]
fn notation() {
    file_survives("is31fl3746a", "", "[FE C5] [FD 01] [8F AE] 10ms\n[01 00×72] x\n[52 < 33] #");
    let chain = "[A0 A0] [< 00×12] [20 00×12] 1us [08 08]";
    file_survives("is31fl3749", "--bus vsb --chain 2", chain);
}

#[test]
fn noise_on_the_pins() {
    for (name, wave) in [
        ("examples/sht3x", Wave::i2c("[45w 24 00] [45r 66 66 93!] [45w F3 2D [45r BE EF 92!]")),
        ("examples/mcp23017", Wave::spi(0, "[40 0A 08] [43 12 00/55 00/AA]")),
        ("examples/nrf24l01", Wave::spi(0, "[A0/0E 68 69] [0A/0E 00/01 00/02] [60 00/02]")),
    ] {
        survives(name, "", &|random| {
            let mut noisy = wave.clone();
            mutate(random, &mut noisy.samples);
            noisy.samples.push(0);
            noisy.vcd().into_bytes()
        });
    }
}
