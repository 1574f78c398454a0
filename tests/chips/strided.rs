use strided::{Address, Device, Error, Matrix};
use test_support::Recorder;

fn flushed(limit: usize, dots: &[usize]) -> String {
    let bus = Recorder::default();
    let device = Device::i2c(bus.clone(), Address::default());
    let mut matrix = Matrix::new(device.with_transfer_limit(limit).unwrap());
    dots.iter().for_each(|dot| matrix.set(dot % 4, dot / 4, 0xA0B0 + *dot as u16).unwrap());
    matrix.flush().unwrap();
    bus.take()
}

#[test]
fn a_gap_of_one_register_is_cheaper_than_a_transfer_and_one_of_two_is_not() {
    assert_eq!(flushed(99, &[0, 2, 5]), "[01 00 A0 B0 00 00 A0 B2] [01 05 A0 B5] [02 00]");
}

#[test]
fn no_burst_crosses_the_hole() {
    assert_eq!(flushed(99, &[5, 6, 7]), "[01 05 A0 B5] [01 07 A0 B6 A0 B7] [02 00]");
}

#[test]
fn a_limit_cuts_between_registers() {
    assert_eq!(flushed(7, &[0, 1, 2]), "[01 00 A0 B0 A0 B1] [01 02 A0 B2] [02 00]");
    let device = Device::i2c(Recorder::default(), Address::default());
    assert_eq!(device.with_transfer_limit(3).err(), Some(Error::TransferLimit { least: 4 }));
}
