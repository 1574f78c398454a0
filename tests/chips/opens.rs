//! A chip that can find only open LEDs, with results in the order of its levels.

use opens::{Address, Device, Error, Fault, Matrix};
use test_support::Recorder;

#[test]
fn it_finds_opens_and_refuses_to_look_for_shorts() {
    let bus = Recorder::default();
    let mut delay = bus.clone();
    let mut matrix = Matrix::new(Device::i2c(bus.clone(), Address::default()));
    assert_eq!(matrix.detect(Fault::Short, &mut delay).err(), Some(Error::Unsupported));
    assert_eq!(bus.take(), "");

    matrix.set(1, 1, 0x33).unwrap();
    bus.answer(&[0b0100_0010]);
    let faults: Vec<_> = matrix.detect(Fault::Open, &mut delay).unwrap().collect();
    assert_eq!(faults, [(3, 0), (0, 1)]);
    assert_eq!(bus.take(), "[10 01] 100us [11 read 42] [00 00 00 00 33 00 00 00 00] [10 00]");
}
