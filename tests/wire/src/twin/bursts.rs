//! The ends of arrays, and the transfer limit.

use is32fl3761::registers::Pwm;
use is32fl3761::{Error, OutOfRange};
use test_support::Recorder;

use super::{i2c_3728, i2c_3746a, i2c_3761, spi_3746b, spi_3749, spi_3761, vsb_3749};
use crate::expect::{Expect, hex, raised, times};

#[test]
fn there_is_no_element_past_the_end() {
    let bus = Recorder::default();
    let errors = [
        i2c_3728(&bus).columns().at(11).err(),
        i2c_3746a(&bus).pwm().at(72).err(),
        i2c_3746a(&bus).scaling().at(72).err(),
        spi_3746b(&bus).open_short().at(12).err(),
        i2c_3761(&bus).pwm().at(198).err(),
        spi_3761(&bus).pwm().at(usize::MAX).err(),
        spi_3761(&bus).scaling().at(66).err(),
        spi_3749(&bus).pwm().at(4).err(),
        vsb_3749(&bus).scaling().at(4).err(),
    ];
    assert_eq!(errors, [Some(OutOfRange::Index); 9]);
    assert_eq!(bus.take(), "");
}

#[test]
fn a_burst_that_runs_past_the_end_sends_nothing() {
    let bus = Recorder::default();
    let mut device = i2c_3761(&bus);
    let mut values = [Pwm::default(); 2];
    let past_the_end = Error::OutOfRange(OutOfRange::Index);
    for first in [197, 198, 199, usize::MAX] {
        assert_eq!(bus.fails("", || device.pwm().write_burst(first, &values)), past_the_end);
        assert_eq!(bus.fails("", || device.pwm().read_burst(first, &mut values)), past_the_end);
    }
    bus.sends("[FF C5] [FE 02] [55 00 00 00 00 00 00]", || device.pwm().write_burst(196, &values));

    // One more would be the update register.
    let mut device = i2c_3728(&bus);
    assert_eq!(bus.fails("", || device.columns().write_burst(0, &[0xFF; 12])), past_the_end);
}

#[test]
fn an_empty_burst_sends_nothing() {
    let bus = Recorder::default();
    let mut device = i2c_3761(&bus);
    for first in [0, 198] {
        bus.sends("", || device.pwm().write_burst::<Pwm>(first, &[]));
        bus.sends("", || device.pwm().read_burst(first, &mut []));
    }
}

#[test]
fn a_limit_of_32_counts_the_address_and_the_command_byte() {
    let bus = Recorder::default();
    let levels: Vec<u8> = (0..72).collect();

    let mut device = i2c_3746a(&bus).with_transfer_limit(32).unwrap();
    let [first, second, third] = [0..31, 31..62, 62..72].map(hex);
    let wire = format!("[FE C5] [FD 00] [01 {first}] [20 {second}] [3F {third}]");
    bus.sends(&wire, || device.pwm().write_burst(0, &levels));

    let mut read = [Default::default(); 72];
    let wire = format!("[01 read {first}] [20 read {second}] [3F read {third}]");
    bus.sends(&wire, || device.pwm().read_burst(0, &mut read));
    assert_eq!(read.map(|pwm| pwm.level()), levels[..]);

    let mut device = spi_3746b(&bus).with_transfer_limit(32).unwrap();
    let [first, second, third] = [0..30, 30..60, 60..72].map(hex);
    let wire = format!("[40 01 {first}] [40 1F {second}] [40 3D {third}]");
    bus.sends(&wire, || device.pwm().write_burst(0, &levels));
}

#[test]
fn a_limit_of_32_keeps_three_byte_registers_whole() {
    let bus = Recorder::default();
    let mut device = i2c_3761(&bus).with_transfer_limit(32).unwrap();
    let [ten, four, one] = [30, 12, 3].map(|bytes| times(bytes, "00"));
    let wire = format!("[FF C5] [FE 00] [D3 {ten}] [F1 {four}] [FF C5] [FE 01] [01 {one}]");
    let dark = [Pwm::default(); 15];
    bus.sends(&wire, || device.pwm().write_burst(70, &dark));
}

#[test]
fn a_limit_of_255_holds_a_whole_page() {
    let bus = Recorder::default();
    let page = times(252, "00");
    let rest = times(90, "00");

    let mut device = spi_3761(&bus).with_transfer_limit(255).unwrap();
    let wire = format!("[30 01 {page}] [31 01 {page}] [32 01 {rest}]");
    bus.sends(&wire, || device.pwm().fill(Pwm::default()));

    let mut device = i2c_3761(&bus).with_transfer_limit(255).unwrap();
    let wire = format!(
        "[FF C5] [FE 00] [01 {page}] [FF C5] [FE 01] [01 {page}] [FF C5] [FE 02] [01 {rest}]"
    );
    bus.sends(&wire, || device.pwm().fill(Pwm::default()));
}

#[test]
fn the_lowest_limit_sends_a_byte_at_a_time() {
    let bus = Recorder::default();
    let mut device = spi_3761(&bus).with_transfer_limit(3).unwrap();
    bus.sends("[30 04 AB] [30 05 00] [30 06 00]", || {
        device.pwm().at(1).unwrap().write(|r| r.set_first_high(0xAB))
    });
    let wire = "[B2 A7 read 01] [B2 A8 read 00] [B2 A9 read 00] [B2 AA read 00] [B2 AB read 01]";
    let result = bus.sends(wire, || device.open_short().read());
    assert_eq!(raised(result.faulty()), [0, 32]);
}

#[test]
fn a_limit_that_is_too_low_is_refused_with_the_lowest_that_works() {
    fn least<D, E: std::fmt::Debug>(result: Result<D, Error<E>>) -> usize {
        match result.err() {
            Some(Error::TransferLimit { least }) => least,
            other => panic!("{other:?}"),
        }
    }
    let bus = Recorder::default();
    assert_eq!(least(i2c_3728(&bus).with_transfer_limit(1)), 2);
    assert_eq!(least(i2c_3746a(&bus).with_transfer_limit(0)), 2);
    assert_eq!(least(spi_3746b(&bus).with_transfer_limit(2)), 3);
    assert_eq!(least(i2c_3761(&bus).with_transfer_limit(1)), 2);
    assert_eq!(least(spi_3761(&bus).with_transfer_limit(2)), 3);
    // A row of the 3749 cannot be split.
    assert_eq!(least(spi_3749(&bus).with_transfer_limit(32)), 49);
    assert_eq!(least(vsb_3749(&bus).with_transfer_limit(48)), 49);
    assert_eq!(bus.take(), "");
}
