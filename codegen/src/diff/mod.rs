//! What changed between two plans, and what that does to the programs that use the crate.
//!
//! `renames` first gives the old chip the new names, so that `compare` can go by name. `examples`
//! asks the wire stage for bytes that show a change.

mod change;
mod command;
mod compare;
mod comparison;
mod examples;
mod labels;
mod matching;
mod pair;
mod renames;
mod render;
mod report;
mod sides;
mod version;

pub use change::{Change, Class};
pub use command::{Flags, both_sides, load, run};
pub use pair::Pair;
pub use render::Format;
pub use report::{Described, Report};
