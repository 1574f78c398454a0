//! The first half of the pipeline: text, description, checks, model.

use std::collections::HashMap;
use std::path::Path;

use crate::description::{self, Description};
use crate::diagnostic::{Diagnostic, Errors, Report, Warning};
use crate::model::Chip;
use crate::source::Sources;
use crate::{check, warnings};

/// Descriptions that have no errors.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// One for each path, in the same order.
    pub chips: Vec<Chip>,
    /// What is probably a slip. A later version of regsmith may find more.
    pub warnings: Vec<Warning>,
}

/// Reads and checks one description with its includes. It drops the warnings.
pub fn load(path: impl AsRef<Path>) -> Result<Chip, Errors> {
    Ok(load_all(&[path])?.remove(0))
}

/// Reads and checks descriptions that are to be generated together. The error covers all of them.
/// It drops the warnings.
pub fn load_all(paths: &[impl AsRef<Path>]) -> Result<Vec<Chip>, Errors> {
    Ok(load_with_warnings(paths)?.chips)
}

/// Does what [`load_all`] does, and returns the warnings too.
///
/// A build script shows them through Cargo, which takes one line at a time:
///
/// ```no_run
/// let loaded = regsmith::load_with_warnings(&["chip.toml"])?;
/// for warning in &loaded.warnings {
///     for line in warning.to_string().lines() {
///         println!("cargo::warning={line}");
///     }
/// }
/// # Ok::<(), regsmith::Errors>(())
/// ```
pub fn load_with_warnings(paths: &[impl AsRef<Path>]) -> Result<Loaded, Errors> {
    let mut report = Report::default();
    let mut crates = Crates::default();
    let mut chips = Vec::new();
    for path in paths {
        let path = path.as_ref();
        let sources = Sources::default();
        let mut errors = Vec::new();
        if let Some(description) = description::read(path, &sources, &mut errors) {
            let chip = check::check(&description, &mut errors);
            crates.claim(path, &description, &chip, &mut errors);
            if errors.is_empty() {
                report.add_warnings(warnings::find(&description, &chip, &sources), &sources);
            }
            chips.push(chip);
        }
        report.add_errors(errors, &sources);
    }
    Ok(Loaded { chips, warnings: report.finish()? })
}

/// The file that describes each crate, by the crate's name in Rust.
#[derive(Default)]
struct Crates<'a>(HashMap<String, &'a Path>);

impl<'a> Crates<'a> {
    fn claim(
        &mut self,
        path: &'a Path,
        description: &Description,
        chip: &Chip,
        errors: &mut Vec<Diagnostic>,
    ) {
        // A name that is missing or cannot be used has been reported.
        let Some(device) = &description.device else { return };
        if chip.crate_name.is_empty() {
            return;
        }
        if let Some(other) = self.0.insert(chip.crate_name.replace('-', "_"), path) {
            let message = format!("{} also describes `{}`", other.display(), chip.crate_name);
            let hint = "give each chip its own `name`, or its own `crate`";
            errors.push(Diagnostic::new(device.name.span, message, hint));
        }
    }
}
