//! `regsmith decode`: what the transfers of a capture mean to a described chip.
//!
//! `choice.rs` settles the bus. `router.rs` gives each transfer to the `follower.rs` of its
//! address, which asks the simulator's decoder. `text.rs` or `json.rs` prints each `entry.rs` as it
//! comes, and then the `summary.rs`.

mod access;
mod choice;
mod command;
mod entry;
mod flags;
mod flaw;
mod follower;
mod json;
mod meaning;
mod misread_address;
mod report;
mod router;
mod silence;
mod summary;
mod terminal;
mod text;

pub use command::run;
pub use flags::Flags;
pub use report::write_report;
