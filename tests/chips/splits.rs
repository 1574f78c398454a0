use splits::arbitrary_int::{u4, u10, u28};
use splits::{Address, Device, Error};
use test_support::{Recorder, block_on};

fn device() -> (Device<splits::bus::I2c<Recorder>>, Recorder) {
    let bus = Recorder::default();
    (Device::i2c(bus.clone(), Address::default()), bus)
}

#[test]
fn two_parts_of_one_register_take_one_access() {
    let (mut device, bus) = device();
    bus.answer(&[0x17]);
    device.write_rate(u4::new(8)).unwrap();
    assert_eq!(bus.take(), "[00 read 17] [00 90]");
    bus.answer(&[0x93]);
    assert_eq!(device.read_rate(), Ok(u4::new(0b1011)));
    assert_eq!(bus.take(), "[00 read 93]");
}

#[test]
fn a_register_that_the_parts_fill_is_not_read_first() {
    let (mut device, bus) = device();
    device.write_swapped(0x12).unwrap();
    assert_eq!(bus.take(), "[08 21]");
}

#[test]
fn neighbouring_registers_take_one_burst() {
    let (mut device, bus) = device();
    bus.answer(&[0x12, 0x34]);
    assert_eq!(device.read_sample(), Ok(0x1234));
    device.write_sample(0x5678).unwrap();
    assert_eq!(bus.take(), "[20 read 12 34] [20 56 78]");

    let mut device = splits::asynch::Device::i2c(bus.clone(), Address::default());
    bus.answer(&[0x12, 0x34]);
    assert_eq!(block_on(device.read_sample()), Ok(0x1234));
    block_on(device.write_sample(0x5678)).unwrap();
    assert_eq!(bus.take(), "[20 read 12 34] [20 56 78]");
}

#[test]
fn the_stated_order_comes_before_a_burst() {
    let (mut device, bus) = device();
    bus.answer(&[0x34, 0x12]);
    assert_eq!(device.read_latched(), Ok(0x1234));
    device.write_latched(0x5678).unwrap();
    assert_eq!(bus.take(), "[21 read 34] [20 read 12] [21 78] [20 56]");
}

#[test]
fn a_burst_stays_on_its_page() {
    let (mut device, bus) = device();
    device.write_paged(0x1234).unwrap();
    assert_eq!(bus.take(), "[21 12] [7F 01] [22 34]");
}

#[test]
fn reads_go_by_the_read_addresses() {
    let (mut device, bus) = device();
    bus.answer(&[0x12, 0x34]);
    assert_eq!(device.read_limit(), Ok(0x1234));
    device.write_limit(0x5678).unwrap();
    assert_eq!(bus.take(), "[60 read 12] [62 read 34] [50 56 78]");
}

#[test]
fn a_burst_over_several_widths_keeps_the_other_bits() {
    let (mut device, bus) = device();
    bus.answer(&[0x12, 0x56, 0x34, 0x7F]);
    assert_eq!(device.read_time(), Ok(u28::new(0x123_4567)));
    assert_eq!(bus.take(), "[30 read 12 56 34 7F]");
    bus.answer(&[0xF9]);
    device.write_time(u28::new(0x123_4567)).unwrap();
    assert_eq!(bus.take(), "[33 read F9] [30 12 56 34 79]");
}

#[test]
fn a_transfer_limit_cuts_between_registers() {
    let (device, bus) = device();
    let mut device = device.with_transfer_limit(3).unwrap();
    bus.answer(&[0x12, 0x56, 0x34, 0x7F]);
    assert_eq!(device.read_time(), Ok(u28::new(0x123_4567)));
    assert_eq!(bus.take(), "[30 read 12] [31 read 56 34] [33 read 7F]");
    bus.answer(&[0xF9]);
    device.write_time(u28::new(0x123_4567)).unwrap();
    assert_eq!(bus.take(), "[33 read F9] [30 12] [31 56 34] [33 79]");
}

#[test]
fn a_burst_starts_from_the_drivers_copies_and_updates_them() {
    let (mut device, bus) = device();
    device.write_output(u10::new(0x234)).unwrap();
    device.output_low().modify(|_| {}).unwrap();
    device.output_high().modify(|r| r.set_enable(false)).unwrap();
    assert_eq!(bus.take(), "[40 34 82] [40 34] [41 02]");
}

#[test]
fn a_burst_that_fails_or_breaks_a_rule_changes_no_copy() {
    let (mut device, bus) = device();
    device.output_high().modify(|r| r.set_boost(true)).unwrap();
    assert_eq!(device.write_output(u10::new(0x311)), Err(Error::Forbidden("too_bright")));
    bus.fail_after(0);
    assert!(matches!(device.write_output(u10::new(0x122)), Err(Error::Bus(_))));
    device.output_low().modify(|_| {}).unwrap();
    assert_eq!(bus.take(), "[41 C0] failed [40 00]");
}
