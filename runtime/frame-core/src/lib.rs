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

mod bitset;
#[doc(hidden)]
pub mod chip;
mod faults;
mod frame;
pub mod gamma;
#[cfg(feature = "embedded-graphics")]
#[doc(hidden)]
pub mod graphics;
pub mod layout;
mod picture;
mod plan;
mod scaling;

pub use faults::{Fault, FaultyDots};
pub use picture::{Level, Picture, Progress};
#[doc(hidden)]
pub use scaling::peak_microamps;
pub use scaling::{DotScaling, ScalingMode, UniformScaling};

/// The blocking side.
#[path = "twin"]
pub mod blocking {
    use regsmith_transport::blocking as transport;
    #[cfg(feature = "smart-leds")]
    use smart_leds_trait::SmartLedsWrite;

    mod detection;
    mod dot_scaling;
    mod drawing;
    mod driver;
    mod engine;
    mod flushing;
    mod led_matrix;
    mod sending;
    mod settings;
    mod steps;
    #[cfg(feature = "smart-leds")]
    mod strip;

    pub use {driver::Driver, engine::Engine, led_matrix::LedMatrix};
}

/// The async side.
#[cfg(feature = "async")]
#[path = "twin"]
pub mod asynch {
    use regsmith_transport::asynch as transport;
    #[cfg(feature = "smart-leds")]
    use smart_leds_trait::SmartLedsWriteAsync as SmartLedsWrite;

    mod detection;
    mod dot_scaling;
    mod drawing;
    mod driver;
    mod engine;
    mod flushing;
    mod led_matrix;
    mod sending;
    mod settings;
    mod steps;
    #[cfg(feature = "smart-leds")]
    mod strip;

    pub use {driver::Driver, engine::Engine, led_matrix::LedMatrix};
}
