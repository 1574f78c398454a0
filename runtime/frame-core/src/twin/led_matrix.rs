//! The trait for programs that work with any chip.

use regsmith_transport::Error;

use super::transport::{hal::delay::DelayNs, twin};
use crate::{Fault, Picture, Progress};

/// The result of a call on the matrix `M`.
pub type Outcome<M, T = ()> = Result<T, Error<<M as LedMatrix>::BusError>>;

/// The result of its test for faults.
pub type Found<M> = Outcome<M, <M as LedMatrix>::FaultyDots>;

/// Any chip's `Matrix`. Each method is documented on that type, under the same name.
///
/// A function that the chip lacks returns [`Error::Unsupported`] and sends nothing.
#[allow(unused_variables, reason = "the names are for the reader of the docs")]
#[twin]
pub trait LedMatrix: Picture {
    /// What the bus reports when it fails.
    type BusError: core::fmt::Debug;
    /// The faulty dots, as `(x, y)`.
    type FaultyDots: Iterator<Item = (usize, usize)>;

    /// Takes the chip from any state to blank and ready.
    async fn init(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<Self::BusError>>;

    /// Gives a chip that was reset or lost power its settings and picture again.
    async fn restore(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<Self::BusError>>;

    /// Sends what has changed, in the fewest bytes.
    async fn flush(&mut self) -> Result<(), Error<Self::BusError>>;

    /// Does one piece of a flush, with at most `max_bytes` of levels.
    async fn flush_step(&mut self, max_bytes: usize) -> Result<Progress, Error<Self::BusError>>;

    /// Whether the next step of a flush is known to use the bus.
    #[doc(hidden)]
    fn step_would_send(&self) -> bool {
        false
    }

    /// Turns all outputs off.
    async fn shutdown(&mut self) -> Result<(), Error<Self::BusError>> {
        Err(Error::Unsupported)
    }

    /// Ends a shutdown.
    async fn wake(&mut self) -> Result<(), Error<Self::BusError>> {
        Err(Error::Unsupported)
    }

    /// Sets the current of all sinks.
    async fn set_global_current(&mut self, current: u8) -> Result<(), Error<Self::BusError>> {
        Err(Error::Unsupported)
    }

    /// Gives every dot the same scaling.
    async fn fill_scaling(&mut self, scaling: u8) -> Result<(), Error<Self::BusError>> {
        Err(Error::Unsupported)
    }

    /// Sets the scaling of one dot. Only a matrix made by `with_dot_scaling` can.
    async fn set_scaling(&mut self, x: usize, y: usize, scaling: u8) -> Outcome<Self> {
        Err(Error::Unsupported)
    }

    /// Finds the open or the shorted LEDs.
    async fn detect(&mut self, fault: Fault, delay: &mut impl DelayNs) -> Found<Self> {
        Err(Error::Unsupported)
    }
}
