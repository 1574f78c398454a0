//! The ADXL345 against the crate adxl345_driver2.

use adxl345_driver2::{self as public, Adxl345, Adxl345Reader, Adxl345Writer};
use adxl345_registers::arbitrary_int::u5;
use adxl345_registers::values::{AddressPin, DataFormatRange, FifoControlMode, Rate};
use adxl345_registers::{Address, Device, Interface, Straps, asynch, sim};
use embedded_hal::spi::SpiDevice;
use regsmith_sim::{BusError, Simulator};
use test_support::block_on;

use crate::test_tap::Tap;

const ADDRESS: Address = Address::from_straps(Straps { alt_address: AddressPin::Low });

/// Writes of one byte look the same on both buses.
const SET_UP: &str = "[31 0B] [2C 0B] [1F FE] [1D 30] [21 10] [22 50] [23 C8] [2A 01] [24 14] \
    [25 04] [26 0A] [27 C1] [28 07] [29 28] [38 90] [2F 40] [2E C0] [2D 08]";

fn set_up_theirs(driver: &mut impl Adxl345) {
    driver.set_data_format(0x0B).unwrap();
    driver.set_bandwidth_rate(0x0B).unwrap();
    driver.set_y_offset(-2).unwrap();
    driver.set_tap(public::Tap::new(0x30, 0x10, 0x50, 0xC8)).unwrap();
    driver.set_tap_control(public::TapMode::Z_ENABLE).unwrap();
    driver.set_activity_threshold(0x14).unwrap();
    driver.set_inactivity(4, 10).unwrap();
    let activity = public::ActivityMode::ACT_AC | public::ActivityMode::ACT_X_ENABLE;
    driver.set_activity_control(activity | public::ActivityMode::INACT_Z_ENABLE).unwrap();
    driver.set_free_fall(7, 40).unwrap();
    driver.set_fifo_control(0x90).unwrap();
    driver.set_interrupt_map(public::IntMapMode::SINGLE_TAP_INT2).unwrap();
    let data_ready = public::IntControlMode::DATA_READY_ENABLE;
    driver.set_interrupt_control(data_ready | public::IntControlMode::SINGLE_TAP_ENABLE).unwrap();
    driver.set_power_control(0x08).unwrap();
}

fn set_up_ours<B: Interface<Error = BusError>>(
    device: &mut Device<B>,
) -> Result<(), adxl345_registers::Error<BusError>> {
    device.data_format().write(|r| {
        r.set_full_resolution(true);
        r.set_range(DataFormatRange::G16);
    })?;
    device.rate().write(|r| r.set_rate(Rate::Hz200))?;
    device.offset().at(1)?.write(|r| r.set_value(-2))?;
    device.tap_threshold().write(|r| r.set_acceleration(0x30))?;
    device.tap_duration().write(|r| r.set_time(0x10))?;
    device.tap_latency().write(|r| r.set_time(0x50))?;
    device.tap_window().write(|r| r.set_time(0xC8))?;
    device.tap_axes().write(|r| r.set_z(true))?;
    device.activity_threshold().write(|r| r.set_acceleration(0x14))?;
    device.inactivity_threshold().write(|r| r.set_acceleration(4))?;
    device.inactivity_time().write(|r| r.set_time(10))?;
    device.activity_axes().write(|r| {
        r.set_activity_relative(true);
        r.set_activity_x(true);
        r.set_inactivity_z(true);
    })?;
    device.free_fall_threshold().write(|r| r.set_acceleration(7))?;
    device.free_fall_time().write(|r| r.set_time(40))?;
    device.fifo_control().write(|r| {
        r.set_mode(FifoControlMode::Stream);
        r.set_samples(u5::new(16));
    })?;
    let only_single_tap = std::array::from_fn(|bit| bit == 6);
    device.interrupt_map().write(|r| r.set_on_int2(only_single_tap))?;
    device.interrupt_enable().write(|r| {
        r.set_data_ready(true);
        r.set_single_tap(true);
    })?;
    device.power().write(|r| r.set_measure(true))
}

/// Makes the chip take a sample, and notice a tap, once it is told to measure.
fn sample_when_started<B: 'static>(chip: &Simulator<B>) {
    chip.on_write("power", |chip| {
        if chip.peek("power.measure") == 1 {
            chip.poke("x.value", 0xFFCF);
            chip.poke("y.value", 0x00E9);
            chip.poke("z.value", 0xFF91);
            chip.poke("interrupt_source.single_tap", 1);
            chip.poke("event_axes.tap_z", 1);
        }
    });
}

fn read_theirs(driver: &mut impl Adxl345) {
    assert_eq!(driver.device_id().unwrap(), 0xE5);
    assert_eq!(driver.acceleration().unwrap(), (-49, 233, -111));
    assert_eq!(driver.activity_tap_status().unwrap().bits(), public::ATStatus::TAP_Z.bits());
    assert!(driver.interrupt_source().unwrap().contains(public::IntSource::SINGLE_TAP));
    assert!(!driver.interrupt_source().unwrap().contains(public::IntSource::SINGLE_TAP));
}

fn read_ours<B: Interface<Error = BusError>>(device: &mut Device<B>) {
    assert_eq!(device.id().read().unwrap().value(), 0xE5);
    let sample = device.sample().read().unwrap();
    assert_eq!((sample.x.value(), sample.y.value(), sample.z.value()), (-49, 233, -111));
    assert!(device.event_axes().read().unwrap().tap_z());
    assert!(device.interrupt_source().read().unwrap().single_tap());
    assert!(!device.interrupt_source().read().unwrap().single_tap());
}

#[test]
fn on_i2c_both_drivers_send_the_same_and_read_the_sample() {
    let reads = "[00 < 1] [32 < 6] [2B < 1] [30 < 1] [30 < 1]";

    let chip = sim::i2c(ADDRESS).with_garbage(1);
    sample_when_started(&chip);
    chip.poke("id", 0xE5);
    chip.poke("event_axes", 0);
    let bus = Tap::new(&chip);
    let mut theirs = public::i2c::Device::new(bus.clone()).unwrap();
    bus.take();
    set_up_theirs(&mut theirs);
    assert_eq!(bus.take(), SET_UP);
    read_theirs(&mut theirs);
    assert_eq!(bus.take(), reads);

    let chip = sim::i2c(ADDRESS);
    sample_when_started(&chip);
    let bus = Tap::new(&chip);
    let mut ours = Device::i2c(bus.clone(), ADDRESS);
    set_up_ours(&mut ours).unwrap();
    assert_eq!(bus.take(), SET_UP);
    read_ours(&mut ours);
    assert_eq!(bus.take(), reads);
}

#[test]
fn on_spi_both_drivers_send_the_same_and_flag_only_the_burst() {
    let reads = "[80 00] [F2 00 00 00 00 00 00] [AB 00] [B0 00] [B0 00]";

    let chip = sim::spi();
    sample_when_started(&chip);
    let bus = Tap::new(&chip);
    let mut theirs = public::spi::Device::new(bus.clone(), false).unwrap();
    bus.take();
    set_up_theirs(&mut theirs);
    assert_eq!(bus.take(), SET_UP);
    read_theirs(&mut theirs);
    assert_eq!(bus.take(), reads);

    let chip = sim::spi();
    sample_when_started(&chip);
    let bus = Tap::new(&chip);
    let mut ours = Device::spi(bus.clone());
    set_up_ours(&mut ours).unwrap();
    assert_eq!(bus.take(), SET_UP);
    read_ours(&mut ours);
    assert_eq!(bus.take(), reads);
}

#[test]
fn the_public_init_restores_our_power_on_values() {
    let address = Address::from_straps(Straps { alt_address: AddressPin::High });
    let chip = sim::i2c(address).with_garbage(2);
    public::i2c::Device::with_address(chip.clone(), 0x1D).unwrap();

    let fresh = sim::i2c(address);
    for name in ["offset[2]", "tap_window", "rate", "power", "data_format", "fifo_control"] {
        assert_eq!(chip.peek(name), fresh.peek(name), "{name}");
    }
}

#[test]
fn the_public_driver_sends_all_three_offsets_to_x_and_ours_does_not() {
    let chip = sim::spi();
    let bus = Tap::new(&chip);
    let mut theirs = public::spi::Device::new(bus.clone(), false).unwrap();
    bus.take();
    // A slip in that crate. Its own reads show where the offsets belong.
    theirs.set_offset_adjustment(1, 2, 3).unwrap();
    assert_eq!(bus.take(), "[1E 01] [1E 02] [1E 03]");
    assert_eq!(theirs.offset_adjustment().unwrap(), (3, 0, 0));
    bus.take();

    Device::spi(bus.clone()).offset().write_burst(0, &[1u8, 2, 3]).unwrap();
    assert_eq!(bus.take(), "[5E 01 02 03]");
    assert_eq!(theirs.offset_adjustment().unwrap(), (1, 2, 3));
}

#[test]
fn a_register_of_two_bytes_needs_the_burst_flag() {
    let mut chip = sim::spi();
    chip.poke("x.value", 0x1234);
    let bus = Tap::new(&chip);
    assert_eq!(Device::spi(bus.clone()).x().read().unwrap().value(), 0x1234);
    assert_eq!(bus.take(), "[F2 00 00]");

    let mut without_flag = [0xB2, 0, 0];
    chip.transfer_in_place(&mut without_flag).unwrap();
    assert_eq!(without_flag[1..], [0x34, 0x34]);
}

#[test]
fn thresholds_and_offsets_have_the_scales_that_the_public_driver_documents() {
    let chip = sim::i2c(ADDRESS);
    set_up_theirs(&mut public::i2c::Device::new(chip.clone()).unwrap());
    let mut ours = Device::i2c(chip, ADDRESS);
    assert_eq!(ours.offset().at(1).unwrap().read().unwrap().value_micro_g(), -2 * 15_600);
    assert_eq!(ours.tap_threshold().read().unwrap().acceleration_micro_g(), 0x30 * 62_500);
    assert_eq!(ours.tap_duration().read().unwrap().time_microseconds(), 0x10 * 625);
    assert_eq!(ours.free_fall_time().read().unwrap().time_milliseconds(), 40 * 5);
}

#[test]
fn the_async_driver_reads_a_sample_in_one_burst() {
    let chip = sim::spi();
    chip.poke("z.value", 0xFF91);
    let bus = Tap::new(&chip);
    let sample = block_on(asynch::Device::spi(bus.clone()).sample().read()).unwrap();
    assert_eq!(sample.z.value(), -111);
    assert_eq!(bus.take(), "[F2 00 00 00 00 00 00]");
}
