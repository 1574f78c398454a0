//! A scratch workspace of generated crates, each with one program.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use regsmith::Chip;
use serde_json::Value;
use test_support::{repository, scratch_folder};

use crate::support::generated;

pub struct Workspace {
    folder: PathBuf,
    target: PathBuf,
    packages: usize,
}

/// What became of the programs, by the name of their package.
#[derive(Default)]
pub struct Results {
    libraries: BTreeSet<String>,
    programs: BTreeSet<String>,
    outputs: BTreeMap<String, String>,
    errors: BTreeMap<String, String>,
}

impl Workspace {
    pub fn new() -> Self {
        let scratch = scratch_folder().join("review");
        let folder = scratch.join("workspace");
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        Self { folder, target: scratch.join("target"), packages: 0 }
    }

    /// Adds the crate of `chip` with a program that is built and run. Gives its name.
    pub fn add(&mut self, chip: &Chip, program: &str) -> String {
        let name = format!("case{}", self.packages);
        self.write_package(&name, chip, program);
        self.packages += 1;
        name
    }

    fn write_package(&self, name: &str, chip: &Chip, program: &str) {
        let runtime = repository().join("runtime").display().to_string().replace('\\', "/");
        let folder = self.folder.join(name);
        for (path, mut text) in generated(chip) {
            let (crate_name, path) = path.split_once('/').unwrap();
            if path == "Cargo.toml" {
                text = text
                    .replace(&format!("name = \"{crate_name}\""), &format!("name = \"{name}\""))
                    .replace("[lib]", &format!("[lib]\nname = \"{}\"", library_name(chip)))
                    .replace("../runtime", &runtime);
            }
            write(&folder.join(path), &text);
        }
        write(&folder.join("src/main.rs"), program);
    }

    pub fn finish(self) -> Results {
        let manifest = "[workspace]\nresolver = \"3\"\nmembers = [\"case*\"]\n\
                        [profile.dev]\ndebug = false\nincremental = false\n";
        write(&self.folder.join("Cargo.toml"), manifest);
        fs::copy(repository().join("Cargo.lock"), self.folder.join("Cargo.lock")).unwrap();

        let mut command = Command::new(env!("CARGO"));
        command.args(["build", "--workspace", "--keep-going", "--message-format=json"]);
        command.arg("--target-dir").arg(&self.target).current_dir(&self.folder);
        let output = command.output().unwrap();
        assert!(!output.stdout.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
        let mut results = Results::default();
        for line in String::from_utf8(output.stdout).unwrap().lines() {
            results.record(&serde_json::from_str(line).unwrap());
        }
        results
    }
}

pub fn library_name(chip: &Chip) -> String {
    chip.crate_name.replace('-', "_")
}

fn write(path: &Path, text: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

impl Results {
    /// Takes in one of cargo's messages, and runs the program that it announces.
    fn record(&mut self, message: &Value) {
        let Some(manifest) = message["manifest_path"].as_str() else { return };
        let folder = Path::new(manifest).parent().unwrap();
        let package = folder.file_name().unwrap().to_str().unwrap().to_owned();
        if message["message"]["level"] == "error" {
            let text = message["message"]["rendered"].as_str().unwrap();
            self.errors.entry(package).or_insert(text.to_owned());
            return;
        }
        if message["reason"] != "compiler-artifact" {
            return;
        }
        if message["target"]["kind"][0] != "bin" {
            self.libraries.insert(package);
            return;
        }
        if let Some(executable) = message["executable"].as_str() {
            let output = Command::new(executable).output().unwrap();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            self.outputs.insert(package.clone(), String::from_utf8(output.stdout).unwrap());
        }
        self.programs.insert(package);
    }

    /// Whether the program compiled. The generated crate always has to.
    pub fn compiles(&self, package: &str) -> bool {
        assert!(self.libraries.contains(package), "{package}: {}", self.error(package));
        self.programs.contains(package)
    }

    pub fn error(&self, package: &str) -> &str {
        self.errors.get(package).map_or("no error", String::as_str)
    }

    pub fn output(&self, package: &str) -> &str {
        &self.outputs[package]
    }
}
