use sensor::Device;
use sensor::arbitrary_int::{i12, u4, u17};
use sensor::registers::Axes;
use test_support::{Recorder, block_on};

fn device() -> (Device<sensor::bus::Spi<Recorder>>, Recorder) {
    let bus = Recorder::default();
    (Device::spi(bus.clone()), bus)
}

#[test]
fn modify_of_a_setting_clears_no_flag() {
    let (mut device, bus) = device();
    bus.answer(&[0xD0]);
    device.interrupt().modify(|r| r.set_enable(true)).unwrap();
    assert_eq!(bus.take(), "[81 read D0] [01 01]");
    bus.answer(&[0xC1]);
    device.interrupt().modify(|r| r.clear_ready()).unwrap();
    assert_eq!(bus.take(), "[81 read C1] [01 41]");
}

#[test]
fn a_register_that_a_read_clears_is_read_only_on_request() {
    let (mut device, bus) = device();
    device.events().modify(|r| r.set_mask(r.mask() + u4::new(1))).unwrap();
    device.events().modify(|r| r.set_mask(r.mask() + u4::new(1))).unwrap();
    assert_eq!(bus.take(), "[02 20] [02 30]");
    bus.answer(&[0x35]);
    assert_eq!(device.events().read().unwrap().seen(), u4::new(5));
    assert_eq!(bus.take(), "[82 read 35]");
}

#[test]
fn one_address_is_two_registers() {
    let (mut device, bus) = device();
    bus.answer(&[0x07]);
    assert_eq!(device.status().read().unwrap().value(), 7);
    device.trigger().write(|r| r.set_value(9)).unwrap();
    assert_eq!(bus.take(), "[83 read 07] [03 09]");
}

#[test]
fn clearing_one_of_eight_flags_keeps_the_others() {
    let (mut device, bus) = device();
    bus.answer(&[0xFF]);
    device.outputs().modify(|r| r.set_a(false)).unwrap();
    assert_eq!(bus.take(), "[84 read FF] [04 FE]");
}

#[test]
fn an_unnamed_pattern_is_read_and_kept_but_never_made_up() {
    let (mut device, bus) = device();
    bus.answer(&[0x07, 0x07]);
    assert_eq!(device.mode().read().unwrap().range(), Err(7));
    device.mode().modify(|r| r.set_filter(true)).unwrap();
    // There is no reset value, and zero is forbidden.
    device.mode().write(|r| r.set_filter(true)).unwrap();
    assert_eq!(bus.take(), "[85 read 07] [85 read 07] [05 87] [05 81]");
}

#[test]
fn reads_are_bursts_and_writes_are_not() {
    let (mut device, bus) = device();
    let mut axes = [Axes::default(); 3];
    bus.answer(&[0x00, 0x01, 0xFF, 0xFE, 0x80, 0x00]);
    device.axes().read_burst(0, &mut axes).unwrap();
    assert_eq!(axes.map(|axis| axis.value()), [1, -2, i16::MIN]);
    assert_eq!(bus.take(), "[A0 read 00 01 FF FE 80 00]");
    device.axes().write_burst(1, &axes[..2]).unwrap();
    assert_eq!(bus.take(), "[22 00] [23 01] [24 FF] [25 FE]");
}

#[test]
fn a_split_value_keeps_its_neighbours() {
    let (mut device, bus) = device();
    bus.answer(&[0x01]);
    device.write_threshold(i12::new(-0x123)).unwrap();
    assert_eq!(bus.take(), "[94 read 01] [14 39] [10 DD]");
    bus.answer(&[0xF9, 0xDD]);
    assert_eq!(device.read_threshold().unwrap(), i12::new(-0x123));
    assert_eq!(bus.take(), "[94 read F9] [90 read DD]");
}

#[test]
fn a_split_value_can_start_with_its_low_part() {
    let bus = Recorder::default();
    let mut device = sensor::asynch::Device::spi(bus.clone());
    bus.answer(&[0x80, 0x80, 0x01]);
    assert_eq!(block_on(device.read_window()).unwrap(), u17::new(0x1_0003));
    assert_eq!(bus.take(), "[84 read 80] [86 read 80 01]");
}

#[test]
fn commands_share_an_address() {
    let (mut device, mut bus) = device();
    device.sleep().unwrap();
    device.calibrate(&mut bus).unwrap();
    assert_eq!(bus.take(), "[7E 10] [7E 37] 250us");
}
