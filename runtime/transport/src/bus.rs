//! The buses that a device can own. Their names are only needed to write down a device's type.

pub use crate::custom::{AsyncCustomBus, Custom, CustomBus, Target};

/// An I2C bus and the chip's address on it.
pub struct I2c<T> {
    pub(crate) i2c: T,
    pub(crate) address: u8,
}

/// An SPI device: a bus and a chip select.
pub struct Spi<T> {
    pub(crate) spi: T,
}

/// A latched serial bus: SPI's clock and data, and a pin that pulses high after each transfer.
pub struct Vsb<T, L, D> {
    pub(crate) spi: T,
    pub(crate) latch_pin: L,
    pub(crate) delay: D,
    pub(crate) pulse_ns: u32,
}

/// A bus and the delay with which the device waits after a write.
///
/// Its name is only needed to write down a device's type.
pub struct WithDelay<B, D> {
    pub(crate) bus: B,
    pub(crate) delay: D,
}

/// The part of a [`Vsb`] that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum VsbError<S, L> {
    /// The clock and data lines.
    Spi(S),
    /// The latch pin.
    Latch(L),
}

/// Where the command bytes go in a transfer to a daisy chain. The farthest chip's data is first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Framing {
    /// Before each chip's data.
    CommandPerChip,
    /// Once, before all the data.
    OneCommand,
}

#[doc(hidden)]
impl<T> I2c<T> {
    pub fn new(i2c: T, address: u8) -> Self {
        Self { i2c, address }
    }
}

#[doc(hidden)]
impl<T> Spi<T> {
    pub fn new(spi: T) -> Self {
        Self { spi }
    }
}

#[doc(hidden)]
impl<T, L, D> Vsb<T, L, D> {
    pub fn new(spi: T, latch_pin: L, delay: D, pulse_ns: u32) -> Self {
        Self { spi, latch_pin, delay, pulse_ns }
    }
}

#[doc(hidden)]
impl<B, D> WithDelay<B, D> {
    pub fn new(bus: B, delay: D) -> Self {
        Self { bus, delay }
    }
}
