//! What a [`Driver`](super::Driver) talks to, and how its calls can fail.

use super::transfer::Transfer;

/// A bus with a chip on it: a recorder, a simulator or a real one.
pub trait Port {
    type Error;

    /// Carries out one transfer, and fills in what the chip sends.
    ///
    /// Those bytes come in as the driver's guess, so a port that has no chip can leave them.
    fn transfer(&mut self, transfer: &mut Transfer) -> Result<(), Self::Error>;

    fn wait_us(&mut self, time: u32);

    /// Ends a transfer on SPI or VSB that has failed: with chip select, or a latch pulse.
    fn end_transfer(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// The errors of a generated driver, as far as they come from the plan.
#[derive(Clone, Debug, PartialEq)]
pub enum Error<E> {
    Bus(E),
    OutOfRange,
    /// The settings would break the rule of this name.
    Forbidden(String),
    TransferLimit {
        least: usize,
    },
    Unsupported,
    Checksum,
    WrongMode,
    UnknownMode,
    UnknownValue,
}

/// How a call on the port `P` ends.
pub type Outcome<P, T = ()> = Result<T, Error<<P as Port>::Error>>;
