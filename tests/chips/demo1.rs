use demo1::arbitrary_int::{i4, u12};
use demo1::values::ConfigSpeed;
use demo1::{Address, AddressError, Device};
use test_support::Recorder;

fn device() -> (Device<demo1::bus::I2c<Recorder>>, Recorder) {
    let bus = Recorder::default();
    (Device::i2c(bus.clone(), Address::new(0x40).unwrap()), bus)
}

#[test]
fn write_keeps_the_reset_value_of_other_fields() {
    let (mut device, bus) = device();
    device.config().write(|r| r.set_speed(ConfigSpeed::Slow)).unwrap();
    assert_eq!(bus.take(), "[01 82]");
}

#[test]
fn a_signed_field_of_all_ones_is_minus_one() {
    let (mut device, bus) = device();
    bus.answer(&[0x78]);
    assert_eq!(device.config().read().unwrap().trim(), i4::new(-1));
    device.config().write(|r| r.set_trim(i4::new(-8))).unwrap();
    assert_eq!(bus.take(), "[01 read 78] [01 C0]");
}

#[test]
fn a_value_too_wide_for_its_field_cannot_be_made() {
    assert!(i4::try_new(8).is_err());
}

#[test]
fn a_second_code_of_a_value_is_read_and_kept() {
    let (mut device, bus) = device();
    bus.answer(&[0x06, 0x06]);
    // No wildcard and no `Result`: every pattern has a name.
    let is_fast = match device.config().read().unwrap().speed() {
        ConfigSpeed::Off | ConfigSpeed::Slow => false,
        ConfigSpeed::Fast => true,
    };
    device.config().modify(|r| r.set_enable(is_fast)).unwrap();
    assert_eq!(bus.take(), "[01 read 06] [01 read 06] [01 86]");
}

#[test]
fn a_big_endian_register_is_read_in_one_transfer() {
    let (mut device, bus) = device();
    bus.answer(&[0xAB, 0xCD]);
    assert_eq!(device.level().read().unwrap().value(), u12::new(0xABC));
    assert_eq!(bus.take(), "[02 read AB CD]");
}

#[test]
fn only_its_own_address_is_accepted() {
    assert_eq!(Address::new(0x80), Err(AddressError::EightBit { seven_bit: 0x40 }));
    assert_eq!(Address::new(0x41), Err(AddressError::NotThisChip));
}
