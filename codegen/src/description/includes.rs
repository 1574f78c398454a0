//! Finds the files that make up a description, and checks that each is TOML of a known format.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::located::At;
use super::syntax;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::{ReadError, Source, Sources, Span};

/// A file and its TOML.
pub type Parsed<'a> = (&'a Source, DeTable<'a>);

/// `None` if a file cannot be read or parsed, since checks on the rest would mislead.
pub fn read_all<'a>(
    path: &Path,
    sources: &'a Sources,
    errors: &mut Vec<Diagnostic>,
) -> Option<Vec<Parsed<'a>>> {
    let mut reader =
        Reader { sources, errors, files: Vec::new(), open: Vec::new(), finished: HashSet::new() };
    reader.read(path, None)?;
    Some(reader.files)
}

struct Reader<'a, 'e> {
    sources: &'a Sources,
    errors: &'e mut Vec<Diagnostic>,
    files: Vec<Parsed<'a>>,
    /// The chain of includes that led to the file that is being read.
    open: Vec<PathBuf>,
    finished: HashSet<PathBuf>,
}

impl Reader<'_, '_> {
    /// `included_at` is the `include` that names the file. The main file has none.
    fn read(&mut self, path: &Path, included_at: Option<Span>) -> Option<()> {
        let canonical = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some(span) = included_at {
            if self.finished.contains(&canonical) {
                return Some(());
            }
            if let Some(error) = self.why_not_include(&canonical, span) {
                self.errors.push(error);
                return None;
            }
        }
        let source = match self.sources.read(path) {
            Ok(source) => source,
            Err(error) => {
                self.errors.push(unreadable(path, error, included_at));
                return None;
            }
        };
        let table = syntax::parse(source, self.errors)?;
        check_format(&table, source, included_at.is_none(), self.errors)?;
        let includes = includes(&table, source, self.errors)?;
        self.files.push((source, table));

        self.open.push(canonical.clone());
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut result = Some(());
        for include in includes {
            if self.read(&folder.join(&include.value), Some(include.span)).is_none() {
                result = None;
            }
        }
        self.open.pop();
        self.finished.insert(canonical);
        result
    }

    fn why_not_include(&self, file: &PathBuf, span: Span) -> Option<Diagnostic> {
        if self.open.contains(file) {
            let message = "this include is cyclic: it leads back to itself";
            let hint = "move what both files need into a third, and include that";
            return Some(Diagnostic::new(span, message, hint));
        }
        if self.open.len() > limits::INCLUDE_DEPTH {
            let limit = limits::INCLUDE_DEPTH;
            let message = format!("includes are nested deeper than the limit of {limit}");
            let hint = "list the files side by side in one `include`";
            return Some(Diagnostic::new(span, message, hint));
        }
        if file.exists() && !file.is_file() {
            let message = "this include is not a regular file";
            return Some(Diagnostic::new(span, message, "name a TOML file"));
        }
        None
    }
}

fn unreadable(path: &Path, error: ReadError, included_at: Option<Span>) -> Diagnostic {
    let path = path.display();
    match error {
        ReadError::Io(error) => {
            let hint = match included_at {
                Some(_) => "an include is a path from the folder of the file that names it",
                None => "give the path of a TOML description",
            };
            Diagnostic::new(included_at, format!("cannot read {path}: {error}"), hint)
        }
        ReadError::TooLarge => {
            let message = format!("{path} is over the limit of {} MiB", limits::FILE_BYTES >> 20);
            let hint = "split it with `include`, or describe repeats as arrays";
            Diagnostic::new(included_at, message, hint)
        }
        ReadError::Encoding { span, cause } => {
            Diagnostic::new(span, cause, "save the file as UTF-8")
        }
    }
}

/// `None` if the file is of a format that cannot be read. An include may leave `format` out.
fn check_format(
    table: &DeTable<'_>,
    source: &Source,
    is_main_file: bool,
    errors: &mut Vec<Diagnostic>,
) -> Option<()> {
    let Some(format) = table.get("format") else {
        if is_main_file {
            let hint = "make `format = 1` the first key of the file";
            errors.push(Diagnostic::new(source.span(0..0), "`format` is missing", hint));
        }
        return Some(());
    };
    let span = source.span(format.span());
    let known = limits::FORMAT;
    let error = match integer(format) {
        Some(number) if number == known => return Some(()),
        Some(number) if number > known => {
            let message =
                format!("format {number} is newer than this regsmith, which reads format {known}");
            Diagnostic::new(span, message, "update regsmith")
        }
        _ => {
            let hint = "write `format = 1`: a whole number, without quotes";
            Diagnostic::new(span, "`format` is not the number of a format", hint)
        }
    };
    errors.push(error);
    None
}

fn integer(value: &Spanned<DeValue<'_>>) -> Option<i128> {
    let integer = value.get_ref().as_integer()?;
    i128::from_str_radix(integer.as_str(), integer.radix()).ok()
}

/// The paths under `include`, which is one string or an array of them.
fn includes(
    table: &DeTable<'_>,
    source: &Source,
    errors: &mut Vec<Diagnostic>,
) -> Option<Vec<At<String>>> {
    let Some(value) = table.get("include") else {
        return Some(Vec::new());
    };
    let items: &[Spanned<DeValue<'_>>] = match value.get_ref() {
        DeValue::Array(items) => items,
        _ => std::slice::from_ref(value),
    };
    let mut paths = Vec::new();
    for item in items {
        let span = source.span(item.span());
        let Some(path) = item.get_ref().as_str() else {
            let hint = "write `include = [\"common.toml\"]`";
            errors.push(Diagnostic::new(span, "an include must be a string", hint));
            return None;
        };
        // A description written on Windows must open everywhere.
        paths.push(At { value: path.replace('\\', "/"), span });
    }
    Some(paths)
}
