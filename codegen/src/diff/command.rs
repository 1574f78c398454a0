//! `regsmith diff`, and what `cargo xtask diff` shares with it.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Result, bail};

use super::change::Class;
use super::pair::Pair;
use super::render::Format;
use super::report::{Described, Report};
use crate::commands::{UsageError, descriptions};
use crate::load::load_all;

/// The flags that both `diff` commands have.
#[derive(clap::Args)]
pub struct Flags {
    /// How the report is written.
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Fails if a change is of this class or a more severe one
    /// (docs < additive < behaviour < breaking).
    #[arg(long, value_name = "CLASS")]
    fail_on: Option<Class>,
}

pub fn run(old: &Path, new: &Path, flags: &Flags) -> Result<()> {
    if old.exists() && new.exists() && old.is_dir() != new.is_dir() {
        let text = "error: one side is a folder and the other is not\n\
                    help: give two descriptions, or two folders of descriptions";
        bail!(UsageError(text.to_owned()));
    }
    let load_side = |side: &str, path: &Path| {
        load(path).map_err(|errors| format!("error: the {side} side does not load\n\n{errors}"))
    };
    let sides = both_sides(load_side("old", old), load_side("new", new))?;
    let report = if old.is_dir() {
        Report::of_folders(&sides.old, &sides.new)
    } else {
        Report::of_chips(&sides.old[0].chip, &sides.new[0].chip)
    };
    report.deliver(flags)
}

/// One description, or all those in a folder.
pub fn load(path: &Path) -> Result<Vec<Described>> {
    let files = if path.is_dir() { descriptions(path)? } else { vec![path.to_owned()] };
    let chips = load_all(&files)?;
    Ok(files.into_iter().zip(chips).map(|(file, chip)| Described { file, chip }).collect())
}

/// The two sides, or the errors of both in one run.
pub fn both_sides<T>(old: Result<T, String>, new: Result<T, String>) -> Result<Pair<T>> {
    match (old, new) {
        (Ok(old), Ok(new)) => Ok(Pair { old, new }),
        (Err(old), Err(new)) => bail!("{old}\n\n{new}"),
        (Err(errors), _) | (_, Err(errors)) => bail!(errors),
    }
}

impl Report {
    /// Prints the report, and fails if `--fail-on` is met.
    pub fn deliver(&self, flags: &Flags) -> Result<()> {
        // A reader such as `head` may leave early, which is no error.
        if let Err(error) = io::stdout().write_all(self.render(flags.format).as_bytes())
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            bail!("error: cannot write the report: {error}");
        }
        let worst = self.changes.iter().map(|change| change.class).max();
        if let (Some(worst), Some(limit)) = (worst, flags.fail_on)
            && worst >= limit
        {
            bail!("error: a change of class {worst} meets --fail-on {limit}");
        }
        Ok(())
    }
}
