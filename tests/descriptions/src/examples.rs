//! What the tests of `devices/examples/` need: their modules, and other people's drivers.
//!
//! `tests/examples/CHIP.rs` holds the tests of one example.

use std::fs;
use std::path::PathBuf;

use toml::Table;

use crate::scratch::{files_in, kept_folder, name_of, repository, write_if_changed};

pub fn modules(examples: &[PathBuf]) -> Vec<PathBuf> {
    let tests = repository().join("tests/examples");
    let mut modules = files_in(&tests.join("support"), "rs");
    modules.extend(examples.iter().map(|example| tests.join(format!("{}.rs", name_of(example)))));
    modules
}

/// What those modules use, as lines of a manifest.
pub fn dependencies(examples: &[PathBuf]) -> String {
    let mut names = vec!["embedded-hal-02", "fastrand"];
    names.extend(examples.iter().flat_map(|example| public_drivers(name_of(example))));
    let frame_core = repository().join("runtime/frame-core");
    workspace_dependencies(&names) + &format!("regsmith-frame-core = {{ path = {frame_core:?} }}\n")
}

/// A file with a module for each Rust block of `docs/sensors.md`, which uses the example chips.
pub fn code_of_the_guide() -> PathBuf {
    let guide = fs::read_to_string(repository().join("docs/sensors.md")).unwrap();
    let mut text = String::from("#![allow(dead_code)]\n");
    for (index, rest) in guide.split("```rust").skip(1).enumerate() {
        let (code, _) = rest.split_once("```").unwrap();
        text += &format!("mod block_{index} {{{code}}}\n");
    }
    assert!(text.contains("mod block_0"), "the guide has no Rust");
    let file = kept_folder("guide").join("guide.rs");
    write_if_changed(&file, &text);
    file
}

/// The crates that an example is tested against.
fn public_drivers(chip: &str) -> Vec<&str> {
    match chip {
        "adxl345" => vec!["adxl345_driver2"],
        "bme280" => vec!["bme280", "bme280-multibus"],
        "ds3231" => vec!["ds323x"],
        "mcp23017" => vec!["port-expander"],
        "nrf24l01" => vec!["rf24-rs"],
        "pca9685" => vec!["pwm-pca9685"],
        "sht3x" => vec!["sht31"],
        same_name => vec![same_name],
    }
}

/// The named entries of the repository's `[workspace.dependencies]`, as lines of a manifest.
fn workspace_dependencies(names: &[&str]) -> String {
    let text = fs::read_to_string(repository().join("Cargo.toml")).unwrap();
    let manifest: Table = toml::from_str(&text).unwrap();
    let mut lines = String::new();
    for name in names {
        let entry = manifest["workspace"]["dependencies"].get(name);
        let entry = entry.unwrap_or_else(|| panic!("[workspace.dependencies] lacks {name}"));
        lines += &format!("{name} = {entry}\n");
    }
    lines
}
