//! What changed between two models, and what that does to the programs that use the crate.
//!
//! `renames` first gives the old chip the new names, so everything after it compares by name.
//! Each model struct is taken apart without `..`, so a new member cannot slip past unnoticed.

mod actions;
mod buses;
mod change;
mod comparison;
mod device;
mod dots;
mod enums;
mod fields;
mod layout;
mod matching;
mod matrix;
mod registers;
mod renames;
mod render;
mod sequences;
mod transfers;
mod version;
mod wire;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use self::comparison::Comparison;
use self::version::Bump;
use crate::commands::{Failure, UsageError, descriptions};
use crate::model::Chip;

pub use change::{Change, Class};
pub use render::Format;

/// The place of a change that adds or removes a whole chip.
const WHOLE_CHIP: &str = "chip";

/// The flags that both `diff` commands have.
#[derive(clap::Args)]
pub struct Flags {
    /// How the report is written.
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Fails if a change is of this class or a more severe one (docs < additive < behaviour < breaking).
    #[arg(long, value_name = "CLASS")]
    fail_on: Option<Class>,
}

/// A chip, and the file that describes it.
pub struct Described {
    pub file: PathBuf,
    pub chip: Chip,
}

/// Every change, and the version that each changed crate needs.
#[derive(Default, Serialize)]
pub struct Report {
    /// Chip by chip, the most severe first.
    pub changes: Vec<Change>,
    bumps: Vec<Bump>,
}

/// `regsmith diff`.
pub fn run(old: &Path, new: &Path, flags: &Flags) -> Result<(), Failure> {
    if old.exists() && new.exists() && old.is_dir() != new.is_dir() {
        let text = "error: one side is a folder and the other is not\n\
                    help: give two descriptions, or two folders of descriptions";
        return Err(UsageError(text.to_owned()).into());
    }
    let [before, after] = [("old", old), ("new", new)].map(|(side, path)| {
        load(path).map_err(|errors| format!("error: the {side} side does not load\n\n{errors}"))
    });
    let (before, after) = both_sides(before, after)?;
    match old.is_dir() {
        true => Report::of_folders(&before, &after),
        false => Report::of_chips(&before[0].chip, &after[0].chip),
    }
    .deliver(flags)
}

/// One description, or all those in a folder.
pub fn load(path: &Path) -> Result<Vec<Described>, Failure> {
    let files = if path.is_dir() { descriptions(path)? } else { vec![path.to_owned()] };
    let chips = crate::load_all(&files)?;
    Ok(files.into_iter().zip(chips).map(|(file, chip)| Described { file, chip }).collect())
}

/// The two sides, or the errors of both in one run.
pub fn both_sides<T>(old: Result<T, String>, new: Result<T, String>) -> Result<(T, T), Failure> {
    match (old, new) {
        (Ok(old), Ok(new)) => Ok((old, new)),
        (Err(old), Err(new)) => Err(anyhow::anyhow!("{old}\n\n{new}")),
        (Err(errors), _) | (_, Err(errors)) => Err(anyhow::anyhow!(errors)),
    }
}

impl Report {
    /// Compares two versions of one chip, whatever their names.
    pub fn of_chips(old: &Chip, new: &Chip) -> Self {
        let (renamed, changes) = renames::follow(old, new);
        let mut comparison = Comparison { chips: [&renamed, new], changes };
        comparison.chip();
        let mut changes = comparison.changes;
        changes.sort_by_key(|change| std::cmp::Reverse(change.class));
        let bumps = changes.first().map(|worst| Bump::new(old, new, worst.class));
        Self { changes, bumps: bumps.into_iter().collect() }
    }

    /// Compares two sets of chips. One that keeps its file name or its registers was renamed.
    pub fn of_folders(old: &[Described], new: &[Described]) -> Self {
        let pairs = matching::pair(
            [old, new],
            &[
                &|_, item| Some(item.chip.crate_name.clone()),
                &|_, item| Some(item.file.file_name()?.to_string_lossy().into_owned()),
                &|_, item| Some(format!("{:?}", item.chip.registers)),
            ],
        );
        let whole = |chip, class, what| Change::new(chip, class, WHOLE_CHIP, what);
        let mut report = Self::default();
        let added = pairs.added.iter().map(|&id| whole(&new[id].chip, Class::Additive, "added"));
        let removed =
            pairs.removed.iter().map(|&id| whole(&old[id].chip, Class::Breaking, "removed"));
        report.changes.extend(removed.chain(added));
        for [before, after] in pairs.kept {
            let Self { changes, bumps } = Self::of_chips(&old[before].chip, &new[after].chip);
            report.changes.extend(changes);
            report.bumps.extend(bumps);
        }
        report
    }

    /// Prints the report, and fails if `--fail-on` is met.
    pub fn deliver(&self, flags: &Flags) -> Result<(), Failure> {
        match io::stdout().write_all(self.render(flags.format).as_bytes()) {
            // A reader such as `head` may leave early.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                return Err(anyhow::anyhow!("error: cannot write the report: {error}"));
            }
            _ => {}
        }
        match (self.changes.iter().map(|change| change.class).max(), flags.fail_on) {
            (Some(worst), Some(limit)) if worst >= limit => {
                Err(anyhow::anyhow!("error: a change of class {worst} meets --fail-on {limit}"))
            }
            _ => Ok(()),
        }
    }
}
