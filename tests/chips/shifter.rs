//! A shift register has no address, so every transfer is all of its outputs.

use shifter::bus::Framing;
use shifter::{Device, Matrix, Progress, asynch};
use test_support::{Recorder, block_on};

#[test]
fn one_changed_dot_sends_the_whole_payload_even_in_the_shortest_step() {
    let bus = Recorder::default();
    let mut matrix = Matrix::new(Device::vsb(bus.clone(), bus.clone(), bus.clone()));
    matrix.init(&mut bus.clone()).unwrap();
    matrix.set(9, 0, true).unwrap();
    matrix.flush().unwrap();
    matrix.flush().unwrap();
    matrix.set(0, 0, true).unwrap();
    assert_eq!(matrix.flush_step(1), Ok(Progress::Done));
    assert_eq!(bus.take(), "[00 00] [00 02] [01 02]");
}

#[test]
fn a_chain_gets_the_farthest_chip_first() {
    let bus = Recorder::default();
    let framing = Framing::CommandPerChip;
    let device = asynch::Device::vsb_chain::<2>(bus.clone(), bus.clone(), bus.clone(), framing);
    let mut matrix = asynch::Matrix::new(device);
    matrix.set(0, 0, true).unwrap();
    matrix.set(31, 0, true).unwrap();
    block_on(matrix.flush()).unwrap();
    assert_eq!(bus.take(), "[00 80 01 00]");
}
