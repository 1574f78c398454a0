//! Tables from descriptions.
//!
//! The generator has its own copy of the table's types. So its files that build a table are
//! compiled here again, with the simulator's.

#[path = "../../../../codegen/src/simulation/matrix.rs"]
mod matrix;
#[path = "../../../../codegen/src/simulation/registers.rs"]
mod registers;
#[path = "../../../../codegen/src/simulation/table.rs"]
mod table;

use std::path::{Path, PathBuf};

use regsmith_sim::decoding;
use regsmith_sim::decoding::map::Map;

const FOLDERS: [&str; 3] = ["devices", "devices/examples", "tests/chips"];

/// Every description in the repository.
pub fn descriptions() -> Vec<PathBuf> {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut paths = Vec::new();
    for folder in FOLDERS {
        let entries = repository.join(folder).read_dir().unwrap();
        paths.extend(entries.map(|entry| entry.unwrap().path()));
    }
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    paths.sort();
    paths
}

pub fn map_of(description: PathBuf) -> Map {
    Map::new(table::table(&regsmith::load_all(&[description]).unwrap()[0]))
}

pub fn map(chip: &str) -> Map {
    let path = descriptions().into_iter().find(|path| path.file_stem().unwrap() == chip);
    map_of(path.expect("the description exists"))
}
