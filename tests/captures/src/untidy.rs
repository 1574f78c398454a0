//! What a capture does not show is unknown: never a guess, and never a violation.

use crate::files::{hex, spi_table};
use crate::report::{chip, decode};
use crate::waves::Wave;

#[test]
fn the_page_is_unknown_until_it_is_selected() {
    let text = "[51 80] [FD 01] [51 80] [FE C5] [FD 01] [51 80] [8F AE] 10ms [51 80]";
    let report = decode(&chip("is31fl3746a"), text, "");
    for transfer in [0, 1, 2, 7] {
        report.assert_means(transfer, "unknown");
    }
    report.assert_means(5, "global_current");
    report.assert_no_violation();
}

#[test]
fn a_capture_may_begin_at_any_sample() {
    let i2c = Wave::i2c("[68w 0E [68r 1C 88!] [68w 10 05]");
    let spi = Wave::spi(3, "[F2 00/01 00/02] [1E 05]");
    let vsb = Wave::vsb("[20 00 3B FF FF FE 08] [22 80 00 00 00 00 80]");
    for (name, wave, first_samples, last) in [
        ("examples/ds3231", i2c, 148, "aging = {"),
        ("examples/adxl345", spi, 103, "offset[0] = {"),
        ("is31fl3749", vsb, 230, "features = {"),
    ] {
        let chip = chip(name);
        for lost in 0..first_samples {
            let report = decode(&chip, wave.clone().without_first(lost).vcd(), "");
            report.assert_no_violation();
            report.assert_means(report.transfers().len() - 1, last);
        }
    }
}

#[test]
fn a_capture_may_end_at_any_sample() {
    let i2c = Wave::i2c("[45w F3 2D [45r 80 10 E1!] [45w 30 A2]");
    let chain = Wave::spi(0, "[0A 01 0A 02]");
    for (name, mut wave, flags) in
        [("examples/sht3x", i2c, ""), ("examples/max7219", chain, "--chain 2")]
    {
        let chip = chip(name);
        while wave.samples.len() > 1 {
            decode(&chip, wave.vcd(), flags).assert_no_violation();
            wave.samples.pop();
        }
    }
}

#[test]
fn a_transfer_that_is_cut_says_unknown() {
    let ds3231 = chip("examples/ds3231");
    let report = decode(&ds3231, Wave::i2c("[68w 0E 1C] [68w 10 05] [68w 10 06").vcd(), "");
    assert_eq!(report.column("sent")[2], "10 06");
    report.assert_means(2, "unknown");
    assert_eq!(report.last_value("aging"), None);
    assert!(report.last_value("control").is_some());

    let late = decode(&ds3231, Wave::i2c("[68w 10 05]").without_first(20).vcd(), "");
    late.assert_says("begins inside a transfer, whose address is unknown");

    let wave = Wave::spi(3, "[1E 1E 05]").without_first(38);
    let report = decode(&chip("examples/adxl345"), wave.vcd(), "");
    assert_eq!(report.column("sent"), ["1E 05"]);
    report.assert_means(0, "unknown");
    assert_eq!(report.last_value("offset[0]"), None);
}

#[test]
fn unknown_bytes_make_unknown_what_they_may_have_changed() {
    let is31fl3746a = chip("is31fl3746a");
    let start = "[FE C5] [FD 01] [51 80] [52 33]";
    let data = decode(&is31fl3746a, format!("{start} [51 ??] [51 < 7F] [52 < ??]"), "");
    data.assert_means(4, "unknown");
    data.assert_no_violation();
    assert_eq!(data.last_value("global_current"), Some("0x7F"));
    assert_eq!(data.last_value("pull"), Some("0x33"));

    let address = decode(&is31fl3746a, format!("{start} [?? 00] [70 00]"), "");
    address.assert_means(5, "unknown page");
    address.assert_no_violation();
    assert_eq!(address.last_value("pull"), None);
}

#[test]
fn stray_clocks_or_an_analyzers_error_make_a_transfer_unknown() {
    let script = "[2C 0A] [3F + 00] [AC 00/0B]";
    for capture in [Wave::spi(3, script).vcd(), spi_table("SPI", script, hex)] {
        let report = decode(&chip("examples/adxl345"), capture, "");
        report.assert_means(1, "unknown");
        report.assert_no_violation();
    }
}

#[test]
fn a_missing_acknowledge_is_shown_and_not_judged() {
    let script = "[68w 10 05] [68w!] [68w 0E 1C 08! ] [68w 7F! ] [51w!] [68w 10 [68r!]";
    let report = decode(&chip("examples/ds3231"), Wave::i2c(script).vcd(), "");
    for transfer in 1..5 {
        report.assert_means(transfer, "no acknowledge");
    }
    report.assert_means(2, "control = {");
    report.assert_no_violation();
    report.assert_says("0x51: 1 transfer, 1 with no acknowledge");
    assert_eq!(report.last_value("status"), None);
    assert_eq!(report.last_value("aging"), Some("0x05"));
}

#[test]
fn an_answer_whose_request_came_before_the_capture_is_unknown() {
    let sensor = Wave::i2c("[45r 66 66 93 80 00 A2!]");
    let two_step = Wave::spi(0, "[00/00 00/3B 00/FF 00/FF 00/FE 00/08]");
    for (name, wave) in [("examples/sht3x", sensor), ("is31fl3749", two_step)] {
        let report = decode(&chip(name), wave.vcd(), "");
        report.assert_means(0, "unknown");
        report.assert_no_violation();
    }
}

#[test]
fn a_shift_register_acts_on_the_last_bytes_of_a_frame_of_the_wrong_length() {
    let max7219 = chip("examples/max7219");
    let report = decode(&max7219, "[0A 01 0A 02] [] [0B 07]", "--chain 2");
    report.assert_violations(&["2 Framing"]);
    report.assert_means(2, "chip 1: intensity = { level: 0x02 }");
    report.assert_means(2, "chip 0: scan_limit");

    let report = decode(&max7219, "[0A 01 0A 02 0A 03]", "--chain 2");
    report.assert_violations(&["0 Framing"]);
    assert_eq!(report.last_value("intensity"), Some("0x03"));
}
