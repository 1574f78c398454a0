//! For each kind of change, an action whose bytes show it.
//!
//! An example with no difference is dropped.

pub mod actions;
pub mod buses;
pub mod matrix;
pub mod registers;
mod traffic;
