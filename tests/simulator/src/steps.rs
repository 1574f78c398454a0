//! The steps around a write, and levels that must be sent again after a wake.

use std::path::Path;
use std::sync::Arc;

use embedded_hal::delay::DelayNs;
use regsmith_sim::table::BusKind;
use regsmith_sim::{I2c, Simulator};

use crate::raw::{Raw, assert_violations, i2c, setup, spi};
use crate::tables;

/// A chip of the test of effects.
fn made_up(name: &str) -> Simulator<I2c> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../effects/descriptions");
    let map = tables::map_of(folder.join(name).with_extension("toml"));
    Simulator::with_setup(Arc::new(map), setup(BusKind::I2c)).lenient()
}

#[test]
fn each_write_needs_its_own_step_and_a_read_does_not_use_it_up() {
    let needs = "MissingStep: `memory` needs the command `write_enable` before its write";
    let mut chip = spi("eeprom");
    chip.send("06, 06");
    chip.ask("05", 1);
    chip.send("02 00 00 11");
    assert_violations(&chip, &[]);

    chip.delay_ms(5);
    chip.send("02 00 01 22");
    assert_violations(&chip, &[needs]);

    chip.delay_ms(5);
    chip.send("06, 04, 02 00 02 33");
    assert_violations(&chip, &[needs, needs]);
}

#[test]
fn a_write_step_must_give_its_value_and_that_must_last() {
    let chip = i2c("rows");
    chip.send("01 00 01, 01 01 42");
    assert_violations(
        &chip,
        &["MissingStep: `serial` needs a write in which lock.open is 1 before its write"],
    );

    let chip = i2c("rows");
    chip.send("01 00 80, 01 00 00, 01 01 42");
    assert_violations(
        &chip,
        &["MissingStep: `serial` needs that lock.open is 1, which a later write has undone"],
    );
}

#[test]
fn the_steps_after_a_write_come_in_order_and_before_anything_else() {
    let written = || {
        let chip = i2c("rows");
        chip.send("01 00 80, 01 01 42");
        chip
    };
    let mut chip = written();
    chip.delay_us(100);
    chip.ask("00 00", 1);
    chip.send("01 00 00, 01 00 00, 00 00 11");
    assert_violations(&chip, &[]);

    let mut chip = written();
    chip.delay_us(99);
    chip.ask("00 00", 1);
    assert_violations(&chip, &["Timing: `serial` needs a wait of 100 µs after its write"]);

    // A step that comes too early does not count.
    let mut chip = written();
    chip.send("01 00 00");
    chip.delay_us(100);
    chip.send("00 00 11");
    assert_violations(
        &chip,
        &["MissingStep: `serial` needs a write in which lock.open is 0 after its write"],
    );
}

#[test]
fn a_power_cut_ends_what_is_owed() {
    let chip = i2c("rows");
    chip.send("01 00 80, 01 01 42");
    chip.cut_power();
    chip.restore_power();
    chip.send("00 00 11");
    assert_violations(&chip, &[]);
}

#[test]
fn a_condition_may_be_made_to_hold_after_the_last_step() {
    let chip = made_up("undoing_steps");
    chip.send("01 00, 01 01, 03 42, 09 01, 01 01, 04 43");
    assert_violations(&chip, &[]);
    assert_eq!([chip.peek("after_write_step"), chip.peek("after_command")], [0x42, 0x43]);
}

#[test]
fn no_page_is_selected_after_a_step_that_is_in_no_page() {
    let chip = made_up("undoing_steps");
    chip.send("FD 01, 0A 5A, 20 42");
    assert_violations(&chip, &[]);
    chip.send("0A 5A, FD 01, 20 42");
    assert_violations(
        &chip,
        &["MissingStep: a page is selected between the steps and the write of `memory`"],
    );
}

#[test]
fn a_step_after_a_write_may_leave_a_matrix_shut_down() {
    let chip = made_up("waking_step");
    chip.send("01 01, 02 30, 01 01, 10 80");
    assert_violations(&chip, &[]);
}

#[test]
fn after_a_shutdown_each_level_stays_dark_until_it_is_written_while_the_chip_runs() {
    let mut chip = i2c("pca9685");
    let mut send = |transfer: &str| {
        chip.send(transfer);
        chip.delay_us(500);
        chip.picture().lit()
    };
    send("00 31");
    send("06 00 00 11 00 00 00 22 00");
    assert_eq!(send("00 21"), [(0, 0, 0x11), (1, 0, 0x22)], "it has not run before");

    send("00 31");
    send("08 33");
    assert_eq!(send("00 21"), []);
    assert_eq!(send("0C 44"), [(1, 0, 0x44)]);
    assert_eq!(send("08 33"), [(0, 0, 0x33), (1, 0, 0x44)]);
    assert_violations(&chip, &[]);
}
