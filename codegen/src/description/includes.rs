//! Finds the files that make up a description, and that each is TOML of a known format.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::{Source, Sources, Span};

/// `None` if a file cannot be read or parsed, since checks on the rest would mislead.
pub fn read_all(
    path: &Path,
    sources: &mut Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<()> {
    let mut reader = Reader { sources, diagnostics, open: Vec::new(), finished: HashSet::new() };
    reader.read(path, None)
}

struct Reader<'a> {
    sources: &'a mut Sources,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// The chain of includes that led here.
    open: Vec<PathBuf>,
    finished: HashSet<PathBuf>,
}

impl Reader<'_> {
    fn read(&mut self, path: &Path, named_at: Option<Span>) -> Option<()> {
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some(span) = named_at {
            if self.finished.contains(&identity) {
                return Some(());
            }
            self.may_include(&identity, span)?;
        }
        let index = match self.sources.read(path, named_at) {
            Ok(index) => index,
            Err(diagnostic) => return self.fail(diagnostic),
        };
        let source = &self.sources.files()[index];
        let includes = preamble(source, named_at.is_none(), self.diagnostics)?;

        self.open.push(identity);
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut whole = true;
        for (name, span) in includes {
            whole &= self.read(&folder.join(name), Some(span)).is_some();
        }
        self.finished.extend(self.open.pop());
        whole.then_some(())
    }

    fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.diagnostics.push(diagnostic);
        None
    }

    fn may_include(&mut self, file: &PathBuf, span: Span) -> Option<()> {
        let (message, hint) = if self.open.contains(file) {
            let hint = "move what both files need into a third, and include that";
            ("this include is cyclic: it leads back to itself".to_owned(), hint)
        } else if self.open.len() > limits::INCLUDE_DEPTH {
            let depth = limits::INCLUDE_DEPTH;
            let hint = "list the files side by side in one `include`";
            (format!("includes are nested deeper than the limit of {depth}"), hint)
        } else if file.exists() && !file.is_file() {
            ("this include is not a regular file".to_owned(), "name a TOML file")
        } else {
            return Some(());
        };
        self.fail(Diagnostic::new(span, message, hint))
    }
}

/// Checks `format`, which an include may leave out, and returns the includes.
fn preamble(
    source: &Source,
    is_top: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<(String, Span)>> {
    let table = parse(source, diagnostics)?;
    let hint = "make `format = 1` the first key of the file";
    match table.get("format") {
        None if is_top => {
            diagnostics.push(Diagnostic::new(source.span(0..0), "`format` is missing", hint));
        }
        None => {}
        Some(format) if integer(format) == Some(limits::FORMAT) => {}
        Some(format) => {
            let (span, known) = (source.span(format.span()), limits::FORMAT);
            diagnostics.push(match integer(format) {
                Some(newer) if newer > known => Diagnostic::new(
                    span,
                    format!(
                        "format {newer} is newer than this regsmith, which reads format {known}"
                    ),
                    "update regsmith",
                ),
                _ => Diagnostic::new(span, "`format` is not the number of a format", hint),
            });
            return None;
        }
    }
    let items = match table.get("include") {
        None => &[],
        Some(value) => value.get_ref().as_array().map_or(std::slice::from_ref(value), |all| all),
    };
    let mut paths = Vec::new();
    for item in items {
        let span = source.span(item.span());
        let Some(path) = item.get_ref().as_str() else {
            let hint = "write `include = [\"common.toml\"]`";
            diagnostics.push(Diagnostic::new(span, "an include must be a string", hint));
            return None;
        };
        // A description written on Windows must open everywhere.
        paths.push((path.replace('\\', "/"), span));
    }
    Some(paths)
}

fn integer(value: &Spanned<DeValue<'_>>) -> Option<i128> {
    let integer = value.get_ref().as_integer()?;
    i128::from_str_radix(integer.as_str(), integer.radix()).ok()
}

fn parse<'a>(source: &'a Source, diagnostics: &mut Vec<Diagnostic>) -> Option<DeTable<'a>> {
    let (table, mut errors) = DeTable::parse_recoverable(&source.text);
    if errors.is_empty() {
        return Some(table.into_inner());
    }
    let start = |error: &toml::de::Error| error.span().unwrap_or(0..0).start;
    errors.sort_by_key(start);
    // What follows the first error on a line is only its echo.
    let mut next_line = 0;
    for error in errors {
        let at = source.text.floor_char_boundary(start(&error));
        if at < next_line {
            continue;
        }
        let from = source.text[..at].rfind('\n').map_or(0, |end| end + 1);
        let line = source.text[from..].lines().next().unwrap_or("");
        next_line = from + line.len() + 1;
        let span = source.span(error.span().unwrap_or(0..0));
        diagnostics.push(Diagnostic::new(
            span,
            error.message(),
            syntax_hint(line, error.message()),
        ));
    }
    None
}

fn syntax_hint(line: &str, message: &str) -> &'static str {
    if line.contains(['“', '”', '„', '‘', '’']) {
        "this line has curly quotes; TOML needs straight ones (\")"
    } else if line.contains(|sign: char| sign.is_whitespace() && !sign.is_ascii()) {
        "this line has a no-break or other special space; use a plain one"
    } else if ["<<<<<<<", "=======", ">>>>>>>"].iter().any(|mark| line.starts_with(mark)) {
        "this is a merge conflict marker; resolve the conflict"
    } else if message.contains("duplicate") {
        "keep one of the two, or rename it"
    } else {
        "this is not valid TOML; text such as \"50h\", \"7:4\" or \"1/8\" needs quotes"
    }
}
