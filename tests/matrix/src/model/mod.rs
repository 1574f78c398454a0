//! The chips as their datasheets describe them. Traffic that a datasheet does not allow panics.

mod board;
mod chip;
mod detection;
mod map;
mod minimum;

pub use board::{Board, Wiring};
pub use map::{Cell, FC0, FC1, Kind, Size};
pub use minimum::least_bytes;
