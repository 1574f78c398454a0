//! The plan's procedures, printed one step at a time.

pub mod guards;
pub mod plane_steps;
pub mod printer;
pub mod sequences;
pub mod steps;
