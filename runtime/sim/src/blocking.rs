//! The embedded-hal traits. The async ones are built on the same steps.

use embedded_hal::{delay, digital, i2c, spi};

use crate::error::BusError;
use crate::simulator::{I2c, Simulator, Spi, Vsb};
use crate::wire::Wire;

pub type Outcome = Result<(), BusError>;

/// With `cut`, each of these delivers at most that many bytes.
impl Wire {
    pub fn i2c(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
        cut: Option<usize>,
    ) -> Outcome {
        self.begin(cut);
        let mut was_read = None;
        let outcome = operations.iter_mut().try_for_each(|operation| {
            let is_read = matches!(operation, i2c::Operation::Read(_));
            if was_read == Some(true) && !is_read {
                self.end()?;
            }
            if was_read.replace(is_read) != Some(is_read) {
                self.call(address)?;
            }
            match operation {
                i2c::Operation::Read(buffer) => self.exchange(buffer, &[]),
                i2c::Operation::Write(bytes) => self.exchange(&mut [], bytes),
            }
        });
        outcome.and(self.end())
    }

    pub fn spi(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
        cut: Option<usize>,
    ) -> Outcome {
        let outcome = self.spi_without_end(operations, cut);
        outcome.and(self.end())
    }

    pub fn spi_without_end(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
        cut: Option<usize>,
    ) -> Outcome {
        if operations.iter().any(|operation| spi_len(operation) > 0) {
            self.begin(cut);
        }
        operations.iter_mut().try_for_each(|operation| self.shift(operation))
    }

    /// Bytes on VSB wait for a latch pulse.
    pub fn vsb(&mut self, operation: &mut spi::Operation<'_, u8>, cut: Option<usize>) -> Outcome {
        if spi_len(operation) > 0 {
            self.begin(cut);
        }
        self.shift(operation)
    }

    fn shift(&mut self, operation: &mut spi::Operation<'_, u8>) -> Outcome {
        match operation {
            spi::Operation::Read(buffer) => self.exchange(buffer, &[]),
            spi::Operation::Write(bytes) => self.exchange(&mut [], bytes),
            spi::Operation::Transfer(buffer, bytes) => self.exchange(buffer, bytes),
            spi::Operation::TransferInPlace(buffer) => {
                let bytes = buffer.to_vec();
                self.exchange(buffer, &bytes)
            }
            spi::Operation::DelayNs(time) => {
                self.wait((*time).into());
                Ok(())
            }
        }
    }

    /// The filler is sent when `bytes` runs out.
    fn exchange(&mut self, buffer: &mut [u8], bytes: &[u8]) -> Outcome {
        for index in 0..buffer.len().max(bytes.len()) {
            let answer = self.clock(
                bytes.get(index).copied().unwrap_or(self.read_filler),
                index < buffer.len(),
            )?;
            if let Some(slot) = buffer.get_mut(index) {
                *slot = answer;
            }
        }
        Ok(())
    }
}

pub fn spi_len(operation: &spi::Operation<'_, u8>) -> usize {
    match operation {
        spi::Operation::Read(buffer) | spi::Operation::TransferInPlace(buffer) => buffer.len(),
        spi::Operation::Write(bytes) => bytes.len(),
        spi::Operation::Transfer(buffer, bytes) => buffer.len().max(bytes.len()),
        spi::Operation::DelayNs(_) => 0,
    }
}

impl i2c::ErrorType for Simulator<I2c> {
    type Error = BusError;
}

impl spi::ErrorType for Simulator<Spi> {
    type Error = BusError;
}

impl spi::ErrorType for Simulator<Vsb> {
    type Error = BusError;
}

impl digital::ErrorType for Simulator<Vsb> {
    type Error = BusError;
}

impl i2c::I2c for Simulator<I2c> {
    fn transaction(&mut self, address: u8, operations: &mut [i2c::Operation<'_>]) -> Outcome {
        self.drive(|wire| wire.i2c(address, operations, None))
    }
}

impl spi::SpiDevice for Simulator<Spi> {
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Outcome {
        self.drive(|wire| wire.spi(operations, None))
    }
}

impl spi::SpiBus for Simulator<Vsb> {
    fn read(&mut self, buffer: &mut [u8]) -> Outcome {
        self.drive(|wire| wire.vsb(&mut spi::Operation::Read(buffer), None))
    }

    fn write(&mut self, bytes: &[u8]) -> Outcome {
        self.drive(|wire| wire.vsb(&mut spi::Operation::Write(bytes), None))
    }

    fn transfer(&mut self, buffer: &mut [u8], bytes: &[u8]) -> Outcome {
        self.drive(|wire| wire.vsb(&mut spi::Operation::Transfer(buffer, bytes), None))
    }

    fn transfer_in_place(&mut self, buffer: &mut [u8]) -> Outcome {
        self.drive(|wire| wire.vsb(&mut spi::Operation::TransferInPlace(buffer), None))
    }

    fn flush(&mut self) -> Outcome {
        Ok(())
    }
}

/// The latch pin.
impl digital::OutputPin for Simulator<Vsb> {
    fn set_low(&mut self) -> Outcome {
        self.drive(|wire| wire.set_latch(false))
    }

    fn set_high(&mut self) -> Outcome {
        self.drive(|wire| wire.set_latch(true))
    }
}

/// Lets simulated time pass, and returns at once.
impl<B> delay::DelayNs for Simulator<B> {
    fn delay_ns(&mut self, time: u32) {
        self.drive(|wire| wire.wait(time.into()));
    }
}
