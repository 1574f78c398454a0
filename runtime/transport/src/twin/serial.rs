//! Transfers on SPI and VSB.
//!
//! A plain `read` sends bytes of the HAL's choice, which a chip could take for a command. Where
//! that matters, the driver sends zeros with `transfer_in_place`.
//!
//! Some HALs panic or hang on an empty operation, or on a `Transfer` whose two lengths differ. So
//! neither is ever issued.

use embedded_hal::digital::OutputPin;

use super::hal::spi::Operation::{self, Read, Write};
use super::hal::spi::{SpiBus, SpiDevice};
use super::{Done, DropGuard, Interface, hal::delay::DelayNs, twin};
use crate::bus::{Spi, Vsb, VsbError};
use crate::chip::{Kind, Status, Transfer};

/// The bytes for [`opening`], and those that have to follow it in a `Write`.
#[inline(always)]
fn cut_after_status<'a>(bytes: &'a [u8], status: &[u8]) -> (&'a [u8], &'a [u8]) {
    match bytes.split_at_checked(status.len()) {
        Some(parts) if !status.is_empty() => parts,
        _ => (bytes, &[]),
    }
}

/// Sends the bytes, and reads the status meanwhile if there is room for one.
fn opening<'a>(bytes: &'a [u8], status: &'a mut [u8]) -> Operation<'a, u8> {
    if status.is_empty() { Write(bytes) } else { Operation::Transfer(status, bytes) }
}

/// Sends the bytes on a bus with no transactions, and reads any status during the first of them.
#[twin(compact)]
async fn open<T: SpiBus>(spi: &mut T, bytes: &[u8], status: &mut [u8]) -> Result<(), T::Error> {
    let mut rest = bytes;
    if let ([first, others @ ..], [_]) = (bytes, &status) {
        spi.transfer(status, core::slice::from_ref(first)).await?;
        rest = others;
    }
    if rest.is_empty() { Ok(()) } else { spi.write(rest).await }
}

#[twin(compact)]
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
    async fn write<S: Status>(
        &mut self,
        transfer: Transfer<'_, S>,
        more: impl AsRef<[u8]>,
    ) -> Done<Self> {
        let guard = DropGuard::new(&mut self.spi).await;
        let (first, rest) = cut_after_status(transfer.bytes, transfer.status);
        let result = match (first, rest, more.as_ref(), transfer.status) {
            ([], ..) => guard.spi.transaction(&mut []).await,
            (first, [], [], []) => guard.spi.write(first).await,
            (first, [], [], status) => guard.spi.transfer(status, first).await,
            (first, [], last, status) | (first, last, [], status) => {
                guard.spi.transaction(&mut [opening(first, status), Write(last)]).await
            }
            (first, rest, last, status) => {
                let mut operations =
                    S::operations(opening(first, status), Write(rest), Write(last));
                guard.spi.transaction(operations.as_mut()).await
            }
        };
        guard.disarm();
        result
    }

    async fn read<S: Status>(
        &mut self,
        transfer: Transfer<'_, S>,
        answer: &mut [u8],
    ) -> Done<Self> {
        let guard = DropGuard::new(&mut self.spi).await;
        let status = transfer.status;
        let result = match cut_after_status(transfer.bytes, status) {
            ([], _) => guard.spi.transfer_in_place(answer).await,
            (first, []) => guard.spi.transaction(&mut [opening(first, status), Read(answer)]).await,
            (first, rest) => {
                let mut operations =
                    S::operations(opening(first, status), Write(rest), Read(answer));
                guard.spi.transaction(operations.as_mut()).await
            }
        };
        guard.disarm();
        result
    }
}

#[twin(compact)]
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

    async fn write<S: Status>(
        &mut self,
        transfer: Transfer<'_, S>,
        more: impl AsRef<[u8]>,
    ) -> Done<Self> {
        open(&mut self.spi, transfer.bytes, transfer.status).await.map_err(VsbError::Spi)?;
        open(&mut self.spi, more.as_ref(), &mut []).await.map_err(VsbError::Spi)?;
        self.end_transfer().await
    }

    async fn read<S: Status>(
        &mut self,
        transfer: Transfer<'_, S>,
        answer: &mut [u8],
    ) -> Done<Self> {
        open(&mut self.spi, transfer.bytes, transfer.status).await.map_err(VsbError::Spi)?;
        if transfer.half_duplex {
            self.spi.read(answer).await.map_err(VsbError::Spi)?;
        } else {
            self.spi.transfer_in_place(answer).await.map_err(VsbError::Spi)?;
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
