//! What the driver needs from a bus, and how I2C provides it.

use super::hal::i2c;
use super::twin;
use crate::bus::{I2c, Spi, Vsb};
use crate::chip::Kind;

mod sealed {
    pub trait Sealed {}
}

impl<T> sealed::Sealed for I2c<T> {}
impl<T> sealed::Sealed for Spi<T> {}
impl<T, L, D> sealed::Sealed for Vsb<T, L, D> {}

/// A bus that a device owns. Use it as a bound to write code for any bus.
#[twin(AFIT)]
pub trait Interface: sealed::Sealed {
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

    /// One transfer.
    #[doc(hidden)]
    async fn write(&mut self, bytes: &[u8]) -> Result<(), Self::Error>;

    /// One transfer. `header` is empty in the second step of a two-step read, and `data` comes in
    /// as zeros. `half_duplex` says that the chip answers on its data-in wire.
    #[doc(hidden)]
    async fn read(
        &mut self,
        header: &[u8],
        data: &mut [u8],
        half_duplex: bool,
    ) -> Result<(), Self::Error>;
}

#[twin(AFIT)]
impl<T: i2c::I2c> Interface for I2c<T> {
    type Error = T::Error;
    type Parts = T;
    const KIND: Kind = Kind::I2c;

    fn release(self, _: bool) -> T {
        self.i2c
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), T::Error> {
        self.i2c.write(self.address, bytes).await
    }

    async fn read(&mut self, header: &[u8], data: &mut [u8], _: bool) -> Result<(), T::Error> {
        self.i2c.write_read(self.address, header, data).await
    }
}
