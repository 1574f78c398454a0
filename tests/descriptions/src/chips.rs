//! The tests that compile the descriptions of the repository. Each chip is compiled once, for its
//! own tests, the conformance test and its recording.
//!
//! `REGSMITH_CHIPS=bme280,eeprom` runs only the descriptions with those file names.

use std::path::PathBuf;

use crate::scratch::{Scratch, files_in, name_of, repository};
use crate::{bring_up, examples, frozen};

#[test]
fn frozen_descriptions_give_crates_that_work_as_released() {
    let mut descriptions = chosen(frozen::built_nowhere_else());
    descriptions.extend(chosen(files_in(&frozen::folder(), "toml")));
    if descriptions.is_empty() {
        return;
    }
    let mut modules = frozen::modules(&descriptions);
    if runs_all() {
        modules.extend(files_in(&repository().join("tests/compat/src/programs"), "rs"));
        modules
            .push(bring_up::of_a_chip_left_in_shutdown(&frozen::folder().join("is31fl3749.toml")));
    }
    Scratch::new("frozen", &descriptions, &modules).test();
}

#[test]
fn made_up_chips_send_the_expected_bytes() {
    let folder = repository().join("tests/chips");
    let descriptions = chosen(files_in(&folder, "toml"));
    if descriptions.is_empty() {
        return;
    }
    let mut modules = chosen(files_in(&folder, "rs"));
    modules.push(bring_up::on_the_simulator(&descriptions));
    modules.extend(frozen::modules(&frozen::built_with(&descriptions)));
    let scratch = Scratch::new("made-up", &descriptions, &modules);
    scratch.test();
    scratch.document(&descriptions);
    if !runs_all() {
        return;
    }
    // Each crate's usage example compiles, and no text has become a second doctest.
    let sampled_crates = ["awkward", "bare-chip", "frames", "tiny"];
    let mut arguments = vec!["test", "--doc"];
    for name in sampled_crates {
        arguments.extend(["-p", name]);
    }
    let printed = scratch.cargo(&arguments);
    let passed = printed.matches("test result: ok. 1 passed").count();
    assert_eq!(passed, sampled_crates.len(), "{printed}");
}

#[test]
fn every_device_agrees_with_wire_the_simulator_and_its_public_driver() {
    let examples = chosen(files_in(&repository().join("devices/examples"), "toml"));
    let mut descriptions = chosen(files_in(&repository().join("devices"), "toml"));
    descriptions.extend(examples.clone());
    if descriptions.is_empty() {
        return;
    }
    let mut modules = examples::modules(&examples);
    modules.extend(frozen::modules(&frozen::built_with(&examples)));
    if runs_all() {
        modules.push(examples::code_of_the_guide());
    }
    let scratch = Scratch::with_dependencies(
        "devices",
        &descriptions,
        &modules,
        &examples::dependencies(&examples),
    );
    scratch.test();

    // The crates in generated/ are documented with the rest of the repository.
    if !examples.is_empty() {
        scratch.document(&examples);
    }
}

fn runs_all() -> bool {
    chosen_names().is_none()
}

fn chosen(mut files: Vec<PathBuf>) -> Vec<PathBuf> {
    if let Some(names) = chosen_names() {
        files.retain(|path| names.iter().any(|name| name == name_of(path)));
    }
    files
}

fn chosen_names() -> Option<Vec<String>> {
    let names: Vec<_> =
        std::env::var("REGSMITH_CHIPS").ok()?.split(',').map(String::from).collect();
    let folders = ["devices", "devices/examples", "tests/chips", "tests/compat/format-1/extended"];
    for name in &names {
        let has_it = |folder: &&str| repository().join(format!("{folder}/{name}.toml")).exists();
        assert!(folders.iter().any(has_it), "REGSMITH_CHIPS: there is no {name}.toml");
    }
    Some(names)
}
