//! The first half of the way: text, description, checks, model.

use std::collections::HashMap;
use std::path::Path;

use crate::diagnostic::{Diagnostic, Errors};
use crate::model::Chip;
use crate::source::{Sources, Span};
use crate::{check, description};

/// Reads and checks one description with its includes.
pub fn load(path: impl AsRef<Path>) -> Result<Chip, Errors> {
    Ok(load_all(&[path])?.remove(0))
}

/// Reads and checks descriptions that are to be generated together. The error covers all of them.
pub fn load_all(paths: &[impl AsRef<Path>]) -> Result<Vec<Chip>, Errors> {
    let mut errors = Errors::default();
    let mut chips = Vec::new();
    let mut crates: HashMap<String, &Path> = HashMap::new();
    for path in paths.iter().map(AsRef::as_ref) {
        let mut sources = Sources::default();
        let (description, mut diagnostics) = description::read(path, &mut sources);
        if let Some(description) = description {
            let chip = check::check(&description, &mut diagnostics);
            let library = chip.crate_name.replace('-', "_");
            if let Some(other) =
                crates.insert(library, path).filter(|_| !chip.crate_name.is_empty())
            {
                let span = description.device.map_or(Span::default(), |device| device.name.span);
                let message = format!("{} also describes `{}`", other.display(), chip.crate_name);
                diagnostics.push(Diagnostic::new(span, message, "give each chip its own `name`"));
            }
            chips.push(chip);
        }
        errors.add(diagnostics, &sources);
    }
    if errors.is_empty() { Ok(chips) } else { Err(errors) }
}
