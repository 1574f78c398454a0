//! Decoded transfers and values as text.

pub mod describe;
pub(super) mod quantity;
