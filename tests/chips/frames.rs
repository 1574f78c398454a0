use frames::values::A0;
use frames::{Address, Device, Error, OutOfRange, Straps};
use test_support::Recorder;

fn device() -> (Device<frames::bus::I2c<Recorder>>, Recorder) {
    let bus = Recorder::default();
    (Device::i2c(bus.clone(), Address::from_straps(Straps { a0: A0::High })), bus)
}

#[test]
fn one_address_is_on_two_pages_and_needs_no_unlock() {
    let (mut device, bus) = device();
    device.mode().write(|r| r.set_value(1)).unwrap();
    device.blink(0).unwrap().write(|r| r.set_value(2)).unwrap();
    bus.answer(&[3]);
    device.version().read().unwrap();
    device.blink(0).unwrap().write(|r| r.set_value(4)).unwrap();
    assert_eq!(bus.take(), "[FD 0B] [00 01] [FD 00] [00 02] [F0 read 03] [00 04]");
    assert_eq!(bus.i2c_address(), Some(0x75));
}

#[test]
fn a_repeated_page_is_chosen_by_index() {
    let (mut device, bus) = device();
    device.pwm(7).unwrap().write_burst(1, &[5_u8, 6]).unwrap();
    device.blink(7).unwrap().write(|r| r.set_value(1)).unwrap();
    device.pwm(3).unwrap().at(3).unwrap().write(|r| r.set_value(9)).unwrap();
    assert_eq!(bus.take(), "[FD 07] [25 05 06] [00 01] [FD 03] [27 09]");
    assert_eq!(device.pwm(8).err(), Some(OutOfRange::Index));
}

#[test]
fn a_burst_steps_over_strides_and_holes() {
    let (mut device, bus) = device();
    device.odd().write_burst(0, &[1_u8, 2, 3]).unwrap();
    assert_eq!(bus.take(), "[FD 0B] [11 01] [13 02] [15 03]");
    device.gapped().write_burst(0, &[1_u8, 2, 3, 4, 5, 6]).unwrap();
    assert_eq!(bus.take(), "[20 01 02] [24 03 04] [27 05 06]");
    assert_eq!(
        device.gapped().write_burst(5, &[1_u8, 2]),
        Err(Error::OutOfRange(OutOfRange::Index))
    );
    assert_eq!(bus.take(), "");
}
