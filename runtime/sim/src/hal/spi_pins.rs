//! An SPI chip as a plain bus and a chip-select pin, to go under another crate's `SpiDevice`.

use embedded_hal::{digital, spi};

use super::super::error::BusError;
use super::super::shared::LockedBoard;
use super::super::simulator::{Simulator, Spi};
use super::operations::{Outcome, spi_len, spi_operations};
use super::stages::in_stages;

/// The clock and data wires of a simulated SPI chip. The chip ignores them unless it is selected.
#[derive(Clone, Debug)]
pub struct SpiBus(Simulator<Spi>);

/// The chip-select pin of a simulated SPI chip. Low selects the chip.
#[derive(Clone, Debug)]
pub struct ChipSelect(Simulator<Spi>);

impl Simulator<Spi> {
    /// The chip's bus, for use with [`chip_select`](Self::chip_select).
    pub fn spi_bus(&self) -> SpiBus {
        SpiBus(self.clone())
    }

    /// The chip's chip-select pin, for use with [`spi_bus`](Self::spi_bus).
    pub fn chip_select(&self) -> ChipSelect {
        ChipSelect(self.clone())
    }
}

fn deliver_if_selected(
    board: &mut LockedBoard<'_>,
    operations: &mut [spi::Operation<'_, u8>],
    cut: Option<usize>,
) -> Outcome {
    if board.is_selected { spi_operations(board, operations, cut) } else { Ok(()) }
}

fn shift(bus: &SpiBus, operation: spi::Operation<'_, u8>) -> Outcome {
    bus.0.drive(|board| deliver_if_selected(board, &mut [operation], None))
}

async fn shift_in_stages(bus: &SpiBus, operation: spi::Operation<'_, u8>) -> Outcome {
    let mut operations = [operation];
    let len = spi_len(&operations);
    in_stages(&bus.0, len, |board, cut| deliver_if_selected(board, &mut operations, cut)).await
}

impl spi::ErrorType for SpiBus {
    type Error = BusError;
}

spi_bus!(spi::SpiBus, SpiBus, shift);
spi_bus!(embedded_hal_async::spi::SpiBus, SpiBus, shift_in_stages, async await);

impl digital::ErrorType for ChipSelect {
    type Error = BusError;
}

impl digital::OutputPin for ChipSelect {
    fn set_low(&mut self) -> Outcome {
        self.0.drive(|board| {
            // A new transaction shows that the controller has given up on any that is still open.
            board.abandon();
            board.is_selected = true;
        });
        Ok(())
    }

    fn set_high(&mut self) -> Outcome {
        self.0.drive(|board| {
            board.is_selected = false;
            board.end()
        })
    }
}
