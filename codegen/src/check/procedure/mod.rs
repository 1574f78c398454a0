//! What the driver does besides a plain access: commands, steps, conditions and rules.

mod commands;
mod conditions;
mod reset_fields;
mod rules;
pub mod sequences;
mod tracked_fields;
pub mod write_rules;
