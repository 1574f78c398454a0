//! The frozen descriptions load, and use the whole format.

mod keys;

use std::fs;
use std::path::PathBuf;

/// The descriptions directly in `folder`.
fn descriptions_in(folder: &str) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    assert!(!paths.is_empty(), "{folder} has no description");
    paths.sort();
    paths
}

#[test]
fn every_frozen_description_loads() {
    let paths = ["format-1", "format-1/extended"].map(descriptions_in).concat();
    let chips = regsmith::load_all(&paths).unwrap_or_else(|errors| panic!("{errors}"));
    assert_eq!(chips.len(), paths.len());
}
