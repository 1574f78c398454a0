use test_support::{Recorder, block_on};
use writes::arbitrary_int::{u2, u4, u5, u10};
use writes::registers::{Alert, Channels, Control, Fixed, Status};
use writes::{Address, Device, Matrix};

fn device() -> (Device<writes::bus::I2c<Recorder>>, Recorder) {
    let bus = Recorder::default();
    (Device::i2c(bus.clone(), Address::default()), bus)
}

#[test]
fn modify_sends_0_only_for_the_flag_that_is_to_be_cleared() {
    let (mut device, bus) = device();
    bus.answer(&[0x8B, 0x8B, 0x08]);
    device.status().modify(|r| r.clear_alarm1()).unwrap();
    device.status().modify(|r| r.set_output(false)).unwrap();
    // A flag that is raised between the read and the write must survive.
    device.status().modify(|r| assert!(!r.alarm1() && !r.was_stopped())).unwrap();
    assert_eq!(bus.take(), "[0F read 8B] [0F 8A] [0F read 8B] [0F 83] [0F read 08] [0F 8B]");
}

#[test]
fn every_other_write_sends_1_for_a_flag_that_0_clears() {
    let (mut device, bus) = device();
    device.status().write(|_| {}).unwrap();
    device.status().write_value(Status::from(0x00)).unwrap();
    bus.answer(&[0x09]);
    let mut status = device.status().read().unwrap();
    device.status().write_value(status).unwrap();
    status.clear_was_stopped();
    device.status().write_value(status).unwrap();
    assert_eq!(bus.take(), "[0F 8B] [0F 83] [0F read 09] [0F 8B] [0F 0B]");
}

#[test]
fn modify_shows_a_flag_that_its_read_clears() {
    let (mut device, bus) = device();
    bus.answer(&[0x80, 0x02]);
    device.alert().modify(|r| r.set_latch(true)).unwrap();
    assert_eq!(bus.take(), "[06 read 80 02] [06 80 03]");
    bus.answer(&[0x00, 0x08]);
    let mut was_ready = false;
    device.alert().modify(|r| was_ready = r.ready()).unwrap();
    assert!(was_ready);
    assert_eq!(size_of::<Alert>(), 2);
}

#[test]
fn fixed_bits_are_sent_whatever_was_read_or_given() {
    let (mut device, bus) = device();
    bus.answer(&[0x88]);
    device.fixed().modify(|r| r.set_enable(true)).unwrap();
    device.fixed().write(|_| {}).unwrap();
    device.fixed().write_value(Fixed::from(0xFF)).unwrap();
    device.keyed().write_value(0x53.into()).unwrap();
    assert_eq!(bus.take(), "[00 read 88] [00 09] [00 08] [00 7F] [01 A3]");
    assert_eq!(size_of::<Fixed>(), 1);
}

#[test]
fn a_split_obeys_the_fixed_bits_of_its_registers() {
    let (mut device, bus) = device();
    bus.answer(&[0x81, 0x00]);
    device.write_threshold(u10::new(0x3F5)).unwrap();
    assert_eq!(bus.take(), "[00 read 81] [01 read 00] [00 7F A5]");
}

#[test]
fn a_copy_keeps_the_fixed_bits_and_never_resets_the_chip() {
    let (mut device, bus) = device();
    device.setup().modify(|r| r.set_speed(u2::new(2))).unwrap();
    device.setup().modify(|r| assert!(r.guard() && !r.restart())).unwrap();
    assert_eq!(bus.take(), "[30 82] [30 82]");
}

#[test]
fn a_bit_that_reads_as_idle_is_not_written_back_as_start() {
    let (mut device, bus) = device();
    bus.answer(&[0x20]);
    let control = device.control().read().unwrap();
    device.control().write_value(control).unwrap();
    device.control().write(|r| r.set_rate(u5::new(1))).unwrap();
    bus.answer(&[0x21]);
    device.control().modify(|r| assert!(r.idle())).unwrap();
    assert_eq!(bus.take(), "[0E read 20] [0E 00] [0E 01] [0E read 21] [0E 01]");
}

#[test]
fn that_bit_starts_the_chip_when_it_is_asked_to() {
    let (mut device, bus) = device();
    bus.answer(&[0x21]);
    device.control().modify(|r| r.set_start(true)).unwrap();
    device.control().write_value(Control::from(0x20)).unwrap();
    assert_eq!(bus.take(), "[0E read 21] [0E 21] [0E 20]");
    bus.answer(&[0x20, 0x00, 0x20, 0x00]);
    device.write_launch(u4::new(0b1001)).unwrap();
    device.write_launch(u4::new(0b0001)).unwrap();
    let reads = "[0E read 20] [0F read 00]";
    assert_eq!(bus.take(), format!("{reads} [0E 20 93] {reads} [0E 00 93]"));
}

#[test]
fn each_element_is_written_from_its_own_power_on_value() {
    let (mut device, bus) = device();
    for index in 0..3 {
        device.channels().at(index).unwrap().write(|r| r.set_enable(true)).unwrap();
    }
    assert_eq!(bus.take(), "[10 C1] [11 C5] [12 C1]");
}

#[test]
fn bursts_and_fills_send_fixed_bits_and_clear_no_flag() {
    let (mut device, bus) = device();
    let mut clearing = Channels::default();
    clearing.clear_tripped();
    device.channels().write_burst(1, &[0x01_u8, 0x02]).unwrap();
    device.channels().write_burst(0, &[clearing, Channels::default()]).unwrap();
    device.channels().fill(0x03_u8).unwrap();
    assert_eq!(bus.take(), "[11 C1 C2] [10 80 C0] [10 C3 C3 C3]");
}

#[test]
fn a_wide_register_behaves_alike() {
    let (mut device, bus) = device();
    let zeros = "00 00 00 00 00 00 00";
    bus.answer(&[0; 9]);
    device.wide().modify(|r| r.set_enable(true)).unwrap();
    assert_eq!(bus.take(), format!("[20 read 00 {zeros} 00] [20 85 {zeros} A1]"));
    device.wide().write(|r| r.clear_lost()).unwrap();
    assert_eq!(bus.take(), format!("[20 05 {zeros} A0]"));
}

#[test]
fn a_matrix_replays_its_settings_at_rest() {
    let (device, bus) = device();
    let mut matrix = Matrix::new(device);
    matrix.init(&mut bus.clone()).unwrap();
    assert!(bus.take().contains("[40 90]"));

    bus.answer(&[0x60]);
    let change = |r: &mut writes::registers::Config| {
        assert!(!r.hot() && r.ready() && r.idle());
        r.clear_hot();
        r.set_start(true);
        r.set_boost(true);
    };
    matrix.device().config().modify(change).unwrap();
    assert_eq!(bus.take(), "[40 read 60] [40 72]");
    matrix.restore(&mut bus.clone()).unwrap();
    assert!(bus.take().contains("[40 92]"));
}

#[test]
fn the_async_side_sends_the_same() {
    let bus = Recorder::default();
    let mut device = writes::asynch::Device::i2c(bus.clone(), Address::default());
    bus.answer(&[0x8B]);
    block_on(device.status().modify(|r| r.clear_alarm1())).unwrap();
    block_on(device.channels().at(1).unwrap().write(|_| {})).unwrap();
    assert_eq!(bus.take(), "[0F read 8B] [0F 8A] [11 C4]");
}
