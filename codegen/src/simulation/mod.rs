//! The simulator's table for a chip, and the decoder that reads transfers with it.
//!
//! The `sim` module of a generated crate is printed from this table, so the command and the crate
//! know a chip alike. The table comes from the model alone, and never from plan or wire.

mod matrix;
mod registers;
mod table;

// `pub mod decoding`, which is that folder of regsmith-sim. `build.rs` knows where the folder is.
include!(concat!(env!("OUT_DIR"), "/decoding.rs"));

pub use table::{bus_kind, table};
