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
use crate::chip::{Kind, Request};

/// Sends `bytes`, and reads the status during the first of them if there is room for one.
#[inline(always)]
fn opening<'a>(bytes: &'a [u8], status: &'a mut [u8]) -> Operation<'a, u8> {
    if status.is_empty() { Operation::Write(bytes) } else { Operation::Transfer(status, bytes) }
}

/// [`opening`], on a bus with no transactions.
#[twin]
#[inline]
async fn open<T: SpiBus>(spi: &mut T, bytes: &[u8], status: &mut [u8]) -> Result<(), T::Error> {
    if bytes.is_empty() {
        Ok(())
    } else if status.is_empty() {
        spi.write(bytes).await
    } else {
        spi.transfer(status, bytes).await
    }
}

#[twin]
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

    #[inline]
    async fn write(
        &mut self,
        _: Request,
        bytes: &[u8],
        more: &[u8],
        status: &mut [u8],
    ) -> Result<(), T::Error> {
        let guard = DropGuard::new(&mut self.spi).await;
        let mut operations = [opening(bytes, status), Operation::Write(more)];
        // Some HALs hang on an empty operation.
        let first = usize::from(bytes.is_empty());
        let end = 1 + usize::from(!more.is_empty());
        let result = guard.spi.transaction(&mut operations[first..end]).await;
        guard.disarm();
        result
    }

    async fn read(
        &mut self,
        _: Request,
        question: &[u8],
        answer: &mut [u8],
        status: &mut [u8],
        _: bool,
    ) -> Result<(), T::Error> {
        let guard = DropGuard::new(&mut self.spi).await;
        let result = if question.is_empty() {
            guard.spi.transfer_in_place(answer).await
        } else {
            guard.spi.transaction(&mut [opening(question, status), Operation::Read(answer)]).await
        };
        guard.disarm();
        result
    }
}

#[twin]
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

    async fn wait_us(&mut self, time: u32) {
        self.delay.delay_us(time).await;
    }

    async fn write(
        &mut self,
        _: Request,
        bytes: &[u8],
        more: &[u8],
        status: &mut [u8],
    ) -> Result<(), Self::Error> {
        open(&mut self.spi, bytes, status).await.map_err(VsbError::Spi)?;
        if !more.is_empty() {
            self.spi.write(more).await.map_err(VsbError::Spi)?;
        }
        self.end_transfer().await
    }

    async fn read(
        &mut self,
        _: Request,
        question: &[u8],
        data: &mut [u8],
        status: &mut [u8],
        half_duplex: bool,
    ) -> Result<(), Self::Error> {
        open(&mut self.spi, question, status).await.map_err(VsbError::Spi)?;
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
