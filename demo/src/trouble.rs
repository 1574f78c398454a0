//! Why a demo ends early, in words for the person at the bench.

use std::fmt::{self, Debug, Display, Formatter};
use std::io;

use embedded_hal::{i2c, spi};
use regsmith_transport::{AddressError, Error, OutOfRange};

/// Why a demo ends early.
pub enum Trouble {
    /// What happened, and what to try.
    Said(String),
    /// Standard output was closed, as `head` does.
    NobodyReads,
}

impl Display for Trouble {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Said(text) => text,
            Self::NobodyReads => "standard output is closed",
        })
    }
}

// A driver passes a bus error on with nothing but `Debug`.
impl Debug for Trouble {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl<E: Debug> From<Error<E>> for Trouble {
    fn from(error: Error<E>) -> Self {
        Self::Said(match error {
            Error::Bus(error) => format!("{error:?}"),
            other => other.to_string(),
        })
    }
}

impl From<OutOfRange> for Trouble {
    fn from(error: OutOfRange) -> Self {
        Self::Said(error.to_string())
    }
}

impl From<AddressError> for Trouble {
    fn from(error: AddressError) -> Self {
        Self::Said(error.to_string())
    }
}

impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::NobodyReads,
            _ => Self::Said(format!("cannot print: {error}")),
        }
    }
}

impl i2c::Error for Trouble {
    fn kind(&self) -> i2c::ErrorKind {
        i2c::ErrorKind::Other
    }
}

impl spi::Error for Trouble {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}
