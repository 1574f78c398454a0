//! Tables from descriptions.
//!
//! The generator has its own copy of the table's types. So its files that build a table are compiled
//! here again, with the simulator's.

#[path = "../../../../codegen/src/simulation/matrix.rs"]
mod matrix;
#[path = "../../../../codegen/src/simulation/registers.rs"]
mod registers;
#[path = "../../../../codegen/src/simulation/table.rs"]
mod table;

use std::path::Path;

use regsmith_sim::decoding;
use regsmith_sim::decoding::map::Map;

const FOLDERS: [&str; 4] = ["devices", "devices/examples", "tests/chips", "tests/chips/next"];

pub fn map(chip: &str) -> Map {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let paths = FOLDERS.map(|folder| repository.join(format!("{folder}/{chip}.toml")));
    let path = paths.into_iter().find(|path| path.exists()).expect("the description exists");
    Map::new(table::table(&regsmith::load_all(&[path]).unwrap()[0]))
}
