//! The runtime crates, for output that has no checkout to depend on.

use crate::output::{Files, MARKER};

pub const FOLDER: &str = "regsmith-runtime";

/// Each file's path and text, from `build.rs`.
const SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/runtime.rs"));

pub fn files() -> Files {
    let marked = SOURCES.iter().map(|&(path, text)| {
        let comment = if path.ends_with(".rs") { "//" } else { "#" };
        // A checkout on Windows may have CRLF.
        (path.to_owned(), format!("{comment} {MARKER}\n{}", text.replace("\r\n", "\n")))
    });
    marked.collect()
}
