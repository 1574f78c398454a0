//! Each planted bug is marked on its own transfer, and the same traffic without it is clean.

use crate::report::{Report, chip, decode};
use crate::waves::Wave;

const FUNCTION_PAGE: &str = "[60w FE C5] [60w FD 01]";

fn on(name: &str, script: &str) -> Report {
    decode(&chip(name), Wave::i2c(script).session(), "")
}

fn on_function_page(script: &str) -> Report {
    on("is31fl3746a", &format!("{FUNCTION_PAGE} {script}"))
}

#[test]
fn a_locked_page_change() {
    on_function_page("[60w FE C5] [60w FD 00]").assert_no_violation();
    let report = on_function_page("[60w FD 00]");
    report.assert_violations(&["2 LockedPage"]);
    report.assert_says("VIOLATION LockedPage");
    assert_eq!(report.json["violation_count"], 1);
}

#[test]
fn a_reserved_address() {
    on_function_page("[60w 60 00]").assert_no_violation();
    on_function_page("[60w 61 00]").assert_violations(&["2 ReservedAddress"]);
    // Nothing in these bytes says whether they read or write.
    let report = decode(&chip("examples/max7219"), Wave::spi(0, "[0D 06]").session(), "");
    report.assert_violations(&["0 ReservedAddress"]);
}

#[test]
fn a_forbidden_code() {
    on("is31fl3728", "[60w 0D 0E]").assert_no_violation();
    on("is31fl3728", "[60w 0D 0F]").assert_violations(&["0 ForbiddenCode"]);
}

#[test]
fn a_short_wait() {
    on_function_page("[60w 8F AE] 10000us [60w FE C5]").assert_no_violation();
    on_function_page("[60w 8F AE] 9990us [60w FE C5]").assert_violations(&["3 Timing"]);
}

#[test]
fn a_short_wait_before_a_restart() {
    on_function_page("[60w 8F AE 10000us [60w FE C5]").assert_no_violation();
    on_function_page("[60w 8F AE 9000us [60w FE C5]").assert_violations(&["2 Timing"]);
}

#[test]
fn a_chip_that_is_polled_shows_by_its_acknowledge_that_it_is_ready() {
    let script = "[44w 24 00] [44r!] 12000us [44r 66 66 93 80 00 A2!]";
    let report = on("examples/sht3x", script);
    report.assert_no_violation();
    report.assert_means(2, "25 °C");
}

#[test]
fn the_notation_is_judged_only_by_the_waits_that_it_states() {
    let after_reset =
        |rest: &str| decode(&chip("is31fl3746a"), format!("[FE C5] [FD 01] [8F AE] {rest}"), "");
    after_reset("[FE C5] 1ms [FD 01]").assert_no_violation();
    after_reset("4ms 6ms [FE C5]").assert_no_violation();
    after_reset("9 ms [FE C5]").assert_violations(&["3 Timing"]);
    let early = decode(&chip("examples/sht3x"), "[24 00] 1ms [< 66 66 93]", "");
    early.assert_violations(&["1 Timing"]);
}

#[test]
fn a_bad_checksum() {
    // The datasheet's example: the checksum of BE EF is 92.
    on("examples/sht3x", "[44w F3 2D [44r BE EF 92!]").assert_no_violation();
    on("examples/sht3x", "[44w F3 2D [44r BE EF 93!]").assert_violations(&["0 Checksum"]);
}

#[test]
fn a_read_that_contradicts_a_write() {
    on_function_page("[60w 51 80] [60w 51 [60r 80!]").assert_no_violation();
    let report = on_function_page("[60w 51 80] [60w 51 [60r 00!]");
    report.assert_violations(&["3 Contradiction"]);
    report.assert_says("VIOLATION Contradiction");
    assert_eq!(report.last_value("global_current"), Some("0x00"));
}

#[test]
fn a_clock_that_runs_or_an_unused_bit_that_reads_as_one_contradicts_nothing() {
    on("examples/ds3231", "[68w 00 58] [68w 00 [68r 59!]").assert_no_violation();
    on_function_page("[60w 52 33] [60w 52 [60r 3B!]").assert_no_violation();
}
