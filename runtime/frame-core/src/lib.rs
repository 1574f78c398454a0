//! Frame buffer, dirty tracking and flush planning for the LED matrix crates that regsmith
//! generates.
//!
//! Use it through a chip's crate, which re-exports what a program needs.
//!
//! As in the transport, the files under `twin/` are compiled once as blocking and once as async
//! code.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![allow(clippy::duplicate_mod, async_fn_in_trait, reason = "see `twin/` above")]

mod board;
mod buffered;
mod canvas;
#[doc(hidden)]
pub mod chip;
mod dirty;
mod faults;
#[doc(hidden)]
pub mod frame;
#[doc(hidden)]
pub mod frames;
pub mod gamma;
#[cfg(feature = "embedded-graphics")]
#[doc(hidden)]
pub mod graphics;
mod pass;
mod picture;
mod planner;
mod scaling;

pub use faults::{Fault, FaultyDots};
pub use picture::{Level, Picture, Progress};
pub use scaling::{DotScaling, ScalingMode, UniformScaling};

/// From the pixels of a board to the dots of its chips.
///
/// A layout is a const table, `[[Led; WIDTH]; HEIGHT]`. Wrap its entries in `Option` to leave gaps.
pub mod layout {
    pub use crate::board::Board;
    pub use crate::buffered::Buffered;
    pub use crate::canvas::{Canvas, Dot, Led, Rgb};
}

/// The blocking side.
#[path = "twin"]
pub mod blocking {
    use regsmith_transport::blocking as transport;
    #[cfg(feature = "smart-leds")]
    use smart_leds_trait::SmartLedsWrite;

    mod board;
    mod buffered;
    #[doc(hidden)]
    pub mod detection;
    mod led_matrix;
    #[doc(hidden)]
    pub mod sending;
    #[cfg(feature = "smart-leds")]
    mod strip;

    pub use led_matrix::LedMatrix;
}

/// The async side.
#[cfg(feature = "async")]
#[path = "twin"]
pub mod asynch {
    use regsmith_transport::asynch as transport;
    #[cfg(feature = "smart-leds")]
    use smart_leds_trait::SmartLedsWriteAsync as SmartLedsWrite;

    mod board;
    mod buffered;
    #[doc(hidden)]
    pub mod detection;
    mod led_matrix;
    #[doc(hidden)]
    pub mod sending;
    #[cfg(feature = "smart-leds")]
    mod strip;

    pub use led_matrix::LedMatrix;
}
