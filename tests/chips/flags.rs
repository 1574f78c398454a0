use flags::arbitrary_int::{u2, u12, u14};
use flags::registers::{Channels, Level, Status};
use flags::{Address, Device, Matrix};
use test_support::{Recorder, block_on};

fn device() -> (Device<flags::bus::I2c<Recorder>>, Recorder) {
    let bus = Recorder::default();
    (Device::i2c(bus.clone(), Address::default()), bus)
}

/// What `write_value` sends after a read of `status` gave `held` and `change` has run.
fn written_back(held: u8, change: fn(&mut Status)) -> String {
    let (mut device, bus) = device();
    bus.answer(&[held]);
    let mut status = device.status().read().unwrap();
    bus.take();
    change(&mut status);
    device.status().write_value(status).unwrap();
    bus.take()
}

#[test]
fn a_changed_value_clears_only_the_flags_that_were_asked_for() {
    assert_eq!(written_back(0xC0, |r| r.clear_done()), "[00 40]");
    assert_eq!(written_back(0xC0, |r| r.set_enable(true)), "[00 01]");
    assert_eq!(written_back(0xC1, |r| r.set_enable(true)), "[00 01]");
    let clear_both = |r: &mut Status| {
        r.clear_done();
        r.set_enable(true);
        r.clear_failed();
    };
    assert_eq!(written_back(0x40, clear_both), "[00 C1]");
}

#[test]
fn an_unchanged_value_clears_the_flags_that_it_saw() {
    assert_eq!(written_back(0xC1, |_| {}), "[00 C1]");
}

#[test]
fn a_changed_value_starts_nothing_that_was_not_asked_for() {
    assert_eq!(written_back(0x20, |r| r.set_enable(true)), "[00 01]");
    assert_eq!(written_back(0xA0, |r| r.set_start(true)), "[00 20]");
}

#[test]
fn raw_bits_are_written_as_they_are() {
    let (mut device, bus) = device();
    device.status().write_value(Status::from(0xE0)).unwrap();
    let mut starting = Status::from(0x20);
    starting.set_enable(true);
    device.status().write_value(starting).unwrap();
    device.channels().fill(0xC000_u16).unwrap();
    assert_eq!(bus.take(), "[00 E0] [00 21] [10 00 C0 00 C0]");
}

#[test]
fn getters_conversions_and_equality_see_the_flags_of_a_changed_value() {
    let mut status = Status::from(0xC0);
    status.set_enable(true);
    assert!(status.failed() && status.done());
    assert_eq!(u8::from(status), 0xC1);
    assert_eq!(status, Status::from(0xC1));
    assert_ne!(status, Status::from(0x01));
}

#[test]
fn a_register_without_flags_is_only_its_bits() {
    assert_eq!(size_of::<Level>(), 1);
}

#[test]
fn write_clears_the_flags_that_were_asked_for() {
    let (mut device, bus) = device();
    device.status().write(|r| r.clear_done()).unwrap();
    device.status().write(|r| r.set_start(true)).unwrap();
    assert_eq!(bus.take(), "[00 40] [00 20]");
}

fn acknowledge(status: &mut Status) {
    if status.done() {
        status.clear_done();
    }
}

#[test]
fn modify_sees_the_flags() {
    let (mut device, bus) = device();
    bus.answer(&[0xC0, 0x80]);
    device.status().modify(acknowledge).unwrap();
    device.status().modify(acknowledge).unwrap();
    assert_eq!(bus.take(), "[00 read C0] [00 40] [00 read 80] [00 00]");

    let mut device = flags::asynch::Device::i2c(bus.clone(), Address::default());
    bus.answer(&[0xC0]);
    block_on(device.status().modify(acknowledge)).unwrap();
    assert_eq!(bus.take(), "[00 read C0] [00 40]");
}

#[test]
fn modify_through_raw_bits_clears_and_starts_nothing() {
    let (mut device, bus) = device();
    bus.answer(&[0xE0]);
    device.status().modify(|r| *r = Status::from(u8::from(*r) | 0x01)).unwrap();
    assert_eq!(bus.take(), "[00 read E0] [00 01]");
}

#[test]
fn each_element_of_an_array_clears_its_own_flags() {
    let (mut device, bus) = device();
    let mut channels = [Channels::default(); 2];
    bus.answer(&[0x01, 0xC0, 0x02, 0xC0]);
    device.channels().read_burst(0, &mut channels).unwrap();
    bus.take();
    channels[0].clear_ready();
    channels[1].set_gain(u14::new(3));
    device.channels().write_burst(0, &channels).unwrap();
    device.channels().fill(channels[0]).unwrap();
    assert_eq!(bus.take(), "[10 01 40 03 00] [10 01 40 01 40]");

    bus.answer(&[0x02, 0xC0]);
    device.channels().at(1).unwrap().modify(|r| assert!(r.overrun())).unwrap();
    assert_eq!(bus.take(), "[12 read 02 C0] [12 02 00]");
}

#[test]
fn a_wide_register_clears_one_of_two_flags() {
    let (mut device, bus) = device();
    bus.answer(&[0x01, 0x01, 0, 0, 0, 0, 0, 0, 0x80]);
    let mut wide = device.wide().read().unwrap();
    bus.take();
    wide.clear_last();
    device.wide().write_value(wide).unwrap();
    assert_eq!(bus.take(), "[20 00 01 00 00 00 00 00 00 80]");
}

#[test]
fn the_drivers_copy_does_not_clear_a_flag_again() {
    let (mut device, bus) = device();
    device.events().modify(|r| r.clear_lost()).unwrap();
    device.events().modify(|r| r.set_enable(true)).unwrap();
    assert_eq!(bus.take(), "[30 80] [30 01]");
}

#[test]
fn a_setting_of_a_matrix_takes_only_its_flags_from_the_chip() {
    let (device, mut bus) = device();
    let mut matrix = Matrix::new(device);
    matrix.init(&mut bus).unwrap();
    matrix.set_boost(true).unwrap();
    bus.take();

    // The chip has lost `boost`.
    bus.answer(&[0xC0]);
    let acknowledge = |r: &mut flags::registers::Config| {
        if r.cold() {
            r.clear_cold();
        }
    };
    matrix.device().config().modify(acknowledge).unwrap();
    matrix.set_boost(false).unwrap();
    assert_eq!(bus.take(), "[40 read C0] [40 42] [40 00]");
}

#[test]
fn a_split_clears_no_flag() {
    let (mut device, bus) = device();
    bus.answer(&[0xE1]);
    device.write_across(u12::new(0x345)).unwrap();
    assert_eq!(bus.take(), "[00 read E1] [00 07 45]");
    bus.answer(&[0xC2]);
    device.write_within(u2::new(0b11)).unwrap();
    assert_eq!(bus.take(), "[00 read C2] [00 23]");
}
