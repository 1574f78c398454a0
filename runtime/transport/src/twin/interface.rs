//! What the driver needs from a bus, and how I2C and a custom bus provide it.

use super::{CustomBus, hal::i2c, twin};
use crate::bus::{Custom, I2c, Spi, Vsb};
use crate::chip::{Kind, Status, Transfer};

/// How a call on the bus `B` ends.
#[doc(hidden)]
pub type Done<B> = Result<(), <B as Interface>::Error>;

/// Only this crate and generated code implement [`Interface`].
#[doc(hidden)]
pub trait Sealed {}

impl<T> Sealed for I2c<T> {}
impl<T> Sealed for Spi<T> {}
impl<T, L, D> Sealed for Vsb<T, L, D> {}
impl<T> Sealed for Custom<T> {}

/// A bus that a device owns. Use it as a bound to write code for any bus.
#[twin]
pub trait Interface: Sealed {
    /// What the bus reports when it fails.
    type Error: core::fmt::Debug;
    /// What the device was made from, and `release` gives back.
    type Parts;

    #[doc(hidden)]
    const KIND: Kind;

    /// `unfinished` says that the last transfer failed or was dropped.
    #[doc(hidden)]
    fn release(self, unfinished: bool) -> Self::Parts;

    /// The chip's address, which a checksum may cover.
    #[doc(hidden)]
    fn i2c_address(&self) -> Option<u8> {
        None
    }

    /// Ends a transfer that failed or was dropped. On I2C the next start condition does that.
    #[doc(hidden)]
    async fn end_transfer(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Only a bus with a delay can wait, and every bus of a chip whose writes wait has one.
    #[doc(hidden)]
    async fn wait_us(&mut self, _time: u32) {}

    /// Sends the transfer's `bytes`, and then `more`. Only SPI and VSB take more, and only after a
    /// header: some I2C HALs would put a restart between the two.
    #[doc(hidden)]
    async fn write<S: Status>(
        &mut self,
        transfer: Transfer<'_, S>,
        more: impl AsRef<[u8]>,
    ) -> Done<Self>;

    /// Sends the transfer's `bytes`, if it has any, and fills `answer`, which comes in as zeros.
    /// Only on a custom bus may `answer` be empty.
    #[doc(hidden)]
    async fn read<S: Status>(&mut self, transfer: Transfer<'_, S>, answer: &mut [u8])
    -> Done<Self>;
}

#[twin(compact)]
impl<T: i2c::I2c> Interface for I2c<T> {
    type Error = T::Error;
    type Parts = T;
    const KIND: Kind = Kind::I2c;

    fn release(self, _: bool) -> T {
        self.i2c
    }

    fn i2c_address(&self) -> Option<u8> {
        Some(self.address)
    }

    async fn write<S: Status>(
        &mut self,
        transfer: Transfer<'_, S>,
        _: impl AsRef<[u8]>,
    ) -> Done<Self> {
        self.i2c.write(self.address, transfer.bytes).await
    }

    async fn read<S: Status>(
        &mut self,
        transfer: Transfer<'_, S>,
        answer: &mut [u8],
    ) -> Done<Self> {
        match transfer.bytes {
            [] => self.i2c.read(self.address, answer).await,
            question => self.i2c.write_read(self.address, question, answer).await,
        }
    }
}

#[twin(compact)]
impl<T: CustomBus> Interface for Custom<T> {
    type Error = T::Error;
    type Parts = T;
    const KIND: Kind = Kind::Custom;

    fn release(self, _: bool) -> T {
        self.0
    }

    async fn write<S: Status>(
        &mut self,
        transfer: Transfer<'_, S>,
        _: impl AsRef<[u8]>,
    ) -> Done<Self> {
        self.0.write(transfer.request.target(), transfer.bytes).await
    }

    async fn read<S: Status>(
        &mut self,
        transfer: Transfer<'_, S>,
        answer: &mut [u8],
    ) -> Done<Self> {
        self.0.read(transfer.request.target(), transfer.bytes, answer).await
    }
}
