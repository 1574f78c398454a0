//! What `cargo xtask demo` runs, for any chip.
//!
//! The xtask writes a small program that describes one generated crate as a [`Chip`], and hands that
//! to [`simulate`] or to [`bring_up`].

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod board;
mod draw;
#[cfg(target_os = "linux")]
pub mod linux;
mod ports;
mod read_back;
mod report;
mod screen;
mod simulated;
mod trouble;

use std::process::ExitCode;

use embedded_hal::delay::DelayNs;

pub use board::bring_up;
pub use draw::Style;
pub use ports::{I2cPort, SpiPort};
pub use read_back::{Expected, Readings};
pub use report::{Assumption, Check};
pub use screen::{Screen, screen};
pub use simulated::simulate;
pub use trouble::Trouble;

/// The end of any step.
pub type Outcome<T = ()> = Result<T, Trouble>;

/// Resets a device and waits until it is ready.
pub type Reset<D> = fn(&mut D, &mut dyn DelayNs) -> Outcome;

/// Makes a device into its matrix.
pub type IntoScreen<D> = fn(D) -> Box<dyn Screen<D>>;

/// A generated crate whose `Device` is `D`, and what its description says.
pub struct Chip<D> {
    /// The part number.
    pub name: &'static str,
    /// Those that apply on the bus in use.
    pub assumptions: &'static [Assumption],
    /// `None` if the chip has no reset command.
    pub reset: Option<Reset<D>>,
    /// Reads every register that can be read and that a read does not clear.
    pub read: fn(&mut D, &mut Readings) -> Outcome,
    /// `None` if the chip has no matrix.
    pub screen: Option<IntoScreen<D>>,
}

/// Shows a failure and gives the exit status.
pub fn finish(outcome: Outcome) -> ExitCode {
    match outcome {
        Ok(()) | Err(Trouble::NobodyReads) => ExitCode::SUCCESS,
        Err(trouble) => {
            eprintln!("error: {trouble}");
            ExitCode::FAILURE
        }
    }
}
