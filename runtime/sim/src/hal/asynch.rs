//! The async traits.

use embedded_hal_async::{delay, i2c, spi};

use super::super::shared::LockedBoard;
use super::super::simulator::{I2c, Simulator, Spi, Vsb};
use super::operations::{
    Outcome, i2c_len, i2c_transaction, spi_len, spi_operations, spi_transaction,
};
use super::stages::{in_stages, yield_once};

impl i2c::I2c for Simulator<I2c> {
    async fn transaction(&mut self, address: u8, operations: &mut [i2c::Operation<'_>]) -> Outcome {
        let len = i2c_len(operations);
        in_stages(self, len, |board, cut| i2c_transaction(board, address, operations, cut)).await
    }
}

impl spi::SpiDevice for Simulator<Spi> {
    async fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Outcome {
        let len = spi_len(operations);
        if len == 0 {
            // It only moves chip select, for which a real device does not wait either.
            return self.drive(|board| spi_transaction(board, operations, None));
        }
        if self.drive(|board| board.options.leaves_chip_select_low) {
            let deliver = |board: &mut LockedBoard<'_>, cut| spi_operations(board, operations, cut);
            let outcome = in_stages(self, len, deliver).await;
            return outcome.and(self.drive(|board| board.end()));
        }
        in_stages(self, len, |board, cut| spi_transaction(board, operations, cut)).await
    }
}

/// Bytes on VSB wait for a latch pulse.
async fn shift(simulator: &Simulator<Vsb>, operation: spi::Operation<'_, u8>) -> Outcome {
    let mut operations = [operation];
    let len = spi_len(&operations);
    in_stages(simulator, len, |board, cut| spi_operations(board, &mut operations, cut)).await
}

spi_bus!(spi::SpiBus, Simulator<Vsb>, shift, async await);

/// Yields once, then lets simulated time pass.
impl<B> delay::DelayNs for Simulator<B> {
    async fn delay_ns(&mut self, time: u32) {
        yield_once().await;
        self.drive(|board| board.wait(time.into()));
    }
}
