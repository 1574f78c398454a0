//! Takes a transfer apart: its header, its checksums, and the share of each chip in a chain.

pub mod answer_order;
pub mod answers;
pub mod chain;
pub(super) mod checksum;
pub(super) mod header;
mod reads;
pub(super) mod shift_register;
mod shifts;
mod writes;
