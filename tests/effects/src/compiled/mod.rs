//! Generated crates as drivers. They are built into one program, which uses the test's bus.

mod glue;
mod process;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use test_support::{path_to_runtime, repository, scratch_folder, write_if_changed};

use crate::subject::Subject;
pub use process::Compiled;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Blocking,
    Async,
}

pub const SIDES: [Side; 2] = [Side::Blocking, Side::Async];

/// Builds the program that has a driver for each side of each subject, and returns its path.
pub fn build(subjects: &[Subject]) -> PathBuf {
    let folder = scratch_folder().join("effects/sample");
    let chips: Vec<_> = subjects.iter().map(|subject| subject.chip.clone()).collect();
    let mut options = regsmith::Options::default();
    let crates = folder.join("crates");
    options.runtime = Some(path_to_runtime(&crates));
    regsmith::generate(&chips, &options).write(&crates).unwrap();
    write_if_changed(&folder.join("Cargo.toml"), &manifest(subjects));
    write_if_changed(&folder.join("main.rs"), &glue::program(subjects));
    fs::copy(repository().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();

    let output = Command::new(env!("CARGO"))
        .args(["build", "--target-dir", "target"])
        .current_dir(&folder)
        .env("CARGO_INCREMENTAL", "0")
        .output()
        .unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "in {}:\n{errors}", folder.display());
    folder.join("target/debug/effects-sample")
}

fn manifest(subjects: &[Subject]) -> String {
    let transport = repository().join("runtime/transport");
    let mut manifest = format!(
        r#"[workspace]

[profile.dev]
debug = false

[package]
name = "effects-sample"
edition = "2024"

[[bin]]
name = "effects-sample"
path = "main.rs"

[dependencies]
embedded-hal = "1"
embedded-hal-async = "1"
regsmith-transport = {{ path = {transport:?} }}
"#
    );
    for subject in subjects {
        let name = subject.chip.crate_name();
        manifest += &format!("{name} = {{ path = \"crates/{name}\", features = [\"async\"] }}\n");
    }
    manifest
}
