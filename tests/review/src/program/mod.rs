//! A program for a chip's crate, which it knows as `chip`.
//!
//! It is written from the model and the rules in docs/, and never from the generated code.

mod calls;
mod expressions;
mod globs;
mod signatures;
mod traits;
mod values;

use regsmith::model::Chip;

/// A program that names all of the API with every type spelt out, and does nothing.
pub fn to_check(chip: &Chip) -> String {
    program(chip, "fn main() {}")
}

/// The same, with a `main` that makes every call and prints each result and each transfer.
pub fn to_run(chip: &Chip) -> String {
    program(chip, &calls::main(chip))
}

fn program(chip: &Chip, main: &str) -> String {
    let harness = include_str!("harness.rs");
    [harness, &signatures::function(chip), &globs::modules(chip), main].join("\n")
}
