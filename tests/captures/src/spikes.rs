//! Noise that the analyzer sees and the chip does not must leave no wrong value in the report.

use std::iter::repeat_n;
use std::ops::Range;

use regsmith::Chip;

use crate::report::{decode, memory_chip};
use crate::waves::{SCL, SDA, Wave};

/// So a period of the clock has 12 samples, and one of them is a spike.
const STRETCH: usize = 4;
const OLD_VALUES: &str = "[48w 00 10 11 12 13]";
/// 0x90 is also the chip's address byte.
const WRITE: &str = "[48w 00 90 03 66]";

/// The waveform, and the samples from the first clock of `WRITE` to its last acknowledge.
fn wave(after_write: &str) -> (Wave, Range<usize>) {
    let mut wave = Wave::i2c(&format!("{OLD_VALUES} {after_write}"));
    wave.samples = wave.samples.iter().flat_map(|&sample| repeat_n(sample, STRETCH)).collect();
    let first = Wave::i2c(OLD_VALUES).samples.len() - 4;
    (wave, first * STRETCH..(first + 5 * 9 * 3) * STRETCH)
}

#[track_caller]
fn assert_shows_nothing_wrong(chip: &Chip, wave: &Wave) {
    let report = decode(chip, wave.session(), "");
    for (index, right) in ["0x90", "0x03", "0x66", "0x13"].into_iter().enumerate() {
        let shown = report.last_value(&format!("cell[{index}]"));
        assert!(shown.is_none_or(|shown| shown == right), "{}", report.text);
    }
    assert_eq!(report.last_value("cell[9]"), Some("0x5A"), "{}", report.text);
    report.assert_no_violation();
}

#[test]
fn a_spike_anywhere_in_a_write_leaves_no_wrong_value() {
    let chip = memory_chip();
    let (clean, write) = wave(&format!("{WRITE} [48w 09 5A]"));
    for pin in [SCL, SDA] {
        for sample in write.clone().skip(1).step_by(STRETCH) {
            let mut wave = clean.clone();
            wave.samples[sample] ^= pin;
            assert_shows_nothing_wrong(&chip, &wave);
        }
    }
}

#[test]
fn a_missed_clock_anywhere_in_a_write_leaves_no_wrong_value() {
    let chip = memory_chip();
    for write in [WRITE, WRITE.trim_end_matches(']')] {
        let (clean, write) = wave(&format!("{write} [48w 09 5A]"));
        for clock in write.step_by(3 * STRETCH) {
            let mut wave = clean.clone();
            wave.samples[clock..clock + 3 * STRETCH].iter_mut().for_each(|it| *it &= !SCL);
            assert_shows_nothing_wrong(&chip, &wave);
        }
    }
}

#[test]
fn the_rest_of_a_message_after_a_spike_is_a_gap_and_no_transfer() {
    let (mut wave, write) = wave(WRITE);
    wave.samples[write.start + 20 * 3 * STRETCH + 2 * STRETCH + 1] ^= SDA;
    let report = decode(&memory_chip(), wave.session(), "");
    assert_eq!(report.json["gap_count"], 1);
    assert_eq!(report.json["other_addresses"], serde_json::json!([]));
}

#[test]
fn a_start_soon_after_a_stop_is_no_spike() {
    for first in ["[48w 03 11]", "[48w 03 11] [48w 20 + + + ]"] {
        let mut wave = Wave::i2c(&format!("{first} [48w 02 5A]"));
        let slow = |&sample: &u8| repeat_n(sample, if sample & SCL == 0 { 20 } else { 1 });
        wave.samples = wave.samples.iter().flat_map(slow).collect();
        let report = decode(&memory_chip(), wave.session(), "");
        assert_eq!(report.last_value("cell[3]"), Some("0x11"));
        assert_eq!(report.last_value("cell[2]"), Some("0x5A"));
    }
}
