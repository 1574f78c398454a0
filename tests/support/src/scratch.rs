//! For the tests that generate crates, and build them in a workspace of their own.

use std::fs;
use std::path::{Path, PathBuf};

use crate::repository;

/// The files in `folder` that have this extension, sorted.
pub fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|found| found == extension) {
            paths.push(path);
        }
    }
    paths.sort();
    paths
}

/// Cargo builds again whatever has been written, even if it is the same.
pub fn write_if_changed(path: &Path, text: &str) {
    if !fs::read_to_string(path).is_ok_and(|old| old == text) {
        fs::write(path, text).unwrap();
    }
}

/// The path that leads from `folder` to the checkout's runtime.
pub fn path_to_runtime(folder: &Path) -> String {
    let runtime = repository().join("runtime");
    let shared = folder.components().zip(runtime.components()).take_while(|(a, b)| a == b).count();
    let mut steps = vec![".."; folder.components().count() - shared];
    for component in runtime.components().skip(shared) {
        steps.push(component.as_os_str().to_str().unwrap());
    }
    steps.join("/")
}
