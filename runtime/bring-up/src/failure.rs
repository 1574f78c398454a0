//! Why a program ends early, in words for the person at the bench.

use std::fmt::{self, Debug, Display, Formatter};
use std::io;

use embedded_hal::{i2c, spi};
use regsmith_transport::{AddressError, Error, OutOfRange};

/// The end of any step.
pub type Outcome<T = ()> = Result<T, Failure>;

/// Why a program ends early.
pub enum Failure {
    /// What happened, and what to try.
    Message(String),
    /// Standard output was closed, as `head` does.
    OutputClosed,
}

impl Display for Failure {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Message(text) => text,
            Self::OutputClosed => "standard output is closed",
        })
    }
}

// A driver passes a bus error on with nothing but `Debug`.
impl Debug for Failure {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl<E: Debug> From<Error<E>> for Failure {
    fn from(error: Error<E>) -> Self {
        Self::Message(match error {
            Error::Bus(error) => format!("{error:?}"),
            other => other.to_string(),
        })
    }
}

impl From<OutOfRange> for Failure {
    fn from(error: OutOfRange) -> Self {
        Self::Message(error.to_string())
    }
}

impl From<AddressError> for Failure {
    fn from(error: AddressError) -> Self {
        Self::Message(error.to_string())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::OutputClosed,
            _ => Self::Message(format!("cannot print: {error}")),
        }
    }
}

impl i2c::Error for Failure {
    fn kind(&self) -> i2c::ErrorKind {
        i2c::ErrorKind::Other
    }
}

impl spi::Error for Failure {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}
