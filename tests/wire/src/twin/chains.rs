//! Chains of three 3749s with a value of its own for each. The farthest chip's data is first.

use is31fl3749::Error;
use is31fl3749::bus::Framing::{self, CommandPerChip, OneCommand};
use is31fl3749::values::{PwmMode, SyncMode};
use test_support::Recorder;

use super::drivers::is31fl3749::{Device, Interface};
use super::{spi_chain, vsb_chain};
use crate::expect::{Expect, raised, times};

/// Runs a test, which is generic over the bus, on SPI and on VSB.
macro_rules! on_both_buses {
    ($test:ident, $framing:expr, $wire:expr) => {{
        let bus = Recorder::default();
        let framing: Framing = $framing;
        $test(&bus, spi_chain(&bus, framing), $wire);
        $test(&bus, vsb_chain(&bus, framing), $wire);
    }};
}

#[test]
fn write_each() {
    fn test(bus: &Recorder, mut device: Device<impl Interface, 3>, wire: &str) {
        let modes = [SyncMode::ClockOut, SyncMode::ClockIn, SyncMode::Off];
        bus.sends(wire, || device.features().write_each(|chip, r| r.set_sync(modes[chip])));
    }
    let wire = "[22 80 00 00 00 00 80 22 80 00 00 00 00 82 22 80 00 00 00 00 83]";
    on_both_buses!(test, CommandPerChip, wire);
    let wire = "[22 80 00 00 00 00 80 80 00 00 00 00 82 80 00 00 00 00 83]";
    on_both_buses!(test, OneCommand, wire);
}

#[test]
fn write_each_of_a_row() {
    fn test(bus: &Recorder, mut device: Device<impl Interface, 3>, wire: &str) {
        let levels = [0x1234, 0x5678, 0x9ABC];
        let row = device.pwm().at(1).unwrap();
        bus.sends(wire, || row.write_each(|chip, r| r.set_level([levels[chip]; 24])));
    }
    let [near, middle, far] = ["12 34", "56 78", "9A BC"].map(|level| times(24, level));
    on_both_buses!(test, CommandPerChip, &format!("[62 {far} 62 {middle} 62 {near}]"));
    on_both_buses!(test, OneCommand, &format!("[62 {far} {middle} {near}]"));
}

#[test]
fn read_each() {
    fn test(bus: &Recorder, mut device: Device<impl Interface, 3>, wire: &str) {
        let results = bus.sends(wire, || device.open_short().read_each());
        assert_eq!(results.map(|result| raised(result.faulty())), [[0], [9], [23]]);
    }
    let answer = "[read 00 00 00 80 00 00 00 00 00 00 02 00 00 00 00 00 00 01]";
    on_both_buses!(test, CommandPerChip, &format!("[B4 B4 B4] {answer}"));
    on_both_buses!(test, OneCommand, &format!("[B4] {answer}"));
}

#[test]
fn modify_each() {
    fn test(bus: &Recorder, mut device: Device<impl Interface, 3>, wire: &str) {
        bus.sends(wire, || device.config().modify_each(|chip, r| r.set_shutdown(chip == 0)));
    }
    let answer = "[read 00 3B FF FF FE 0F 00 7B FF FF FE 2E 00 39 FF FF FE 08]";
    let [far, middle, near] = ["00 3B FF FF FE 0E", "00 7B FF FF FE 2E", "00 39 FF FF FE 09"];
    let wire = format!("[A0 A0 A0] {answer} [20 {far} 20 {middle} 20 {near}]");
    on_both_buses!(test, CommandPerChip, &wire);
    on_both_buses!(test, OneCommand, &format!("[A0] {answer} [20 {far} {middle} {near}]"));
}

#[test]
fn a_rule_that_one_chip_would_break_stops_the_write_to_all() {
    let bus = Recorder::default();
    let mut device = spi_chain::<3>(&bus, OneCommand);
    for culprit in 0..3 {
        let mode = |chip| if chip == culprit { PwmMode::Bits16 } else { PwmMode::Bits8 };
        let error =
            bus.fails("", || device.config().write_each(|chip, r| r.set_pwm_mode(mode(chip))));
        assert_eq!(error, Error::Forbidden("deep_pwm_needs_fast_clock"));
    }
}

#[test]
fn the_transfer_limit_must_hold_a_row_for_every_chip() {
    let bus = Recorder::default();
    for (framing, least) in [(CommandPerChip, 3 * (1 + 48)), (OneCommand, 1 + 3 * 48)] {
        let error = spi_chain::<3>(&bus, framing).with_transfer_limit(least - 1).err();
        assert_eq!(error, Some(Error::TransferLimit { least }));
    }
    let mut device = spi_chain::<3>(&bus, OneCommand).with_transfer_limit(145).unwrap();
    let wire = format!("[60 {}]", times(144, "00"));
    bus.sends(&wire, || device.pwm().at(0).unwrap().write(|_| {}));
}
