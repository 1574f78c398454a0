//! The chips of `devices/`, and those of `devices/examples/` against other people's drivers.
//!
//! `tests/examples/CHIP.rs` holds the tests of one example. `REGSMITH_CHIPS=bme280,sht3x` runs only
//! the named chips.

use std::fs;
use std::path::{Path, PathBuf};

use toml::Table;

use crate::scratch::{Scratch, empty_folder, files_in, repository};

#[test]
fn every_device_agrees_with_wire_the_simulator_and_its_public_driver() {
    let examples = chosen_descriptions("devices/examples");
    let mut descriptions = chosen_descriptions("devices");
    descriptions.extend(examples.clone());
    assert!(!descriptions.is_empty(), "REGSMITH_CHIPS names no file in devices/");

    let tests = repository().join("tests/examples");
    let mut modules = files_in(&tests.join("support"), "rs");
    let mut dependencies =
        vec!["embedded-hal", "embedded-hal-async", "embedded-hal-02", "fastrand"];
    for example in &examples {
        let chip = chip_name(example);
        modules.push(tests.join(format!("{chip}.rs")));
        dependencies.extend(public_drivers(chip));
    }
    if std::env::var_os("REGSMITH_CHIPS").is_none() {
        modules.push(code_of_the_guide());
    }
    let scratch = Scratch::new("devices", &descriptions, &modules);
    scratch.add_dependencies(&workspace_dependencies(&dependencies));
    let frame_core = repository().join("runtime/frame-core");
    scratch.add_dependencies(&format!("regsmith-frame-core = {{ path = {frame_core:?} }}\n"));
    scratch.test();

    // The crates in generated/ are documented with the rest of the repository.
    if !examples.is_empty() {
        scratch.document(&examples);
    }
}

/// A file with a module for each Rust block of `docs/sensors.md`, which uses the example chips.
fn code_of_the_guide() -> PathBuf {
    let guide = fs::read_to_string(repository().join("docs/sensors.md")).unwrap();
    let mut text = String::from("#![allow(dead_code)]\n");
    for (index, rest) in guide.split("```rust").skip(1).enumerate() {
        let (code, _) = rest.split_once("```").unwrap();
        text += &format!("mod block_{index} {{{code}}}\n");
    }
    assert!(text.contains("mod block_0"), "the guide has no Rust");
    let file = empty_folder("guide").join("guide.rs");
    fs::write(&file, text).unwrap();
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

fn chosen_descriptions(folder: &str) -> Vec<PathBuf> {
    let mut descriptions = files_in(&repository().join(folder), "toml");
    if let Ok(chosen) = std::env::var("REGSMITH_CHIPS") {
        descriptions.retain(|path| chosen.split(',').any(|name| name == chip_name(path)));
    }
    descriptions
}

fn chip_name(description: &Path) -> &str {
    description.file_stem().unwrap().to_str().unwrap()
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
