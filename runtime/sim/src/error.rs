//! The errors of a simulated bus.

use std::fmt::{self, Display, Formatter};

use embedded_hal::{digital, i2c, spi};

/// The error of every simulated bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BusError {
    /// No chip with power has this I2C address.
    NoAcknowledge,
    /// The test had this transfer failed or cut.
    Interrupted,
}

impl Display for BusError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoAcknowledge => "no chip acknowledged the address",
            Self::Interrupted => "the transfer was interrupted",
        })
    }
}

impl std::error::Error for BusError {}

impl i2c::Error for BusError {
    fn kind(&self) -> i2c::ErrorKind {
        match self {
            Self::NoAcknowledge => i2c::ErrorKind::NoAcknowledge(i2c::NoAcknowledgeSource::Address),
            Self::Interrupted => i2c::ErrorKind::Bus,
        }
    }
}

impl spi::Error for BusError {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl digital::Error for BusError {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}
