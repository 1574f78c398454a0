//! Generated code is read in pull requests and in rustdoc, so it must be short, stable and true.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use test_support::repository;

use crate::scratch::{empty_folder, files_in};

/// The text of each file under a crate's `src/`, by its path from there.
type Sources = BTreeMap<String, String>;

fn sources_of(description: PathBuf) -> Sources {
    let chips = regsmith::load_all(&[description]).unwrap_or_else(|errors| panic!("{errors}"));
    let folder = format!("{}/src/", chips[0].crate_name());
    let output = regsmith::generate(&chips, &regsmith::Options::default());
    let mut sources = Sources::new();
    for (path, text) in output.files() {
        if let Some(path) = path.strip_prefix(&folder) {
            sources.insert(path.to_owned(), text.to_owned());
        }
    }
    sources
}

fn sources_of_text(test_name: &str, description: &str) -> Sources {
    let path = empty_folder(test_name).join("chip.toml");
    fs::write(&path, description).unwrap();
    sources_of(path)
}

fn made_up_chip(name: &str) -> PathBuf {
    repository().join(format!("tests/chips/{name}.toml"))
}

/// The lines of Rust for the chip of `cargo xtask bench`, with so many registers.
fn benchmark_lines(registers: usize) -> usize {
    let mut description = String::from(
        r#"
        format = 1
        device.name = "bench"
        bus.i2c = { address = 0x40, register_address_width = 16 }
        "#,
    );
    // The benchmark has 2,000 registers. Its last have the longest names, and so the most lines.
    for index in 2000 - registers..2000 {
        description += &format!(
            r#"
            [registers.r{index}]
            address = {index}
            reset = 0
            fields.flag = {{ bits = "0" }}
            fields.mode = {{ bits = "2:1", values = {{ a = 0, b = 1, c = 2, d = 3 }} }}
            fields.number = {{ bits = "6:3" }}
            "#
        );
    }
    let sources = sources_of_text("benchmark-input", &description);
    sources.values().map(|text| text.lines().count()).sum()
}

#[test]
fn a_register_of_three_fields_takes_at_most_80_lines() {
    let ten_registers = benchmark_lines(20) - benchmark_lines(10);
    // The benchmark also shares the rest of the crate out among its registers, so 800 is too many.
    assert!(ten_registers < 800, "ten registers take {ten_registers} lines");
}

#[test]
fn a_new_setting_rewrites_no_other_registers_file() {
    let old = fs::read_to_string(made_up_chip("flags")).unwrap();
    let new = format!("{old}\n[registers.added]\naddress = 0x02\nreset = 0x00\n");
    let old = sources_of_text("setting-input", &old);
    let new = sources_of_text("setting-input", &new);

    assert_ne!(old["shadow.rs"], new["shadow.rs"]);
    assert!(old["registers/config.rs"].contains("shadow"), "a setting follows the new one");
    for (path, text) in &old {
        if path.starts_with("registers/") {
            assert_eq!(&new[path], text, "{path}");
        }
    }
}

#[test]
fn no_file_depends_on_being_a_crate() {
    for folder in ["devices", "tests/chips"] {
        for description in files_in(&repository().join(folder), "toml") {
            for (path, text) in sources_of(description) {
                assert!(!text.contains("crate::"), "{path}:\n{text}");
                assert!(path == "lib.rs" || !text.contains("regsmith_"), "{path}:\n{text}");
            }
        }
    }
}

#[test]
fn a_fields_warning_is_on_its_getter_and_its_setter() {
    let sources = sources_of(made_up_chip("flags"));
    let warning = r"/// **Warning:** Set it \<last\>.";
    for method in ["enable", "set_enable"] {
        let documented = format!("{warning}\n    pub fn {method}(");
        assert!(sources["registers/status.rs"].contains(&documented), "{method}");
    }
}

#[test]
fn rustdoc_claims_no_power_on_value_where_there_is_none() {
    let sources = sources_of(made_up_chip("sensor"));
    assert!(!sources["registers.rs"].contains("power-on"));
    let facts = "It has no defined power-on value. `write` starts from 0x01.";
    assert!(sources["registers/mode.rs"].contains(facts));
}

#[test]
fn rustdoc_says_that_a_code_is_binary() {
    let sources = sources_of(made_up_chip("demo1"));
    assert!(sources["values/config_speed.rs"].contains("/// Binary code 10; also read for 11."));
}

#[test]
fn rustdoc_speaks_only_of_the_chips_own_buses_and_of_its_own_side() {
    let sources = sources_of(made_up_chip("sensor"));
    assert!(!sources["blocking/device.rs"].contains("I2C"));
    assert!(!sources["blocking/device.rs"].contains("future"));
    assert!(sources["asynch/device.rs"].contains("future"));
}

#[test]
fn the_method_for_a_transfer_limit_says_that_it_cannot_lengthen_a_burst() {
    let sources = sources_of(made_up_chip("long"));
    for side in ["blocking", "asynch"] {
        assert!(sources[&format!("{side}/device.rs")].contains("cut at 255 bytes"));
    }
}

#[test]
fn the_examples_warn_of_what_their_descriptions_cannot_prevent() {
    let example = |name| sources_of(repository().join(format!("devices/examples/{name}.toml")));
    assert!(example("mcp23017")["shared/accessors.rs"].contains("A read ends the interrupt"));
    assert!(example("pca9685").values().any(|text| text.contains("A level of 0 makes")));
}
