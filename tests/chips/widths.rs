use test_support::Recorder;
use widths::arbitrary_int::{i20, u4};
use widths::registers::{Samples, Table};
use widths::{Address, Device};

fn device() -> (Device<widths::bus::I2c<Recorder>>, Recorder) {
    let bus = Recorder::default();
    (Device::i2c(bus.clone(), Address::default()), bus)
}

#[test]
fn fields_that_fill_their_register_have_the_right_masks() {
    let (mut device, bus) = device();
    device.byte().write(|r| r.set_all(0xFF)).unwrap();
    device.word().write(|r| r.set_all(-2)).unwrap();
    device.long().write(|r| r.set_all(0xF122_3344)).unwrap();
    device.quad().write(|r| r.set_all(0xF102_0304_0506_0708)).unwrap();
    assert_eq!(
        bus.take(),
        "[01 00 FF] [01 01 FF FE] [01 03 44 33 22 F1] [01 07 F1 02 03 04 05 06 07 08]"
    );
    bus.answer(&[0xFF; 8]);
    assert_eq!(device.quad().read().unwrap().all(), u64::MAX);
}

#[test]
fn a_little_endian_field_straddles_its_bytes() {
    let (mut device, bus) = device();
    device.straddle().write(|r| r.set_middle(u4::new(0b1011))).unwrap();
    device.triple().write(|r| r.set_offset(i20::new(-2))).unwrap();
    assert_eq!(bus.take(), "[01 10 C0 02] [01 12 E0 FF FF]");
}

#[test]
fn a_register_of_33_bytes_has_fields_at_both_ends() {
    let (mut device, bus) = device();
    let both = |r: &mut widths::registers::Key| {
        r.set_top(u4::new(0xA));
        r.set_bottom(true);
    };
    device.key().write(both).unwrap();
    assert_eq!(bus.take(), format!("[02 00 A0 {}01]", "00 ".repeat(31)));
}

#[test]
fn a_register_with_no_fields_is_one_value() {
    let (mut device, bus) = device();
    let mut value = [0; 33];
    value[0] = 0xAA;
    device.blob().write(|r| r.set_value(value)).unwrap();
    assert_eq!(bus.take(), format!("[03 00 {}AA]", "00 ".repeat(32)));
}

#[test]
fn an_array_of_256_is_one_type_and_goes_in_transfers_of_255_bytes() {
    let (mut device, bus) = device();
    device.table().fill(Table::from(0x5A)).unwrap();
    device.table().at(255).unwrap().write(|r| r.set_value(1)).unwrap();
    let first = " 5A".repeat(253);
    assert_eq!(bus.take(), format!("[10 00{first}] [10 FD 5A 5A 5A] [10 FF 01]"));
}

#[test]
fn a_limit_cuts_a_burst_between_elements() {
    let (device, bus) = device();
    let mut device = device.with_transfer_limit(7).unwrap();
    device.samples().write_burst(0, &[0x0102_u16, 0x0304, 0x0506, 0x0708]).unwrap();
    assert_eq!(bus.take(), "[FF F8 01 02 03 04] [FF FC 05 06 07 08]");
    let mut samples = [Samples::default(); 3];
    bus.answer(&[1, 2, 3, 4, 5, 6]);
    device.samples().read_burst(1, &mut samples).unwrap();
    assert_eq!(samples.map(u16::from), [0x0102, 0x0304, 0x0506]);
    assert_eq!(bus.take(), "[FF FA read 01 02 03 04] [FF FE read 05 06]");
}
