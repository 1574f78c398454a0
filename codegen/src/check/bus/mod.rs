//! How the chip is reached: its buses, and what a transfer on them can carry.

mod burst_starts;
mod chains;
mod checksums;
mod common;
mod i2c;
mod opcode_clashes;
pub mod opcodes;
pub mod reach;
mod serial;
mod straps;
