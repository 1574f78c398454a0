//! Descriptions to edit, and ways to load them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use regsmith::commands::descriptions;
use regsmith::diff::{Class, Report};
use regsmith::{Chip, Emit, Options};
use test_support::repository;
use toml::{Table, Value};

pub const SAMPLE: &str = include_str!("../../chips/sample.toml");

/// The made-up descriptions, which are the quickest to compile, and then the real ones.
pub fn files() -> Vec<PathBuf> {
    let mut files = Vec::new();
    for folder in ["tests/chips", "devices/examples", "devices"] {
        files.extend(descriptions(&repository().join(folder)).unwrap());
    }
    files
}

/// The description whose file has this name, as one file.
pub fn described(name: &str) -> String {
    let path = files().into_iter().find(|path| path.file_stem().is_some_and(|stem| stem == name));
    flattened(&path.unwrap()).to_string()
}

/// Whether the tests make every edit that they know, and not a fixed sample.
pub fn makes_every_edit() -> bool {
    std::env::var_os("REGSMITH_EVERY_EDIT").is_some()
}

/// A description with its includes taken in.
pub fn flattened(path: &Path) -> Table {
    let mut table: Table = fs::read_to_string(path).unwrap().parse().unwrap();
    if let Some(includes) = table.remove("include") {
        for name in includes.as_array().unwrap() {
            let included = path.with_file_name(name.as_str().unwrap());
            merge(&mut table, flattened(&included));
        }
    }
    table
}

/// One description from several. A later key replaces an earlier one.
pub fn merged(parts: &[&str]) -> String {
    let mut description = Table::new();
    for part in parts {
        merge(&mut description, part.parse().unwrap());
    }
    description.to_string()
}

fn merge(into: &mut Table, from: Table) {
    for (key, value) in from {
        match (into.get_mut(&key), value) {
            (Some(Value::Table(into)), Value::Table(from)) => merge(into, from),
            (_, value) => {
                into.insert(key, value);
            }
        }
    }
}

pub fn try_load(text: &str) -> Result<Chip, regsmith::Errors> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, text).unwrap();
    regsmith::load(&file)
}

#[track_caller]
pub fn load(text: &str) -> Chip {
    try_load(text).unwrap_or_else(|errors| panic!("{errors}"))
}

/// The chip's crate by path. It expects the runtime in `../runtime`.
pub fn generated(chip: &Chip) -> BTreeMap<String, String> {
    let mut options = Options::default();
    options.emit = vec![Emit::Crate];
    options.runtime = Some("runtime".to_owned());
    let output = regsmith::generate(std::slice::from_ref(chip), &options);
    output.files().map(|(path, text)| (path.to_owned(), text.to_owned())).collect()
}

pub fn worst_class(report: &Report) -> Option<Class> {
    report.changes.iter().map(|change| change.class).max()
}
