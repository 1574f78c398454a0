use scattered::{Address, Device, Matrix, asynch};
use test_support::{Recorder, block_on};

const INIT: &str = "[FF FD 00] [00 00 00 00] [FF 00 44] [01 20 11] [FF FD 03] [01 FF 22 33]";

#[test]
fn init_sends_each_setting_to_its_own_page_and_its_whole_address() {
    let bus = Recorder::default();
    Matrix::new(Device::i2c(bus.clone(), Address::default())).init(&mut bus.clone()).unwrap();
    assert_eq!(bus.take(), INIT);

    let mut matrix = asynch::Matrix::new(asynch::Device::i2c(bus.clone(), Address::default()));
    block_on(matrix.init(&mut bus.clone())).unwrap();
    assert_eq!(bus.take(), INIT);
}
