//! The simulator's table for a chip, and the decoder that reads transfers with it.
//!
//! The `sim` module of a generated crate is printed from this table, so the command and the crate
//! know a chip alike. The table comes from the model alone, and never from plan or wire.

mod matrix;
mod registers;
mod table;

// This is a folder of regsmith-sim. It cannot be a dependency, because no registry has that crate.
#[cfg_attr(not(links_are_text), path = "../../runtime/sim/src/decoding/mod.rs")]
#[cfg_attr(links_are_text, path = "../../../runtime/sim/src/decoding/mod.rs")]
// That crate builds on an older Rust, so Clippy must not ask for newer features in it.
#[clippy::msrv = "1.85"]
pub mod decoding;

pub use table::{bus_kind, table};
