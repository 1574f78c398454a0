use test_support::Recorder;
use words::{Address, Device};

#[test]
fn each_register_is_one_transfer() {
    let bus = Recorder::default();
    let mut device = Device::i2c(bus.clone(), Address::new(0x48).unwrap());
    bus.answer(&[0xE7, 0x00]);
    assert_eq!(device.temperature().read().unwrap().sixteenths().value(), -25 * 16);
    device.limits().write_burst(0, &[0x4B00_u16, 0x5000]).unwrap();
    assert_eq!(bus.take(), "[00 read E7 00] [01 4B 00] [02 50 00]");
}

#[test]
fn a_reset_takes_the_shadow_back_to_the_power_on_value() {
    let bus = Recorder::default();
    let mut device = Device::i2c(bus.clone(), Address::default());
    device.config().modify(|r| r.set_shutdown(true)).unwrap();
    device.config().modify(|r| r.set_one_shot(true)).unwrap();
    device.reset().unwrap();
    device.config().modify(|r| r.set_one_shot(true)).unwrap();
    assert_eq!(bus.take(), "[03 61 A0] [03 E1 A0] [06] [03 E0 A0]");
}
