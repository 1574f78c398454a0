//! Warnings: what a description may say, but that is probably a slip.
//!
//! They are looked for in a description that has no errors, and never change its model. A warning
//! earns its place by having few false alarms. Its hint names the cause, and how to say what is
//! meant; `allow` is there for a chip that really is as described.
//!
//! A new warning is a variant of [`Lint`](crate::description::Lint), a function in the list below,
//! a row in `docs/format.md` and a case in `tests/cli/diagnostics/`.

mod buses;
mod dots;
mod items;
mod linter;
mod names;
mod numbers;
mod recovery;
mod sequences;
mod units;
mod write_rules;

use self::linter::Linter;
use crate::description::Description;
use crate::diagnostic::Diagnostic;
use crate::model::Chip;
use crate::source::Sources;

const SEARCHES: &[fn(&mut Linter<'_>)] = &[
    names::case_collision,
    names::trait_method_name,
    items::unused_enum,
    items::unused_page,
    items::rule_for_absent_bus,
    items::rule_forbids_everything,
    items::unnamed_reset_code,
    items::reset_without_wait,
    items::needs_running_without_shutdown,
    buses::reserved_address,
    buses::eight_bit_address,
    buses::unknown_reset_page,
    buses::buffer_without_burst_flag,
    recovery::recovery_reads_next,
    numbers::decimal_among_hex,
    numbers::binary_as_decimal,
    units::misread_unit,
    dots::dots_on_repeated_page,
    dots::missing_dots,
    dots::zero_scaling,
    dots::zeroed_field,
    sequences::unwritten_enables,
    sequences::replayed_register,
    sequences::replayed_action,
    sequences::missing_latch,
    sequences::missing_shutdown,
    sequences::undone_load,
    write_rules::undone_step,
    write_rules::waking_write,
];

/// `chip` must be the model of `description`.
pub fn find(description: &Description, chip: &Chip, sources: &Sources) -> Vec<Diagnostic> {
    let mut linter = Linter::new(description, chip, sources);
    for search in SEARCHES {
        search(&mut linter);
    }
    linter.warnings
}
