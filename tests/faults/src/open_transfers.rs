//! Transfers that were left open or cut short, and the plain `Device` calls that follow them.

use std::cell::Cell;
use std::pin::pin;
use std::task::{Context, Waker};

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, OutputPin};
use embedded_hal::spi::SpiBus;
use embedded_hal_bus::spi::ExclusiveDevice;
use is31fl3749::bus::Framing;
use regsmith_sim::ChipSelect;
use test_support::block_on;

use crate::devices::{Via, asynch};

/// Polls `future` at most `polls` times, drops it, and says whether it was still under way.
pub fn drop_after(polls: usize, future: impl Future) -> bool {
    let mut future = pin!(future);
    let mut context = Context::from_waker(Waker::noop());
    (0..polls).all(|_| future.as_mut().poll(&mut context).is_pending())
}

/// Calls `attempt` with 1, 2 and so on, until it says that its call was over by that poll.
pub fn at_every_poll(mut attempt: impl FnMut(usize) -> bool) {
    let mut polls = 1;
    while attempt(polls) {
        polls += 1;
    }
    assert!(polls > 3, "the call hardly yields");
}

#[test]
fn registers_are_read_and_written_right_after_a_dropped_write_or_read() {
    for via in [Via::Simulator, Via::Exclusive, Via::ExclusiveWithSlowFlush, Via::Embassy] {
        for drops_a_read in [false, true] {
            at_every_poll(|polls| {
                let chip = is31fl3746b::sim::spi();
                let mut device = is31fl3746b::asynch::Device::spi(asynch::spi(&chip, via));
                let interrupt = async |device: &mut is31fl3746b::asynch::Device<_>| {
                    if drops_a_read {
                        drop_after(polls, device.thermal().read())
                    } else {
                        drop_after(polls, device.pwm().fill(0x11))
                    }
                };
                let was_dropped = block_on(interrupt(&mut device));
                assert_eq!(u8::from(block_on(device.pull().read()).unwrap()), 0x33);
                block_on(interrupt(&mut device));
                block_on(device.global_current().write(|r| r.set_level(0x80))).unwrap();
                assert_eq!(chip.peek("global_current"), 0x80, "{via:?}, poll {polls}");
                was_dropped
            });
        }
    }
}

#[test]
fn a_dropped_transfer_leaves_the_bus_free_for_another_chip_and_another_device() {
    use is31fl3746b::asynch::Device;
    at_every_poll(|polls| {
        let chip = is31fl3746b::sim::spi();
        let mut device = Device::spi(asynch::spi(&chip, Via::Exclusive));
        let was_dropped = drop_after(polls, device.pwm().write_burst(0, &[0x11; 8]));
        let spi = device.release();

        // Bytes for another chip, which this one would take as levels if it were still selected.
        chip.spi_bus().write(&[0x77; 8]).unwrap();
        block_on(Device::spi(spi).global_current().write(|r| r.set_level(0x80))).unwrap();

        assert_eq!(chip.peek("global_current"), 0x80);
        assert!((0..72).all(|index| [0x00, 0x11].contains(&chip.peek(&format!("pwm[{index}]")))));
        was_dropped
    });
}

/// A chip-select pin, such as one on a port expander, that can fail to rise.
struct FlakyPin<'a> {
    pin: ChipSelect,
    fails_once: &'a Cell<bool>,
}

impl digital::ErrorType for FlakyPin<'_> {
    type Error = digital::ErrorKind;
}

impl OutputPin for FlakyPin<'_> {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        self.pin.set_low().map_err(|_| digital::ErrorKind::Other)
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        if self.fails_once.take() {
            return Err(digital::ErrorKind::Other);
        }
        self.pin.set_high().map_err(|_| digital::ErrorKind::Other)
    }
}

#[test]
fn a_chip_select_that_failed_to_rise_is_raised_before_the_next_transfer() {
    let chip = is31fl3746b::sim::spi();
    let fails_once = Cell::new(false);
    let pin = FlakyPin { pin: chip.chip_select(), fails_once: &fails_once };
    let spi = ExclusiveDevice::new_no_delay(chip.spi_bus(), pin).unwrap();
    let mut device = is31fl3746b::Device::spi(spi);
    fails_once.set(true);
    device.pwm().write_burst(0, &[0x11]).unwrap_err();
    device.global_current().write(|r| r.set_level(0x80)).unwrap();
    assert_eq!(chip.peek("global_current"), 0x80);
    assert_eq!(chip.peek("pwm[1]"), 0);
}

#[test]
fn a_flush_after_a_cut_transfer_mends_the_registers_that_the_shifted_bytes_hit() {
    use is31fl3749::{Device, Matrix, sim};
    let mut chip = sim::spi();
    let mut matrix = Matrix::new(Device::spi(chip.clone()));
    matrix.init(&mut chip).unwrap();
    // Every byte of these levels is the command that writes PSW1, or the one that writes FC0.
    for level in [0x6262, 0x2020] {
        matrix.fill(level).unwrap();
        matrix.flush().unwrap();
        matrix.set(0, 0, 0x1234).unwrap();
        chip.cut_transfer(0, 3);
        matrix.flush().unwrap_err();
        matrix.flush().unwrap();

        assert_eq!(chip.peek("config"), 0x003A_8080_800A);
        let lit = chip.picture().lit();
        assert_eq!(lit.len(), 96);
        for (x, y, shown) in lit {
            assert_eq!(shown, if (x, y) == (0, 0) { 0x1234 } else { level }, "dot ({x}, {y})");
        }
    }
}

/// The shifted bytes ask for the fault flags, so the chip takes the next transfer for that read.
#[test]
fn a_write_after_a_cut_transfer_is_not_taken_for_the_end_of_a_read() {
    use is31fl3749::{Device, Interface, sim};
    fn check<B, const N: usize>(
        mut device: Device<impl Interface, N>,
        chip: regsmith_sim::Simulator<B>,
    ) {
        device.pwm().at(0).unwrap().write(|r| r.set_level([0xDEDE; 24])).unwrap();
        chip.cut_transfer(0, 3);
        device.pwm().at(1).unwrap().write(|_| {}).unwrap_err();
        device.features().write(|r| r.set_power_saving(true)).unwrap();
        for index in 0..N {
            assert_eq!(chip.chip(index).peek("features.power_saving"), 1);
        }
    }
    for framing in [Framing::CommandPerChip, Framing::OneCommand] {
        let chip = sim::spi_chain(2, framing);
        check(Device::spi_chain::<2>(chip.clone(), framing), chip);
        let chip = sim::vsb_chain(2, framing);
        check(Device::vsb_chain::<2>(chip.clone(), chip.clone(), chip.clone(), framing), chip);
    }
}

#[test]
fn a_read_on_vsb_sends_zeros_whatever_the_bus_would_send() {
    let chip = is31fl3749::sim::vsb().with_read_filler(0xFF);
    let mut device = is31fl3749::Device::vsb(chip.clone(), chip.clone(), chip.clone());
    assert_eq!(u64::from(device.config().read().unwrap()), 0x003B_FFFF_FE02);
    assert_eq!(chip.violations(), []);
}

#[test]
fn release_after_a_dropped_future_gives_back_a_low_latch_pin() {
    let mut times_high = 0;
    at_every_poll(|polls| {
        let mut chip = is31fl3749::sim::vsb();
        let mut device = is31fl3749::asynch::Device::vsb(chip.clone(), chip.clone(), chip.clone());
        let was_dropped = drop_after(polls, device.update());
        times_high += usize::from(chip.is_latch_pin_high());
        chip.delay_us(1);
        device.release();
        assert!(!chip.is_latch_pin_high());
        was_dropped
    });
    assert!(times_high > 0);
}
