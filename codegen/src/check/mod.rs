//! From a description to a model. A check reports its error and goes on, so that one run shows the
//! errors of all items.
//!
//! The folders hold the checks, by subject, and the files beside them what all checks share.
//! Each table has a file, with a function that first checks every key and then builds the model:
//!
//! ```text
//! let address = self.address(&written.address);           // a required key
//! let value = self.optional(&written.value, Self::byte);  // an optional one
//! Ok(Command { address: address?, value: value? })
//! ```
//!
//! The `?` comes last so that one wrong key does not hide the next. A new key is one more line in
//! each half, and a case in `tests/cli/diagnostics/` for each message that it brings.

mod bit_owners;
mod bus;
mod checker;
mod device;
mod field;
mod keys;
mod matrix;
mod names;
mod notes;
mod numbers;
mod procedure;
mod references;
mod register;
mod reported;
mod scope;
mod spelling;

use self::checker::Checker;
use crate::description::Description;
use crate::diagnostic::Diagnostic;
use crate::model::Chip;

/// The model. It is whole and valid only if `errors` is empty afterwards.
pub fn check(description: &Description, errors: &mut Vec<Diagnostic>) -> Chip {
    let mut checker = Checker::new(description, errors);
    // Each step may refer to the items of the steps above it.
    checker.device();
    checker.pages();
    checker.buses();
    checker.registers();
    checker.modes();
    checker.buffers();
    checker.commands();
    checker.sort_enums();
    checker.write_rules();
    checker.auto_increment_when();
    checker.write_rules_keep_tracked_fields();
    checker.serial_references();
    checker.chains();
    checker.checksums();
    checker.addresses();
    checker.groups();
    checker.splits();
    checker.rules();
    checker.matrix();
    let chip = checker.chip;
    assert!(
        has_every_item(&chip, description) || !errors.is_empty(),
        "an item was dropped without an error"
    );
    chip
}

fn has_every_item(chip: &Chip, description: &Description) -> bool {
    chip.pages.len() == description.pages.len()
        && chip.registers.len() == description.registers.len()
        && chip.commands.len() == description.commands.len()
        && chip.buffers.len() == description.buffers.len()
        && chip.groups.len() == description.groups.len()
        && chip.splits.len() == description.splits.len()
        && chip.rules.len() == description.rules.len()
        && chip.matrix.is_some() == description.matrix.is_some()
}
