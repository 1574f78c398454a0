//! The runtime that every driver depends on stays small enough to read.

use std::fs;
use std::path::Path;

use test_support::repository;

/// Lines that are neither blank nor a comment, in a file or in all files below a folder.
fn lines_of_code(path: &Path) -> usize {
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap();
        return entries.map(|entry| lines_of_code(&entry.unwrap().path())).sum();
    }
    let text = fs::read_to_string(path).unwrap();
    text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//")).count()
}

#[test]
fn transport_and_frame_core_have_at_most_2800_lines_of_code() {
    let transport = lines_of_code(&repository().join("runtime/transport/src"));
    let frame_core = lines_of_code(&repository().join("runtime/frame-core/src"));
    assert!(transport + frame_core <= 2800, "they have {transport} and {frame_core}");
}
