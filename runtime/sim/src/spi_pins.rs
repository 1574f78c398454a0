//! An SPI chip as a plain bus and a chip-select pin, to go under another crate's `SpiDevice`.

use embedded_hal::digital;
use embedded_hal::spi::{self, Operation};

use crate::blocking::{Outcome, spi_len};
use crate::error::BusError;
use crate::simulator::{Simulator, Spi};
use crate::wire::Wire;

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

fn shift(wire: &mut Wire, operation: &mut Operation<'_, u8>, cut: Option<usize>) -> Outcome {
    if wire.chip_selected { wire.vsb(operation, cut) } else { Ok(()) }
}

impl SpiBus {
    async fn shift_in_stages(&self, mut operation: Operation<'_, u8>) -> Outcome {
        self.0.in_stages(spi_len(&operation), |wire, cut| shift(wire, &mut operation, cut)).await
    }
}

impl spi::ErrorType for SpiBus {
    type Error = BusError;
}

impl spi::SpiBus for SpiBus {
    fn read(&mut self, buffer: &mut [u8]) -> Outcome {
        self.0.drive(|wire| shift(wire, &mut Operation::Read(buffer), None))
    }

    fn write(&mut self, bytes: &[u8]) -> Outcome {
        self.0.drive(|wire| shift(wire, &mut Operation::Write(bytes), None))
    }

    fn transfer(&mut self, buffer: &mut [u8], bytes: &[u8]) -> Outcome {
        self.0.drive(|wire| shift(wire, &mut Operation::Transfer(buffer, bytes), None))
    }

    fn transfer_in_place(&mut self, buffer: &mut [u8]) -> Outcome {
        self.0.drive(|wire| shift(wire, &mut Operation::TransferInPlace(buffer), None))
    }

    fn flush(&mut self) -> Outcome {
        Ok(())
    }
}

impl embedded_hal_async::spi::SpiBus for SpiBus {
    async fn read(&mut self, buffer: &mut [u8]) -> Outcome {
        self.shift_in_stages(Operation::Read(buffer)).await
    }

    async fn write(&mut self, bytes: &[u8]) -> Outcome {
        self.shift_in_stages(Operation::Write(bytes)).await
    }

    async fn transfer(&mut self, buffer: &mut [u8], bytes: &[u8]) -> Outcome {
        self.shift_in_stages(Operation::Transfer(buffer, bytes)).await
    }

    async fn transfer_in_place(&mut self, buffer: &mut [u8]) -> Outcome {
        self.shift_in_stages(Operation::TransferInPlace(buffer)).await
    }

    async fn flush(&mut self) -> Outcome {
        Ok(())
    }
}

impl digital::ErrorType for ChipSelect {
    type Error = BusError;
}

impl digital::OutputPin for ChipSelect {
    fn set_low(&mut self) -> Outcome {
        self.0.drive(|wire| wire.chip_selected = true);
        Ok(())
    }

    fn set_high(&mut self) -> Outcome {
        self.0.drive(|wire| {
            wire.chip_selected = false;
            wire.end()
        })
    }
}
