//! The fields of a register, and what their bits mean.

mod enums;
mod fields;
mod meanings;
pub mod parent;
pub mod scales;
mod selectors;
mod units;
