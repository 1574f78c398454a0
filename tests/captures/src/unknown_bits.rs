//! A level that the capture does not know is never shown as a value.

use test_support::repository;

use crate::files::{hex, spi_table};
use crate::report::{Report, chip, decode, memory_chip};
use crate::waves::{SDA, Wave};

/// The report is the same for both formats that can say "unknown".
fn report_of(wave: &Wave) -> Report {
    let chip = memory_chip();
    let report = decode(&chip, wave.vcd(), "");
    assert_eq!(report.text, decode(&chip, wave.raw_csv(), "").text);
    report.assert_no_violation();
    report
}

#[test]
fn miso_that_is_unknown_or_floats_gives_no_byte() {
    let wave = Wave::spi(3, "[02 5A] [82 x04 00/FF x00]");
    let floating = decode(&memory_chip(), wave.vcd().replace("X#", "z#"), "");
    for report in [report_of(&wave), floating] {
        report.assert_says("[82 < ??]");
        report.assert_no_violation();
        assert_eq!(report.last_value("cell[2]"), Some("0x5A"));
    }
}

#[test]
fn miso_that_is_never_given_a_level_is_unknown() {
    let vcd = Wave::spi(3, "[82 00/FF]").vcd().replace("0#\n", "").replace("1#\n", "");
    decode(&memory_chip(), vcd, "").assert_says("[82 < ??]");
}

#[test]
fn unknown_mosi_spoils_a_write_but_not_an_answer() {
    let report = report_of(&Wave::spi(3, "[02 5A] [02 x02 11 x00] [83 x02 00/22 x00]"));
    assert_eq!(report.column("sent"), ["02 5A", "02 ??", "83 ??"]);
    assert_eq!(report.last_value("cell[2]"), None);
    assert_eq!(report.last_value("cell[3]"), Some("0x22"));
}

/// SDA is unknown at one clock, which counts from the start of the only message.
fn i2c_with_unknown_bit(script: &str, clock: usize) -> Report {
    let mut wave = Wave::i2c(script);
    // SDA changes in the second sample of the three that a clock has.
    wave.hide(7 + 3 * clock..10 + 3 * clock, SDA);
    report_of(&wave)
}

#[test]
fn unknown_sda_gives_no_byte() {
    // The restart takes a clock, and a sample more.
    let mut wave = Wave::i2c("[48w 70 [48r E7 00!]");
    for clock in [28, 37] {
        wave.hide(8 + 3 * clock..8 + 3 * (clock + 8), SDA);
    }
    let read = report_of(&wave);
    read.assert_says("[70 < ?? ??]  read heat: { now: unknown }");
    assert_eq!(read.last_value("heat"), None);

    assert_eq!(i2c_with_unknown_bit("[48w 02 5A]", 20).column("sent"), ["02 ??"]);
}

#[test]
fn an_unknown_acknowledge_makes_a_write_unknown() {
    for bit in [8, 17, 26] {
        let report = i2c_with_unknown_bit("[48w 02 5A]", bit);
        report.assert_says("[02 5A]  unknown: the capture does not give every acknowledge");
        assert_eq!(report.last_value("cell[2]"), None);
    }
}

#[test]
fn an_unknown_address_could_be_any_chips() {
    let report = report_of(&Wave::i2c("[48w 03 11] [x02 20w x00 03 22] [48w 02 5A]"));
    assert_eq!(report.column("sent"), ["03 11", "02 5A"]);
    assert_eq!(report.json["other_addresses"], serde_json::json!([]));
    assert_eq!(report.last_value("cell[3]"), None);
}

#[test]
fn a_gap_may_hide_writes() {
    for wave in [Wave::i2c("[48w 02 5A] ~ ~ [48w 03 07]"), Wave::spi(3, "[02 5A] ~ ~ [03 07]")] {
        let report = report_of(&wave);
        assert_eq!(report.column("sent"), ["02 5A", "03 07"]);
        assert_eq!(report.last_value("cell[2]"), None);
        assert_eq!(report.last_value("cell[3]"), Some("0x07"));
        report.assert_says(" s  gap: ");
        report.assert_says("2 transfers, 0 violations, 1 gap\n");
    }
}

#[test]
fn a_simulation_may_start_unknown_and_stop_its_dump() {
    let late_start = report_of(&Wave::i2c("~ [48w 02 5A]").without_first(5));
    assert_eq!(late_start.json["gap_count"], 0);
    assert_eq!(late_start.last_value("cell[2]"), Some("0x5A"));

    let stopped = Wave::i2c("[48w 02 5A]").vcd() + "#9000 $dumpoff $end";
    assert_eq!(decode(&memory_chip(), stopped, "").last_value("cell[2]"), None);
}

#[test]
fn after_a_gap_on_vsb_only_a_transfer_of_full_length_is_believed() {
    let wave = Wave::vsb("200us [20 00 3B ~ 200us FE 08] [20 00 3B FF FF FE 08]");
    let report = decode(&chip("is31fl3749"), wave.vcd(), "");
    report.assert_means(0, "lacks the end");
    report.assert_means(1, "lacks the start");
    report.assert_means(2, "config = {");
    report.assert_no_violation();
}

#[test]
fn zeros_in_place_of_miso_get_a_hint_and_a_flag() {
    let chip = memory_chip();
    let script = "[02 5A] [82 00]";
    for capture in [spi_table("SPI", script, hex), Wave::spi(3, script).raw_csv()] {
        let believed = decode(&chip, &capture, "");
        assert!(matches!(&believed.warnings[..], [only] if only.contains("`--no-miso`")));

        let report = decode(&chip, &capture, "--no-miso");
        report.assert_says("[82 < ??]");
        report.assert_no_violation();
        assert_eq!(report.warnings, [""; 0]);
    }
    for script in ["[02 5A]", "[82 00/00] [83 00/01]"] {
        assert_eq!(decode(&chip, spi_table("SPI", script, hex), "").warnings, [""; 0]);
    }
    let no_mosi = decode(&chip, spi_table("SPI", "[00/01 00/02]", hex), "");
    assert!(no_mosi.warnings[0].contains("every byte on MOSI is 00"));
}

#[test]
fn an_unknown_write_may_wrap_or_reset_the_chip() {
    let eeprom = regsmith::load(repository().join("tests/chips/eeprom.toml")).unwrap();
    let row = decode(&eeprom, "[02 00 00 11 22] [02 00 3F ?? ??]", "");
    assert_eq!([row.last_value("memory[0]"), row.last_value("memory[1]")], [None, Some("0x22")]);

    let map = decode(&chip("examples/ds3231"), "[00 11 22] [12 ?? ??]", "");
    assert_eq!([map.last_value("seconds"), map.last_value("minutes")], [None, Some("0x22")]);

    let reset = decode(&chip("examples/ina226"), "[05 0A 00] [00 ?? 27]", "");
    assert_eq!(reset.last_value("calibration"), None);
}
