//! A temporary folder to run the command in.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The least that a description needs. It ends inside `[bus.i2c]`.
pub const HEAD: &str = "format = 1\n[device]\nname = \"DEMO\"\n[bus.i2c]\naddress = 0x40\n";

pub const DIAGNOSTICS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/diagnostics");

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    /// Standard error.
    pub complaint: String,
}

impl Outcome {
    #[track_caller]
    pub fn assert_says(&self, text: &str) {
        assert!(self.complaint.contains(text), "no {text:?} in:\n{}", self.complaint);
    }
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn run(&self, arguments: &[&str]) -> Outcome {
        self.run_with(arguments, &[])
    }

    pub fn run_with(&self, arguments: &[&str], environment: &[(&str, &str)]) -> Outcome {
        let output = Command::new(env!("CARGO_BIN_EXE_regsmith"))
            .args(arguments)
            .envs(environment.iter().copied())
            .current_dir(self.path())
            .output()
            .unwrap();
        Outcome {
            status: output.status.code().unwrap(),
            complaint: String::from_utf8(output.stderr).unwrap(),
        }
    }

    pub fn generate(&self, file: &str) -> Outcome {
        self.run(&["generate", file, "--out", "out"])
    }

    /// What is said about a description that must be refused, with nothing written.
    pub fn refusal(&self, file: &str) -> String {
        let outcome = self.generate(file);
        assert_eq!(outcome.status, 1, "{outcome:?}");
        assert!(!self.path().join("out").exists());
        outcome.complaint
    }

    /// The text of every file under `out`, by its path from there.
    pub fn output(&self) -> BTreeMap<String, String> {
        let root = self.path().join("out");
        let mut files = BTreeMap::new();
        for path in all_files_in(&root) {
            let name = path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
            files.insert(name, fs::read_to_string(&path).unwrap());
        }
        files
    }
}

/// The files with this extension in `folder` and its subfolders.
pub fn files_in(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let mut files = all_files_in(folder.as_ref());
    files.retain(|path| path.extension().is_some_and(|found| found == extension));
    files.sort();
    files
}

fn all_files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(all_files_in(&path));
        } else {
            files.push(path);
        }
    }
    files
}

/// Compares `text` with `diagnostics/NAME.snap`.
pub fn assert_snapshot(name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(DIAGNOSTICS);
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}
