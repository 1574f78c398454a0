//! Buses that several devices use, and buses that are given back.

use std::cell::RefCell;

use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use embedded_hal::spi::{SpiBus, SpiDevice};
use embedded_hal_bus::{i2c, spi};
use test_support::Recorder;

use crate::expect::Expect;

#[test]
fn chips_on_one_i2c_bus_each_keep_their_page() {
    let bus = Recorder::default();
    let shared = RefCell::new(bus.clone());
    let [mut left, mut right] = [0x60, 0x6F].map(|address| {
        let address = is31fl3746a::Address::new(address).unwrap();
        is31fl3746a::Device::i2c(i2c::RefCellDevice::new(&shared), address)
    });
    bus.sends("[FE C5] [FD 00] [01 11]", || left.pwm().write_burst(0, &[0x11]));
    assert_eq!(bus.i2c_address(), Some(0x60));
    bus.sends("[FE C5] [FD 01] [52 read 33]", || right.pull().read());
    assert_eq!(bus.i2c_address(), Some(0x6F));
    bus.sends("[02 22]", || left.pwm().write_burst(1, &[0x22]));
    assert_eq!(bus.i2c_address(), Some(0x60));

    bus.sends("[AA]", || left.release().write(0x48, &[0xAA]));
    bus.sends("[52 33]", || right.pull().write(|_| {}));
}

#[test]
fn chips_on_one_spi_bus_hold_chip_select_for_a_whole_transfer() {
    // The recorder ends a transfer when its pin rises, so here the pin is both chip selects.
    let mut bus = Recorder::default();
    let shared = RefCell::new(bus.clone());
    let device = || spi::RefCellDevice::new_no_delay(&shared, bus.clone()).unwrap();
    let mut small = is31fl3746b::Device::spi(device());
    let mut large = is32fl3761::Device::spi(device());
    bus.answer(&[0x33]);
    small.pull().read().unwrap();
    large.update().unwrap();
    small.release().write(&[0xAA]).unwrap();
    bus.set_low().unwrap();
    assert_eq!(bus.take(), "[] [] [C1 52 read 33] [30 FD 00] [AA]");
}

#[test]
fn release_sends_nothing_and_gives_back_each_part_of_a_vsb() {
    let [data, pin, timer] = [(); 3].map(|()| Recorder::default());
    let device = is31fl3749::Device::vsb(data.clone(), pin.clone(), timer.clone());
    let (mut spi, mut latch, mut delay) = device.release();
    SpiBus::write(&mut spi, &[0xAA]).unwrap();
    latch.set_high().and(latch.set_low()).unwrap();
    embedded_hal::delay::DelayNs::delay_ms(&mut delay, 1);
    spi.set_high().and(spi.set_low()).unwrap();
    assert_eq!([data.take(), pin.take(), timer.take()], ["[AA]", "[]", "1ms"]);
}

#[test]
fn an_async_device_gives_back_its_bus() {
    let bus = Recorder::default();
    let mut spi = is31fl3746b::asynch::Device::spi(bus.clone()).release();
    bus.sends("[AA]", || SpiDevice::write(&mut spi, &[0xAA]));
}
