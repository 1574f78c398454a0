//! What the transport needs to know of the chip: its patterns, its state and its rules.

pub mod chip;
pub mod framing;
pub mod memory;
pub mod rules;
pub mod shadow_reads;
