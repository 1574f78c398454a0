//! Random valid descriptions. Some have awkward names and fields, and some have awkward buses.

mod buses;
mod field;
mod registers;
mod words;

use std::fs;

use test_support::setting;

use crate::scratch::{Scratch, empty_folder};

const CHIPS_WITH_AWKWARD_FIELDS: u64 = 6;

#[test]
fn random_descriptions_compile_and_send_the_right_bytes() {
    let folder = empty_folder("random-input");
    let first_seed = setting("REGSMITH_SEED", 1);
    let scale = setting("REGSMITH_SCALE", 1);
    let mut descriptions = Vec::new();
    let mut programs = Vec::new();

    for seed in first_seed..first_seed + CHIPS_WITH_AWKWARD_FIELDS * scale {
        let library = format!("random{seed}");
        let chip = registers::random_chip(&library, seed);
        let description = folder.join(format!("{library}.toml"));
        let program = folder.join(format!("{library}.rs"));
        fs::write(&description, chip.description).unwrap();
        fs::write(&program, chip.program).unwrap();
        descriptions.push(description);
        programs.push(program);
    }
    // These need no program of their own, since the conformance test is what they are for.
    for seed in first_seed..first_seed + buses::FAMILIES.len() as u64 * scale {
        let library = format!("buses{seed}");
        let description = folder.join(format!("{library}.toml"));
        fs::write(&description, buses::random_description(&library, seed)).unwrap();
        descriptions.push(description);
    }

    let scratch = Scratch::new("random", &descriptions, &programs);
    scratch.test();
    scratch.document(&descriptions);
}
