//! A flush runs through holes that take zeros, where that is no dearer than another transfer.

use holes::{Address, Device, Matrix};
use test_support::Recorder;

#[test]
fn a_whole_frame_is_one_transfer_with_zeros_in_the_holes() {
    let bus = Recorder::default();
    let mut matrix = Matrix::new(Device::i2c(bus.clone(), Address::default()));
    matrix.init(&mut bus.clone()).unwrap();
    assert_eq!(bus.take(), format!("[40 07 07 00 07 07] [00 {}]", ["00"; 62].join(" ")));

    matrix.fill(0xAA).unwrap();
    matrix.flush().unwrap();
    assert_eq!(bus.take(), format!("[00 {}]", ["AA AA AA AA AA AA"; 8].join(" 00 00 ")));
}

#[test]
fn a_hole_is_a_gap_like_any_other() {
    let bus = Recorder::default();
    let mut matrix = Matrix::new(Device::i2c(bus.clone(), Address::default()));
    for (x, y, level) in [(5, 0, 1), (6, 0, 2), (10, 2, 3), (0, 3, 4), (11, 3, 5)] {
        matrix.set(x, y, level).unwrap();
    }
    matrix.flush().unwrap();
    assert_eq!(bus.take(), "[05 01 00 00 02] [2C 03] [30 04] [3D 05]");
    assert_eq!(matrix.get(6, 0), Ok(2));
}
