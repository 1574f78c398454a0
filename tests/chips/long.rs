//! No transfer is longer than 255 bytes, header included, and each bus fills that by itself.

use long::{Address, Device, Matrix};
use test_support::Recorder;

fn times(count: usize, byte: &str) -> String {
    vec![byte; count].join(" ")
}

#[test]
fn an_array_is_cut_where_the_header_of_each_bus_leaves_no_more_room() {
    let bus = Recorder::default();
    Device::i2c(bus.clone(), Address::default()).pwm().fill(0xAA).unwrap();
    assert_eq!(bus.take(), format!("[00 00 {}] [00 FD {}]", times(253, "AA"), times(47, "AA")));

    Device::spi(bus.clone()).pwm().write_burst(0, &[0xAA; 300]).unwrap();
    let expected = format!("[02 00 00 {}] [02 00 FC {}]", times(252, "AA"), times(48, "AA"));
    assert_eq!(bus.take(), expected);
}

#[test]
fn a_higher_transfer_limit_makes_no_burst_longer() {
    let bus = Recorder::default();
    let mut device =
        Device::i2c(bus.clone(), Address::default()).with_transfer_limit(2048).unwrap();
    device.pwm().fill(0xAA).unwrap();
    assert_eq!(bus.take(), format!("[00 00 {}] [00 FD {}]", times(253, "AA"), times(47, "AA")));
}

#[test]
fn a_wide_register_is_written_and_read_in_pieces() {
    let bus = Recorder::default();
    let mut device = Device::i2c(bus.clone(), Address::default());
    device.table().write(|r| r.set_entry([0xAA; 300])).unwrap();
    assert_eq!(bus.take(), format!("[02 00 {}] [02 FD {}]", times(253, "AA"), times(47, "AA")));

    bus.answer(&[0x11; 253]);
    bus.answer(&[0x22; 47]);
    let entries = device.table().read().unwrap().entry();
    let expected = format!("[02 00 read {}] [02 FD read {}]", times(253, "11"), times(47, "22"));
    assert_eq!(bus.take(), expected);
    assert_eq!(entries[46..48], [0x22, 0x11]);
}

#[test]
fn a_flush_cuts_a_long_block_in_a_gap_that_it_would_otherwise_send() {
    let bus = Recorder::default();
    let mut matrix = Matrix::new(Device::i2c(bus.clone(), Address::default()));
    matrix.fill(1).unwrap();
    matrix.flush().unwrap();
    assert_eq!(bus.take(), format!("[00 00 {}] [00 FD {}]", times(253, "01"), times(47, "01")));

    // Dots 100 and 101 stay as they are.
    let mut levels = [2; 300];
    levels[100..102].fill(1);
    matrix.load(&levels).unwrap();
    matrix.flush().unwrap();
    assert_eq!(bus.take(), format!("[00 00 {}] [00 66 {}]", times(100, "02"), times(198, "02")));
}
