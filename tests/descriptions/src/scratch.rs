//! A Cargo workspace of freshly generated crates, with test modules that use them.
//!
//! Every chip in one also gets the conformance test.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub use test_support::{files_in, repository, write_if_changed};
use test_support::{path_to_runtime, scratch_folder};

use crate::conformance;

/// A file's name without its extension.
pub fn name_of(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

/// A folder that is kept after the run, so that a failure can be looked into.
pub fn kept_folder(name: &str) -> PathBuf {
    let folder = scratch_folder().join("descriptions").join(name);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Such a folder, without what an earlier run has left in it.
pub fn empty_folder(name: &str) -> PathBuf {
    fs::remove_dir_all(kept_folder(name)).unwrap();
    kept_folder(name)
}

pub struct Scratch(PathBuf);

impl Scratch {
    /// Generates a crate for each description, and a crate `name` that has the test `modules`.
    pub fn new(name: &str, descriptions: &[PathBuf], modules: &[PathBuf]) -> Self {
        Self::with_dependencies(name, descriptions, modules, "")
    }

    /// The same, with more lines for the test crate's `[dependencies]`.
    pub fn with_dependencies(
        name: &str,
        descriptions: &[PathBuf],
        modules: &[PathBuf],
        dependencies: &str,
    ) -> Self {
        let folder = kept_folder(name);
        let chips = regsmith::load_all(descriptions).unwrap_or_else(|errors| panic!("{errors}"));
        let mut options = regsmith::Options::default();
        let crates = folder.join(crates_folder(name));
        options.runtime = Some(path_to_runtime(&crates));
        regsmith::generate(&chips, &options).write(&crates).unwrap();

        let mut modules = modules.to_vec();
        modules.extend(conformance::write_modules(&chips, &folder));
        write_if_changed(&folder.join("Cargo.toml"), &(manifest(name, &chips) + dependencies));
        write_if_changed(&folder.join("lib.rs"), &library(&modules));
        fs::copy(repository().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        Self(folder)
    }

    /// A package that the caller has written.
    pub fn in_folder(folder: PathBuf) -> Self {
        Self(folder)
    }

    /// Fails if any text has become a link or a tag, in the crates of these `descriptions`.
    pub fn document(&self, descriptions: &[PathBuf]) {
        let chips = regsmith::load_all(descriptions).unwrap();
        let mut arguments = vec!["doc", "--no-deps", "--features=async,sim", "--keep-going"];
        for chip in &chips {
            arguments.extend(["--package", chip.crate_name()]);
        }
        self.cargo(&arguments);
    }

    /// Lints the generated crates and the tests, and runs nothing.
    pub fn lint(&self) {
        self.cargo(&["check", "--tests", "--keep-going"]);
    }

    /// Lints them too, and runs the tests.
    pub fn test(&self) {
        let printed = self.cargo(&["test", "--lib"]);
        assert!(!printed.contains(" 0 passed"), "{printed}");
    }

    /// Runs cargo, which must succeed, and returns its standard output.
    ///
    /// Clippy is the compiler of the workspace's own crates, so that one pass lints and builds each.
    pub fn cargo(&self, arguments: &[&str]) -> String {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.env("RUSTDOCFLAGS", "-Dwarnings");
        if arguments[0] == "doc" && cfg!(unix) {
            // It then gives its warnings and writes no pages, which takes a third of the time.
            cargo.env("RUSTDOC", repository().join(".ci/rustdoc-unstable"));
            cargo.env("RUSTDOCFLAGS", "-Dwarnings -Zunstable-options --check");
        }
        let output = cargo
            .args(arguments)
            .current_dir(&self.0)
            .env("CARGO_TARGET_DIR", self.0.with_file_name("target"))
            .env("CARGO_INCREMENTAL", "0")
            .env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver")
            .env("RUSTFLAGS", "-Dwarnings")
            .output()
            .unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "in {}:\n{printed}\n{errors}", self.0.display());
        printed
    }
}

/// Cargo knows a member by its path within its workspace, and all of these share a target folder.
/// With equal paths, one workspace would be given the other's build of a chip of the same name.
fn crates_folder(name: &str) -> String {
    format!("{name}-crates")
}

fn manifest(name: &str, chips: &[regsmith::Chip]) -> String {
    let support = repository().join("tests/support");
    let bring_up = repository().join("runtime/bring-up");
    let simulator = repository().join("runtime/sim");
    let mut manifest = format!(
        r#"[workspace]

[profile.dev]
debug = false

[package]
name = "{name}"
edition = "2024"

[lib]
path = "lib.rs"

[dependencies]
bring-up = {{ package = "regsmith-bring-up", path = {bring_up:?} }}
# That feature lets a program with no logger link.
defmt = {{ version = "1", features = ["unstable-test"] }}
embedded-graphics-core = "0.4"
embedded-hal = "1"
embedded-hal-async = "1"
smart-leds-trait = "0.3"
regsmith-sim = {{ path = {simulator:?} }}
test-support = {{ path = {support:?} }}
"#
    );
    for chip in chips {
        let mut features = vec!["async", "defmt", "sim"];
        if chip.matrix.is_some() {
            features.extend(["embedded-graphics", "smart-leds"]);
        }
        let crate_name = chip.crate_name();
        let path = format!("{}/{crate_name}", crates_folder(name));
        manifest += &format!("{crate_name} = {{ path = {path:?}, features = {features:?} }}\n");
    }
    manifest
}

fn library(modules: &[PathBuf]) -> String {
    let mut library = String::from("#![cfg(test)]\n");
    for path in modules {
        let name = name_of(path);
        library += &format!("#[path = {path:?}]\nmod test_{name};\n");
    }
    library
}
