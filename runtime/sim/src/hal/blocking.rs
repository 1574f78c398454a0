//! The blocking traits.

use embedded_hal::{delay, digital, i2c, spi};

use super::super::error::BusError;
use super::super::simulator::{I2c, Simulator, Spi, Vsb};
use super::operations::{Outcome, i2c_transaction, spi_operations, spi_transaction};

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
        self.drive(|board| i2c_transaction(board, address, operations, None))
    }
}

impl spi::SpiDevice for Simulator<Spi> {
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Outcome {
        self.drive(|board| spi_transaction(board, operations, None))
    }
}

/// Bytes on VSB wait for a latch pulse.
fn shift(simulator: &Simulator<Vsb>, operation: spi::Operation<'_, u8>) -> Outcome {
    simulator.drive(|board| spi_operations(board, &mut [operation], None))
}

spi_bus!(spi::SpiBus, Simulator<Vsb>, shift);

/// The latch pin.
impl digital::OutputPin for Simulator<Vsb> {
    fn set_low(&mut self) -> Outcome {
        self.drive(|board| board.lower_latch_pin());
        Ok(())
    }

    fn set_high(&mut self) -> Outcome {
        self.drive(|board| board.raise_latch_pin())
    }
}

/// Lets simulated time pass, and returns at once.
impl<B> delay::DelayNs for Simulator<B> {
    fn delay_ns(&mut self, time: u32) {
        self.drive(|board| board.wait(time.into()));
    }
}
