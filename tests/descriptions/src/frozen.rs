//! The frozen descriptions, and which workspace compiles each.
//!
//! Most began as copies of examples and made-up chips. While such a pair still gives the same code,
//! one build serves both.

use std::fs;
use std::path::{Path, PathBuf};

use regsmith::{Chip, Emit, Options};

use crate::recording;
use crate::scratch::{files_in, kept_folder, name_of, repository, write_if_changed};

/// The folders whose descriptions may have a frozen copy of the same name.
const ORIGINALS: [&str; 2] = ["devices/examples", "tests/chips"];

pub fn folder() -> PathBuf {
    repository().join("tests/compat/format-1")
}

/// The frozen copies that give the same code as one of `descriptions`.
pub fn built_with(descriptions: &[PathBuf]) -> Vec<PathBuf> {
    let mut copies = Vec::new();
    for original in descriptions {
        let copy = folder().join("extended").join(original.file_name().unwrap());
        if copy.exists() && code(&copy) == code(original) {
            copies.push(copy);
        }
    }
    copies
}

/// The extended descriptions that no other workspace compiles.
pub fn built_nowhere_else() -> Vec<PathBuf> {
    let originals = ORIGINALS.map(|folder| files_in(&repository().join(folder), "toml"));
    let shared = built_with(&originals.concat());
    let mut descriptions = files_in(&folder().join("extended"), "toml");
    descriptions.retain(|path| !shared.contains(path));
    descriptions
}

/// The test modules for frozen `descriptions`: the recording of each, and any frozen program.
pub fn modules(descriptions: &[PathBuf]) -> Vec<PathBuf> {
    let folder = kept_folder("recordings");
    let mut modules = Vec::new();
    for description in descriptions {
        let name = name_of(description);
        let mut text = recording::module(&load(description), name);
        let program = repository().join(format!("tests/compat/src/programs/extended/{name}.rs"));
        if program.exists() {
            text += &format!("#[path = {program:?}]\nmod program;\n");
        }
        let path = folder.join(format!("frozen_{name}.rs"));
        write_if_changed(&path, &text);
        modules.push(path);
    }
    modules
}

fn load(description: &Path) -> Chip {
    regsmith::load(description).unwrap_or_else(|errors| panic!("{errors}"))
}

/// The lines of a chip's crate, without its documentation.
fn code(description: &Path) -> Vec<String> {
    let mut options = Options::default();
    options.emit = vec![Emit::Crate];
    options.runtime = Some("runtime".to_owned());
    let mut lines = Vec::new();
    for (path, text) in regsmith::generate(&[load(description)], &options).files() {
        if !path.ends_with(".md") {
            lines.push(path.to_owned());
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            lines.extend(code.map(str::to_owned));
        }
    }
    lines
}

#[test]
fn every_recording_and_program_has_its_description() {
    let compat = repository().join("tests/compat");
    let mut files = files_in(&compat.join("recordings"), "txt");
    files.extend(files_in(&compat.join("src/programs/extended"), "rs"));
    for file in files {
        let name = format!("{}.toml", name_of(&file));
        let exists = |folder: PathBuf| fs::exists(folder.join(&name)).unwrap();
        assert!(exists(folder()) || exists(folder().join("extended")), "{}", file.display());
    }
}
