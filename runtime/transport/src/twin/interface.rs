//! What the driver needs from a bus, and how I2C and a custom bus provide it.

use super::hal::i2c;
use super::{CustomBus, twin};
use crate::bus::{Custom, I2c, Spi, Vsb};
use crate::chip::{Kind, Request};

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

    /// Ends a transfer that failed or was dropped. On I2C the next start condition does that.
    #[doc(hidden)]
    async fn end_transfer(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }

    /// A checksum may cover it.
    #[doc(hidden)]
    fn i2c_address(&self) -> u8 {
        0
    }

    /// Only a bus with a delay can wait, and every bus of a chip whose writes wait has one.
    #[doc(hidden)]
    async fn wait_us(&mut self, _time: u32) {}

    /// One transfer of `bytes` and then `more`. Unless `status` is empty, it gets the first byte
    /// that the chip sends.
    #[doc(hidden)]
    async fn write(
        &mut self,
        request: Request,
        bytes: &[u8],
        more: &[u8],
        status: &mut [u8],
    ) -> Result<(), Self::Error>;

    /// One transfer. `question` may be empty, and `answer` comes in as zeros. `half_duplex` says
    /// that the chip answers on its data-in wire.
    #[doc(hidden)]
    async fn read(
        &mut self,
        request: Request,
        question: &[u8],
        answer: &mut [u8],
        status: &mut [u8],
        half_duplex: bool,
    ) -> Result<(), Self::Error>;
}

#[twin]
impl<T: i2c::I2c> Interface for I2c<T> {
    type Error = T::Error;
    type Parts = T;
    const KIND: Kind = Kind::I2c;

    fn release(self, _: bool) -> T {
        self.i2c
    }

    fn i2c_address(&self) -> u8 {
        self.address
    }

    #[inline(always)]
    async fn write(
        &mut self,
        _: Request,
        bytes: &[u8],
        _: &[u8],
        _: &mut [u8],
    ) -> Result<(), T::Error> {
        self.i2c.write(self.address, bytes).await
    }

    #[inline(always)]
    async fn read(
        &mut self,
        _: Request,
        question: &[u8],
        answer: &mut [u8],
        _: &mut [u8],
        _: bool,
    ) -> Result<(), T::Error> {
        if question.is_empty() {
            return self.i2c.read(self.address, answer).await;
        }
        self.i2c.write_read(self.address, question, answer).await
    }
}

#[twin]
impl<T: CustomBus> Interface for Custom<T> {
    type Error = T::Error;
    type Parts = T;
    const KIND: Kind = Kind::Custom;

    fn release(self, _: bool) -> T {
        self.0
    }

    /// There is no header, so the data are all in one of the two slices.
    async fn write(
        &mut self,
        request: Request,
        bytes: &[u8],
        more: &[u8],
        _: &mut [u8],
    ) -> Result<(), T::Error> {
        self.0.write(request.target(), if more.is_empty() { bytes } else { more }).await
    }

    async fn read(
        &mut self,
        request: Request,
        question: &[u8],
        answer: &mut [u8],
        _: &mut [u8],
        _: bool,
    ) -> Result<(), T::Error> {
        self.0.read(request.target(), question, answer).await
    }
}
