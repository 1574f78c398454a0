//! A byte that breaks off spoils its own message, and no other.

use crate::files::{hex, i2c_table};
use crate::report::{Report, chip, decode, memory_chip};
use crate::waves::Wave;

fn i2c(script: &str) -> Report {
    decode(&memory_chip(), Wave::i2c(script).session(), "")
}

#[test]
fn every_write_among_refused_polls_with_stray_clocks_is_found() {
    let polls = "[48w! + [48w! + [48w! +";
    let script: String = (0..32).map(|it| format!("{polls} [48w {it:02X} {it:02X}] ")).collect();
    let report = i2c(&script);
    for index in 0..32 {
        let value = format!("{index:#04X}");
        assert_eq!(report.last_value(&format!("cell[{index}]")), Some(value.as_str()));
    }
    assert!(!report.text.contains("left over"), "{}", report.text);
}

#[test]
fn a_start_after_a_cut_byte_begins_a_good_transfer() {
    let chip = memory_chip();
    for before in ["[", "[20w 01", "[48w!", "[48w 30", "[48w 30 [48r"] {
        for bits in 2..8 {
            let script = format!("[48w 03 11] {before} {} 500us [48w 02 5A]", "+ ".repeat(bits));
            let report = decode(&chip, Wave::i2c(&script).session(), "");
            report.assert_says("[02 5A]  cell[2] = { value: 0x5A }\n");
            assert_eq!(report.last_value("cell[2]"), Some("0x5A"), "{script}");
            assert_eq!(report.last_value("cell[3]"), Some("0x11"), "{script}");
            let last = report.transfers().last().unwrap();
            assert!(last["time_ns"].as_i64() > Some(500_000), "{script}");
            report.assert_no_violation();
        }
    }
}

#[test]
fn a_whole_message_is_kept_when_a_later_one_is_cut() {
    for after in ["[ + + + ]", "[20w 01 + + + ]", "[49w 01 + ]", "[49w 01"] {
        let report = i2c(&format!("[48w 03 11 {after}"));
        assert_eq!(report.column("text")[0], "cell[3] = { value: 0x11 }", "{after}");
        assert_eq!(report.last_value("cell[3]"), Some("0x11"), "{after}");
    }
}

#[test]
fn a_cut_write_makes_unknown_what_it_may_have_changed() {
    let known = "[48w 00 10 11 12 13]";
    let broken_off = i2c(&format!("{known} [48w 01 21 + + + ]"));
    let values = [0, 1, 2, 3].map(|index| broken_off.last_value(&format!("cell[{index}]")));
    assert_eq!(values, [Some("0x10"), None, None, Some("0x13")]);

    // One clock too many may have come anywhere, and then the address is wrong too.
    let glitch = i2c(&format!("{known} [48w 01 21 + ]"));
    glitch.assert_means(1, "unknown: a bit is left over");
    assert_eq!(glitch.last_value("cell[3]"), None);
}

#[test]
fn a_write_with_a_missed_clock_is_not_believed() {
    let mut wave = Wave::i2c("[48w 02 2A]");
    let first_bit_of_data = 6 + 18 * 3;
    wave.samples.drain(first_bit_of_data..first_bit_of_data + 3);
    let report = decode(&memory_chip(), wave.session(), "");
    report.assert_means(0, "unknown: 8 bits are left over");
    assert_eq!(report.last_value("cell[2]"), None);
}

#[test]
fn a_cut_read_changes_nothing() {
    let report = i2c("[48w 03 11] [48w 04 [48r 22 + + + ] [48r 33!] [48w 05 [48r 44! + ]");
    report.assert_means(1, "read cell[4]: { value: 0x22 }");
    report.assert_means(2, "unknown address");
    report.assert_says("[05 < ??]");
    assert_eq!(report.last_value("cell[3]"), Some("0x11"));
}

#[test]
fn clocks_after_the_end_of_a_read_are_not_the_chips_bytes() {
    let report = i2c("[48w 03 11 22] [48w 03 [48r 11! FF!]");
    report.assert_means(1, "clocked 1 byte more");
    report.assert_no_violation();
    assert_eq!(report.last_value("cell[4]"), Some("0x22"));
}

#[test]
fn a_transfer_whose_start_was_missed_is_a_gap_and_a_bus_recovery_is_none() {
    let script = "[48w 03 11] 48w 03 22] [48w 02 5A]";
    let missed = i2c(script);
    assert_eq!(missed.json["gap_count"], 1);
    assert_eq!(missed.last_value("cell[3]"), None);
    assert_eq!(missed.last_value("cell[2]"), Some("0x5A"));

    let recovery = i2c("[48w 03 11] + + + + + + + + + ] [48w 02 5A]");
    assert_eq!(recovery.json["gap_count"], 0);
    assert_eq!(recovery.last_value("cell[3]"), Some("0x11"));
}

#[test]
fn a_table_loses_no_message_for_want_of_a_row() {
    let chip = memory_chip();
    let no_start = decode(&chip, i2c_table("[48w 03 11] 48w 03 22]", hex), "");
    assert_eq!(no_start.last_value("cell[3]"), Some("0x22"));

    let no_address = decode(&chip, i2c_table("[48w 03 11] [03 22] [48w 02 5A]", hex), "");
    assert_eq!(no_address.json["gap_count"], 1);
    assert_eq!(no_address.last_value("cell[3]"), None);

    let error = decode(&chip, i2c_table("[48w 03 11 [49w 01 + [48w 02 5A]", hex), "");
    assert_eq!(error.last_value("cell[3]"), Some("0x11"));
    assert_eq!(error.last_value("cell[2]"), Some("0x5A"));
}

#[test]
fn a_cut_transfer_does_not_settle_the_framing_of_a_chain() {
    let config = "00 3B FF FF FE 08";
    let script = format!("[20 {config} {config} + + +] [20 {config} 20 {config}]");
    let report = decode(&chip("is31fl3749"), Wave::spi(0, &script).vcd(), "--chain 2");
    report.assert_no_violation();
    assert_eq!(report.last_value("config"), Some("0x003BFFFFFE08"));
}
