//! `[matrix]`: where the dots are, and how the chip is started and controlled.

mod controls;
mod detection;
mod dot_map;
mod frames;
mod lighting;
mod planes;
mod whole;
