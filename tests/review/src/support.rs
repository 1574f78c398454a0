//! Descriptions to edit, and ways to load them.

use std::fs;
use std::path::{Path, PathBuf};

use regsmith::Chip;
use regsmith::commands::descriptions;
use test_support::repository;
use toml::{Table, Value};

pub const DEMO: &str = include_str!("../../chips/sample.toml");

/// The real descriptions, then the made-up one.
pub fn files() -> Vec<PathBuf> {
    let mut files = descriptions(&repository().join("devices")).unwrap();
    files.push(repository().join("tests/chips/sample.toml"));
    files
}

/// A description with its includes taken in.
pub fn flattened(path: &Path) -> Table {
    fn merge(into: &mut Table, from: Table) {
        for (key, value) in from {
            match (into.get_mut(&key), value) {
                (Some(Value::Table(into)), Value::Table(from)) => merge(into, from),
                (_, value) => drop(into.insert(key, value)),
            }
        }
    }
    let mut table: Table = fs::read_to_string(path).unwrap().parse().unwrap();
    for name in table.remove("include").iter().flat_map(|names| names.as_array().unwrap()) {
        merge(&mut table, flattened(&path.with_file_name(name.as_str().unwrap())));
    }
    table
}

/// As one file.
pub fn real(name: &str) -> String {
    flattened(&repository().join(format!("devices/{name}.toml"))).to_string()
}

pub fn load(text: &str) -> Result<Chip, regsmith::Errors> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, text).unwrap();
    regsmith::load(&file)
}
