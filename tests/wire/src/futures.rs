//! What only the async side has: futures that are dropped, or moved to another thread.

use std::cell::Cell;
use std::convert::Infallible;
use std::future::pending;
use std::pin::pin;
use std::task::{Context, Waker};

use embedded_hal_async::{delay, i2c, spi};
use test_support::{Recorder, block_on};

use crate::expect::Expect;

/// A recorder that can hang for good after a transfer has reached the chip, or in a wait.
#[derive(Default)]
struct Hanging {
    bus: Recorder,
    steps_left: Cell<Option<usize>>,
}

impl Hanging {
    async fn step<T>(&self, result: T) -> T {
        match self.steps_left.take() {
            Some(1) => pending().await,
            left => self.steps_left.set(left.map(|left| left - 1)),
        }
        result
    }

    /// Drops `future` in its transfer or wait number `step`, counted from 1.
    #[track_caller]
    fn drop_in(&self, step: usize, wire: &str, future: impl Future) {
        self.steps_left.set(Some(step));
        let context = &mut Context::from_waker(Waker::noop());
        self.bus.carries(wire, || assert!(pin!(future).poll(context).is_pending()));
    }
}

impl i2c::ErrorType for &Hanging {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for &Hanging {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        self.step(i2c::I2c::transaction(&mut self.bus.clone(), address, operations).await).await
    }
}

impl spi::ErrorType for &Hanging {
    type Error = spi::ErrorKind;
}

impl spi::SpiDevice for &Hanging {
    async fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), Self::Error> {
        self.step(spi::SpiDevice::transaction(&mut self.bus.clone(), operations).await).await
    }
}

impl delay::DelayNs for &Hanging {
    async fn delay_ns(&mut self, _: u32) {
        self.step(()).await;
    }
}

#[test]
fn the_page_is_unknown_after_a_drop_in_any_transfer() {
    let hanging = Hanging::default();
    let bus = &hanging.bus;
    for (step, wire) in (1..).zip(["[FE C5]", "[FE C5] [FD 01]", "[FE C5] [FD 01] [52 33]"]) {
        for back_to_old_page in [false, true] {
            let mut device = is31fl3746a::asynch::Device::i2c(&hanging, Default::default());
            bus.sends("[FE C5] [FD 00] [01 11]", || device.pwm().write_burst(0, &[0x11]));
            hanging.drop_in(step, wire, device.pull().write(|_| {}));
            if back_to_old_page {
                bus.sends("[FE C5] [FD 00] [02 22]", || device.pwm().write_burst(1, &[0x22]));
            } else {
                bus.sends("[FE C5] [FD 01] [52 read 33]", || device.pull().read());
            }
        }
    }
}

#[test]
fn the_page_is_unknown_after_a_drop_in_a_read_or_a_reset() {
    let hanging = Hanging::default();
    let bus = &hanging.bus;
    let select = "[FF C5] [FE 02] [A1 00]";
    let mut device = is32fl3761::asynch::Device::i2c(&hanging, Default::default());
    bus.sends(select, || device.global_current().write(|_| {}));
    hanging.drop_in(1, "[A0 read 00]", device.config().modify(|r| r.set_running(true)));
    bus.sends(select, || device.global_current().write(|_| {}));
    // In the transfer, and in the wait after it. A whole reset first, so that no wait is owed.
    let reset = "[FF C5] [FE 02] [DF AE]";
    for step in [3, 4] {
        let mut delay = &hanging;
        bus.sends(reset, || device.reset(&mut delay));
        hanging.drop_in(step, reset, device.reset(&mut delay));
        bus.sends(select, || device.global_current().write(|_| {}));
    }
}

#[test]
fn a_future_that_is_never_polled_changes_nothing() {
    let bus = Recorder::default();
    let mut device = is31fl3746a::asynch::Device::i2c(bus.clone(), Default::default());
    bus.sends("[FE C5] [FD 01] [52 33]", || device.pull().write(|_| {}));
    drop(device.pwm().fill(0xFF));
    bus.sends("[52 33]", || device.pull().write(|_| {}));
}

#[test]
fn a_read_that_is_dropped_between_its_two_steps_is_finished_first() {
    let hanging = Hanging::default();
    let mut device = is31fl3749::asynch::Device::spi(&hanging);
    // The drop raises chip select with an empty transfer, and the next call makes sure of it.
    hanging.drop_in(1, "[DE] []", device.faults().read());
    hanging.bus.sends("[] [read 00 00 00 00 00 00] [08]", || device.update());
}

/// Keeps what is written, reads zeros, and unlike the recorder can change threads.
#[derive(Default)]
struct SendBus(Vec<u8>);

impl spi::ErrorType for SendBus {
    type Error = Infallible;
}

impl spi::SpiDevice for SendBus {
    async fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), Infallible> {
        for operation in operations {
            if let spi::Operation::Write(bytes) = operation {
                self.0.extend_from_slice(bytes);
            }
        }
        Ok(())
    }
}

#[test]
fn a_task_with_a_send_bus_runs_on_another_thread() {
    let task = async {
        let mut device = is31fl3746b::asynch::Device::spi(SendBus::default());
        device.config().modify(|r| r.set_running(true)).await?;
        device.pwm().write_burst(0, &[0x11, 0x22]).await?;
        device.open_short().read_burst(0, &mut [Default::default(); 12]).await?;
        let framing = is31fl3749::bus::Framing::CommandPerChip;
        let mut chain = is31fl3749::asynch::Device::spi_chain::<2>(device.release(), framing);
        chain.faults().read_each().await?;
        chain.update().await?;
        Ok::<_, is31fl3749::Error<Infallible>>(chain.release().0)
    };
    let written = std::thread::spawn(|| block_on(task)).join().unwrap().unwrap();
    assert_eq!(crate::expect::hex(written), "C1 50 41 50 01 40 01 11 22 C1 53 DE DE 08 08");
}
