//! Transfers on embedded-hal buses.

use embedded_hal::digital::OutputPin;

use super::hal::delay::DelayNs;
use super::hal::{i2c, spi};
use super::twin;
use crate::bus::{I2c, Spi, Vsb, VsbError};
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
    #[doc(hidden)]
    fn release(self) -> Self::Parts;
    #[doc(hidden)]
    async fn write(&mut self, bytes: &[u8]) -> Result<(), Self::Error>;
    /// One transfer. `data` is all zeros, and `header` is empty in the second step of a two-step read.
    #[doc(hidden)]
    async fn read(&mut self, header: &[u8], data: &mut [u8]) -> Result<(), Self::Error>;
}

#[twin(AFIT)]
impl<T: i2c::I2c> Interface for I2c<T> {
    type Error = T::Error;
    type Parts = T;
    const KIND: Kind = Kind::I2c;

    fn release(self) -> T {
        self.i2c
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), T::Error> {
        self.i2c.write(self.address, bytes).await
    }

    async fn read(&mut self, header: &[u8], data: &mut [u8]) -> Result<(), T::Error> {
        self.i2c.write_read(self.address, header, data).await
    }
}

#[twin(AFIT)]
impl<T: spi::SpiDevice> Interface for Spi<T> {
    type Error = T::Error;
    type Parts = T;
    const KIND: Kind = Kind::Spi;

    fn release(self) -> T {
        self.0
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), T::Error> {
        self.0.write(bytes).await
    }

    async fn read(&mut self, header: &[u8], data: &mut [u8]) -> Result<(), T::Error> {
        if header.is_empty() {
            // A plain read sends bytes of the HAL's choice, which the chip could take for a command.
            return self.0.transfer_in_place(data).await;
        }
        let mut operations = [spi::Operation::Write(header), spi::Operation::Read(data)];
        self.0.transaction(&mut operations).await
    }
}

#[twin(AFIT)]
impl<T: spi::SpiBus, L: OutputPin, D: DelayNs> Interface for Vsb<T, L, D> {
    type Error = VsbError<T::Error, L::Error>;
    type Parts = (T, L, D);
    const KIND: Kind = Kind::Vsb;

    fn release(self) -> (T, L, D) {
        (self.spi, self.latch, self.delay)
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), Self::Error> {
        self.read(bytes, &mut []).await
    }

    async fn read(&mut self, header: &[u8], data: &mut [u8]) -> Result<(), Self::Error> {
        if self.unfinished {
            // End the broken transfer, as a chip select would have, or it would run into this one.
            pulse_latch(self).await?;
        }
        self.unfinished = true;
        // Never both at once: the answer may come back on the data-in wire.
        if !header.is_empty() {
            self.spi.write(header).await.map_err(VsbError::Spi)?;
        }
        if !data.is_empty() {
            self.spi.read(data).await.map_err(VsbError::Spi)?;
        }
        pulse_latch(self).await?;
        self.unfinished = false;
        Ok(())
    }
}

#[twin(AFIT)]
async fn pulse_latch<T: spi::SpiBus, L: OutputPin, D: DelayNs>(
    bus: &mut Vsb<T, L, D>,
) -> Result<(), VsbError<T::Error, L::Error>> {
    bus.spi.flush().await.map_err(VsbError::Spi)?;
    bus.latch.set_high().map_err(VsbError::Latch)?;
    bus.delay.delay_ns(bus.pulse_ns).await;
    bus.latch.set_low().map_err(VsbError::Latch)?;
    bus.delay.delay_ns(bus.pulse_ns).await;
    Ok(())
}
