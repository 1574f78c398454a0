//! What the report says of values, and of the state at the end.

use serde_json::json;
use test_support::repository;

use crate::report::{Report, chip, decode, described};
use crate::waves::Wave;

#[test]
fn a_report_in_full() {
    let script = "[68w 00 [68r 53 05 14!] [50w 00] [68w 11 [68r F6 C0!] [68w 13 00]";
    let report = decode(&chip("examples/ds3231"), Wave::i2c(script).session(), "");
    assert_eq!(report.text, include_str!("ds3231_report.txt"));
}

#[test]
fn the_example_in_the_guide_is_true() {
    let guide = std::fs::read_to_string(repository().join("docs/decode.md")).unwrap();
    let example: Vec<&str> = guide.split("```").nth(1).unwrap().lines().collect();
    let ["text", "$ cat trace.txt", capture, command, output @ ..] = &example[..] else {
        panic!("{example:?}");
    };
    assert_eq!(*command, "$ regsmith decode devices/is31fl3746a.toml trace.txt");
    let report = decode(&chip("is31fl3746a"), capture, "");
    for line in output.iter().filter(|line| line.trim() != "...") {
        report.assert_says(&format!("{line}\n"));
    }
}

#[test]
fn a_quantity_whose_low_byte_was_not_read_is_a_range() {
    let ds3231 = chip("examples/ds3231");
    decode(&ds3231, "[11 < 19]", "").assert_means(0, "25 °C to 25.75 °C");
    decode(&ds3231, "[11 < FF]", "").assert_means(0, "-1 °C to -0.25 °C");
    decode(&ds3231, "[12 < 40]", "").assert_means(0, "temperature: unknown");
}

#[test]
fn a_measurement_is_not_completed_with_bytes_of_an_earlier_one() {
    let ds3231 = chip("examples/ds3231");
    decode(&ds3231, "[11 < 19 40] [11 < 1A]", "").assert_means(1, "26 °C to 26.75 °C");
    let report = decode(&ds3231, "[11 < 19 40] [11 < 1A ??]", "");
    assert_eq!(report.last_value("temperature"), Some("0x1A?0"));
    decode(&ds3231, "[11 < 19] [12 < 40]", "").assert_means(1, "25.25 °C");
    let late = decode(&ds3231, "[11 < 19 00] [00 < 11] [12 < 40]", "");
    assert_eq!(late.last_value("temperature"), Some("0x??40"));
}

#[test]
fn a_decimal_number_out_of_its_range_is_marked() {
    let report = decode(&chip("examples/ds3231"), "[02 40] [05 00] [05 < 13] [02 25] [05 12]", "");
    report.assert_means(0, "hour_of_12: 0 (out of range, 1 to 12)");
    report.assert_means(1, "month: 0 (out of range, 1 to 12)");
    report.assert_means(2, "month: 13 (out of range, 1 to 12)");
    report.assert_means(3, "hour_of_24: 25 (out of range, 0 to 23)");
    report.assert_means(4, "month: 12 }");
}

#[test]
fn a_write_that_wraps_names_both_of_its_parts() {
    let eeprom = regsmith::load(repository().join("tests/chips/eeprom.toml")).unwrap();
    let report = decode(&eeprom, "[02 00 08 55×64]", "");
    report.assert_means(0, "memory[8] to memory[63]; memory[0] = ");
    let report = decode(&eeprom, "[02 00 10 55×64]", "");
    report.assert_means(0, "memory[16] to memory[63]; memory[0] to memory[15]");
}

#[test]
fn a_read_of_the_page_register_says_the_page() {
    let is31fl3746a = chip("is31fl3746a");
    for read in ["[FD < 01]", "[FD] [< 01]"] {
        let report = decode(&is31fl3746a, format!("[FE C5] [FD 01] {read}"), "");
        report.assert_means(report.transfers().len() - 1, "read page function");
        report.assert_no_violation();
    }
    decode(&is31fl3746a, "[FD < 01] [51 80]", "").assert_means(1, "global_current");

    let other = decode(&is31fl3746a, "[FE C5] [FD 01] [FD < 00] [01 80] [FD < ??]", "");
    other.assert_means(2, "read page pwm, but function was selected");
    other.assert_means(3, "unknown page");
    other.assert_means(4, "read page unknown");
    other.assert_no_violation();

    let unreadable = decode(&is31fl3746a, "[FE C5] [FD 01] [FD < 00] [FD < 00] [51 80]", "");
    unreadable.assert_means(4, "unknown page");
    unreadable.assert_no_violation();

    let lock = decode(&chip("examples/is31fl3733"), "[FE C5] [FD 01] [FE < 00]", "");
    lock.assert_means(2, "unlock register");
    lock.assert_no_violation();
}

#[test]
fn a_short_burst_shows_each_value_and_a_long_one_its_range() {
    let text = "[FE C5] [FD 00] [01 11 22] [01 00×72]";
    let report = decode(&chip("is31fl3746a"), text, "");
    report.assert_means(2, "page pwm: pwm[0] = { level: 0x11 }; pwm[1] = { level: 0x22 }");
    report.assert_means(3, "pwm[0] to pwm[71]");
    report.assert_says("pwm[0] to pwm[71] = 0x00");
}

#[test]
fn a_payload_and_the_status_byte_are_shown() {
    let wave = Wave::spi(0, "[A0/0E 68 69] [25/2E 4C]");
    let report = decode(&chip("examples/nrf24l01"), wave.vcd(), "");
    report.assert_means(0, "tx_payload");
    report.assert_means(0, "\"hi\"");
    report.assert_means(1, "2476 MHz");
    report.assert_means(1, "sent: 1");
    assert_eq!(report.last_value("status"), Some("0x2E"));
}

#[test]
fn a_number_in_several_registers_is_put_together() {
    let description = r#"
        format = 1
        device.name = "METER"
        bus.i2c.address = 0x40
        registers.high = { address = 0, access = "r", fields.part.bits = "3:0" }
        registers.low = { address = 1, access = "r", fields.part.bits = "7:0" }
        splits.voltage = { parts = ["high.part", "low.part"], signed = true, step = "2 mV" }
    "#;
    let report = decode(&described(description), "[00 < 0F FD] [01 < FE]", "");
    report.assert_means(0, "voltage is -6 mV");
    assert!(!report.column("text")[1].contains("voltage"));
    report.assert_says("\n  voltage is -4 mV");
}

/// After a reset, with all scaling at its top, and the dot at x = 2 and y = 1 set.
fn is31fl3746a_with(settings: &str) -> Report {
    let function_page = "[FE C5] [FD 01]";
    let reset = format!("{function_page} [8F AE] 10ms");
    let text = format!("{reset} {function_page} [01 FF×72] {settings} [FE C5] [FD 00] [15 B5]");
    decode(&chip("is31fl3746a"), text, "")
}

#[test]
fn the_report_ends_with_the_picture() {
    let report = is31fl3746a_with("[50 01] [51 40]");
    let mut picture = [[0; 18]; 4];
    picture[1][2] = 0xB5;
    assert_eq!(report.json["chips"][0]["picture"], json!(picture));
    assert_eq!(report.json["chips"][0]["dark_because"], json!([]));
    report.assert_says("\n  .. .. B5 .. ..");
}

#[test]
fn a_dark_matrix_says_why() {
    is31fl3746a_with("[51 40]").assert_says("dark: shut down\n");
    is31fl3746a_with("[50 01]").assert_says("dark: global current is 0\n");
    let unlatched = decode(&chip("is31fl3728"), "[00 00] [01 FF]", "");
    unlatched.assert_says("never latched");
    let latched = decode(&chip("is31fl3728"), "[00 00] [01 FF] [0C 00]", "");
    assert!(!latched.text.contains("never latched"));
}

#[test]
fn dots_that_the_capture_never_set_are_unknown() {
    let text = "[0F 00] [0C 01] [0B 01] [01 03]";
    let report = decode(&chip("examples/max7219"), text, "");
    report.assert_says("\n  1 1 . . . . . .\n  ? ? ? ? ? ? ? ?\n");
}
