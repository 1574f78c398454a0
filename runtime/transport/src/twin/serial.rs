//! Transfers on SPI and VSB.
//!
//! A plain `read` sends bytes of the HAL's choice, which a chip could take for a command. Where
//! that matters, the driver sends zeros with `transfer_in_place`.

use embedded_hal::digital::OutputPin;

use super::hal::delay::DelayNs;
use super::hal::spi::{Operation, SpiBus, SpiDevice};
use super::interface::Interface;
use super::{DropGuard, twin};
use crate::bus::{Spi, Vsb, VsbError};
use crate::chip::Kind;

#[twin(AFIT)]
impl<T: SpiDevice> Interface for Spi<T> {
    type Error = T::Error;
    type Parts = T;
    const KIND: Kind = Kind::Spi;

    fn release(self, _: bool) -> T {
        self.spi
    }

    /// An empty transaction clocks nothing, and ends with chip select high.
    async fn end_transfer(&mut self) -> Result<(), T::Error> {
        self.spi.transaction(&mut []).await
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), T::Error> {
        let guard = DropGuard::new(&mut self.spi).await;
        let result = guard.spi.write(bytes).await;
        guard.disarm();
        result
    }

    async fn read(&mut self, header: &[u8], data: &mut [u8], _: bool) -> Result<(), T::Error> {
        let guard = DropGuard::new(&mut self.spi).await;
        let result = if header.is_empty() {
            guard.spi.transfer_in_place(data).await
        } else {
            guard.spi.transaction(&mut [Operation::Write(header), Operation::Read(data)]).await
        };
        guard.disarm();
        result
    }
}

#[twin(AFIT)]
impl<T: SpiBus, L: OutputPin, D: DelayNs> Interface for Vsb<T, L, D> {
    type Error = VsbError<T::Error, L::Error>;
    type Parts = (T, L, D);
    const KIND: Kind = Kind::Vsb;

    fn release(mut self, unfinished: bool) -> (T, L, D) {
        if unfinished {
            // A pulse may have been left high. There is no way to report an error here.
            let _ = self.latch_pin.set_low();
        }
        (self.spi, self.latch_pin, self.delay)
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), Self::Error> {
        self.read(bytes, &mut [], false).await
    }

    async fn read(
        &mut self,
        header: &[u8],
        data: &mut [u8],
        half_duplex: bool,
    ) -> Result<(), Self::Error> {
        if !header.is_empty() {
            self.spi.write(header).await.map_err(VsbError::Spi)?;
        }
        if !data.is_empty() {
            if half_duplex {
                self.spi.read(data).await.map_err(VsbError::Spi)?;
            } else {
                self.spi.transfer_in_place(data).await.map_err(VsbError::Spi)?;
            }
        }
        self.end_transfer().await
    }

    /// One pulse of the latch pin, which also ends every whole transfer.
    async fn end_transfer(&mut self) -> Result<(), Self::Error> {
        self.spi.flush().await.map_err(VsbError::Spi)?;
        self.latch_pin.set_high().map_err(VsbError::Latch)?;
        self.delay.delay_ns(self.pulse_ns).await;
        self.latch_pin.set_low().map_err(VsbError::Latch)?;
        self.delay.delay_ns(self.pulse_ns).await;
        Ok(())
    }
}
