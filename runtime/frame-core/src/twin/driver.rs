//! What the engine needs from a generated `Device`.

use super::engine::Engine;
use super::transport::hal::delay::DelayNs;
use super::transport::{Interface, Link, twin};
use crate::chip::MatrixChip;
use crate::faults::Fault;
use crate::scaling::ScalingMode;

/// The link of a `Device`, and the sequences of its description. These call the methods in `steps`.
#[doc(hidden)]
#[twin(AFIT)]
pub trait Driver<C: MatrixChip, const N: usize>: Sized {
    type Bus: Interface<Error = Self::Error>;
    type Error;

    fn link(&self) -> &Link<C, Self::Bus, N>;
    fn link_mut(&mut self) -> &mut Link<C, Self::Bus, N>;

    /// The first half of `init` and `restore`.
    async fn run_reset<S: ScalingMode>(
        engine: &mut Engine<C, Self, S, N>,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error>;

    /// Sends levels, scaling, settings and the latch.
    async fn run_load<S: ScalingMode>(
        engine: &mut Engine<C, Self, S, N>,
    ) -> Result<(), Self::Error>;

    /// Gets the chip ready for a detection.
    async fn run_prepare<S: ScalingMode>(
        _engine: &mut Engine<C, Self, S, N>,
        _delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Tests `line`, or all lines, and waits for the results.
    async fn run_test<S: ScalingMode>(
        _engine: &mut Engine<C, Self, S, N>,
        _delay: &mut impl DelayNs,
        _fault: Fault,
        _line: u8,
    ) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Comes between the last test of a detection and `run_load`.
    async fn run_finish<S: ScalingMode>(
        _engine: &mut Engine<C, Self, S, N>,
    ) -> Result<(), Self::Error> {
        Ok(())
    }
}
