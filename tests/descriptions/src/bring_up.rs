//! Generated bring-up programs as test modules of a scratch crate, which has built their chips.

use std::path::{Path, PathBuf};

use regsmith::{Emit, Options};

use crate::scratch::{kept_folder, write_if_changed};

const RUNS_ON_THE_SIMULATOR: &str = r#"
#[test]
fn reads_what_the_description_says() {
    let mut out = Vec::new();
    run(&Setup::from_arguments(&CHIP, ["program"]).unwrap(), &mut out).unwrap();
    let report = String::from_utf8(out).unwrap();
    assert!(report.contains("Bus cost") && !report.contains("EXPECTED"), "{report}");
}
"#;

/// The IS31FL3749 ignores a reset while it is shut down.
const WAKES_BEFORE_THE_RESET: &str = r#"
#[test]
fn resets_a_chip_that_was_left_in_shutdown_and_keeps_it_dark() {
    let mut board = chip::sim::spi();
    let mut matrix = chip::Matrix::new(chip::Device::spi(board.clone()));
    matrix.init(&mut board).unwrap();
    matrix.fill(0xFFFF).unwrap();
    matrix.flush().unwrap();
    matrix.shutdown().unwrap();
    board.clear_history();

    let setup = Setup::from_arguments(&CHIP, ["program"]).unwrap();
    let connect = |_| chip::Device::spi(board.clone());
    let without_walk = Driver { screen: None, ..driver() };
    bring_up::bring_up(&setup, &without_walk, connect, &mut board.clone(), &mut Vec::new()).unwrap();
    assert_eq!(board.peek("config"), 0x003B_FFFF_FE02);
    assert!(board.pictures().iter().all(|picture| picture.is_dark()));
}

#[test]
fn says_how_to_build_for_a_long_chain() {
    let error = Setup::from_arguments(&CHIP, ["program", "--chain", "9"]).err().unwrap();
    assert!(error.to_string().contains("BRING_UP_CHAIN=9"), "{error}");
}
"#;

pub fn on_the_simulator(descriptions: &[PathBuf]) -> PathBuf {
    module("bring_up_simulated", descriptions, RUNS_ON_THE_SIMULATOR)
}

pub fn of_a_chip_left_in_shutdown(description: &Path) -> PathBuf {
    module("bring_up_woken", &[description.to_owned()], WAKES_BEFORE_THE_RESET)
}

/// Writes a file with a module for each chip, which holds its program and `tests`.
fn module(name: &str, descriptions: &[PathBuf], tests: &str) -> PathBuf {
    let mut options = Options::default();
    options.emit = vec![Emit::BringUp];
    let mut chips = regsmith::load_all(descriptions).unwrap();
    // The animation of a huge matrix takes minutes on the simulator.
    chips.retain(|chip| {
        chip.matrix.as_ref().is_none_or(|matrix| matrix.width * matrix.height < 1000)
    });
    let output = regsmith::generate(&chips, &options);
    let mut text = String::new();
    for (path, program) in output.files() {
        let Some(chip) = path.strip_suffix("/bring-up/src/main.rs") else { continue };
        let chip = chip.replace('-', "_");
        text += &format!("mod of_{chip} {{\n{program}\nuse ::{chip} as chip;\n");
        text += &format!("const _: fn() -> std::process::ExitCode = main;\n{tests}}}\n");
    }
    assert_eq!(text.matches("fn main()").count(), chips.len());
    let file = kept_folder(name).join(format!("{name}.rs"));
    write_if_changed(&file, &text);
    file
}
