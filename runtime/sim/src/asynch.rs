//! The embedded-hal-async traits. Each transfer yields before, in the middle of and after its bytes.

use std::future::poll_fn;
use std::task::Poll;

use embedded_hal_async::{delay, i2c, spi};

use crate::blocking::{Outcome, spi_len};
use crate::simulator::{I2c, Simulator, Spi, Vsb};
use crate::wire::Wire;

async fn pause() {
    let mut paused = false;
    poll_fn(|context| {
        if std::mem::replace(&mut paused, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}

/// A transfer under way. If it is dropped, half of its bytes have arrived.
struct InFlight<'a, B, F: FnOnce(&mut Wire, Option<usize>) -> Outcome> {
    simulator: &'a Simulator<B>,
    len: usize,
    deliver: Option<F>,
}

impl<B, F: FnOnce(&mut Wire, Option<usize>) -> Outcome> InFlight<'_, B, F> {
    fn finish(&mut self, cut: Option<usize>) -> Outcome {
        self.deliver.take().map_or(Ok(()), |it| self.simulator.drive(|wire| it(wire, cut)))
    }
}

impl<B, F: FnOnce(&mut Wire, Option<usize>) -> Outcome> Drop for InFlight<'_, B, F> {
    fn drop(&mut self) {
        // Nobody is left to hear of the error.
        let _ = self.finish(Some(self.len / 2));
    }
}

/// If it is dropped, a transfer that earlier calls began stays unfinished.
struct Unstarted<'a, B>(Option<&'a Simulator<B>>);

impl<B> Drop for Unstarted<'_, B> {
    fn drop(&mut self) {
        if let Some(simulator) = self.0 {
            simulator.drive(Wire::abandon);
        }
    }
}

impl<B> Simulator<B> {
    pub(crate) async fn in_stages(
        &self,
        len: usize,
        deliver: impl FnOnce(&mut Wire, Option<usize>) -> Outcome,
    ) -> Outcome {
        let mut unstarted = Unstarted(Some(self));
        pause().await;
        unstarted.0 = None;
        let mut in_flight = InFlight { simulator: self, len, deliver: Some(deliver) };
        pause().await;
        let outcome = in_flight.finish(None);
        pause().await;
        outcome
    }

    async fn shift(&self, mut operation: spi::Operation<'_, u8>) -> Outcome {
        self.in_stages(spi_len(&operation), |wire, cut| wire.vsb(&mut operation, cut)).await
    }
}

impl i2c::I2c for Simulator<I2c> {
    async fn transaction(&mut self, address: u8, operations: &mut [i2c::Operation<'_>]) -> Outcome {
        let lengths = operations.iter().map(|operation| match operation {
            i2c::Operation::Read(buffer) => buffer.len(),
            i2c::Operation::Write(bytes) => bytes.len(),
        });
        self.in_stages(lengths.sum(), |wire, cut| wire.i2c(address, operations, cut)).await
    }
}

impl spi::SpiDevice for Simulator<Spi> {
    async fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Outcome {
        let len = operations.iter().map(spi_len).sum();
        if len == 0 {
            return self.drive(|wire| wire.spi(operations, None));
        }
        if !self.drive(|wire| wire.holds_chip_select) {
            return self.in_stages(len, |wire, cut| wire.spi(operations, cut)).await;
        }
        let outcome = self.in_stages(len, |wire, cut| wire.spi_without_end(operations, cut)).await;
        outcome.and(self.drive(Wire::end))
    }
}

impl spi::SpiBus for Simulator<Vsb> {
    async fn read(&mut self, buffer: &mut [u8]) -> Outcome {
        self.shift(spi::Operation::Read(buffer)).await
    }

    async fn write(&mut self, bytes: &[u8]) -> Outcome {
        self.shift(spi::Operation::Write(bytes)).await
    }

    async fn transfer(&mut self, buffer: &mut [u8], bytes: &[u8]) -> Outcome {
        self.shift(spi::Operation::Transfer(buffer, bytes)).await
    }

    async fn transfer_in_place(&mut self, buffer: &mut [u8]) -> Outcome {
        self.shift(spi::Operation::TransferInPlace(buffer)).await
    }

    async fn flush(&mut self) -> Outcome {
        Ok(())
    }
}

/// Yields once, then lets simulated time pass.
impl<B> delay::DelayNs for Simulator<B> {
    async fn delay_ns(&mut self, time: u32) {
        pause().await;
        self.drive(|wire| wire.wait(time.into()));
    }
}
