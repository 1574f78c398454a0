//! The runtime crates, for output that has no checkout to depend on.

use std::fs;
use std::path::Path;

use super::rust::rustfmt_settings;
use crate::output::{Files, MARKER};

pub const FOLDER: &str = "regsmith-runtime";

/// The folders of the crates that a chip's crate depends on.
pub const DRIVER_CRATES: [&str; 4] = ["frame-core", "sim", "transport", "twin"];
/// The folder of the crate that only a bring-up program depends on.
pub const BRING_UP_CRATE: &str = "bring-up";

/// Each file's path and text, from `build.rs`.
const SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/runtime.rs"));

const CHOICE_OF_LICENCES: &str = "\
The runtime of regsmith may be used under the MIT licence below or, at your option, under the
Apache License, Version 2.0 (https://www.apache.org/licenses/LICENSE-2.0).
";

/// The terms that go with each copy of the runtime.
pub fn licence_notice() -> String {
    format!("{CHOICE_OF_LICENCES}\n{}", with_lf(include_str!("../../LICENSE-MIT")))
}

/// The files of the crate in the folder `name`.
pub fn files(name: &str) -> Files {
    let licence = ("LICENSE".to_owned(), format!("{MARKER}\n\n{}", licence_notice()));
    let mut files = vec![licence, rustfmt_settings()];
    for (path, text) in sources(name) {
        let comment = if path.ends_with(".rs") { "//" } else { "#" };
        files.push((path, format!("{comment} {MARKER}\n{text}")));
    }
    files
}

/// Whether `runtime` has the crate `name` as this release has it, generated or in a checkout.
pub fn is_current(runtime: &Path, name: &str) -> bool {
    sources(name).into_iter().all(|(path, text)| {
        let found = fs::read_to_string(runtime.join(name).join(path));
        found.is_ok_and(|found| with_lf(&found).ends_with(&text))
    })
}

/// The same files as [`files`], as they are in the repository.
pub fn sources(name: &str) -> Files {
    let prefix = format!("{name}/");
    let mut files = Files::new();
    for (path, text) in SOURCES {
        if let Some(path) = path.strip_prefix(&prefix) {
            files.push((path.to_owned(), with_lf(text)));
        }
    }
    files
}

/// A checkout on Windows may have CRLF.
fn with_lf(text: &str) -> String {
    text.replace("\r\n", "\n")
}
