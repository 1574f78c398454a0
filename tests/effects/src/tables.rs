//! The simulator's table for a description.
//!
//! The generator has its own copy of the table's types. So its files that build a table are
//! compiled here again, with the simulator's.

#[path = "../../../codegen/src/simulation/matrix.rs"]
mod matrix;
#[path = "../../../codegen/src/simulation/registers.rs"]
mod registers;
#[path = "../../../codegen/src/simulation/table.rs"]
mod table;

use regsmith_sim::decoding;
use regsmith_sim::decoding::map::Map;

pub fn map(chip: &regsmith::Chip) -> Map {
    Map::new(table::table(chip))
}
