//! Parses one file as TOML, with hints for what people paste from datasheets.

use toml::de::{DeTable, Error};

use crate::diagnostic::Diagnostic;
use crate::source::Source;

pub fn parse<'a>(source: &'a Source, errors: &mut Vec<Diagnostic>) -> Option<DeTable<'a>> {
    let (table, mut syntax_errors) = DeTable::parse_recoverable(&source.text);
    if syntax_errors.is_empty() {
        return Some(table.into_inner());
    }
    syntax_errors.sort_by_key(|error| error.span().unwrap_or_default().start);
    // Only the first error on a line is shown, since the others follow from it.
    let mut next_line = 0;
    for error in syntax_errors {
        let range = error.span().unwrap_or_default();
        let offset = source.text.floor_char_boundary(range.start);
        if offset < next_line {
            continue;
        }
        let line_start = source.text[..offset].rfind('\n').map_or(0, |end| end + 1);
        let line = source.text[line_start..].lines().next().unwrap_or("");
        next_line = line_start + line.len() + 1;
        errors.push(Diagnostic::new(source.span(range), error.message(), hint(line, &error)));
    }
    None
}

fn hint(line: &str, error: &Error) -> &'static str {
    let conflict_markers = ["<<<<<<<", "=======", ">>>>>>>"];
    // The parser's errors have no kind to match on. Only the choice of hint rests on its wording.
    let is_duplicate = error.message().contains("duplicate");
    if line.contains(['“', '”', '„', '‘', '’']) {
        "this line has curly quotes; TOML needs straight ones (\")"
    } else if line.contains(|ch: char| ch.is_whitespace() && !ch.is_ascii()) {
        "this line has a no-break or other special space; use a plain one"
    } else if conflict_markers.iter().any(|marker| line.starts_with(marker)) {
        "this is a merge conflict marker; resolve the conflict"
    } else if line.starts_with("```") {
        "this is a Markdown code fence that was copied along; remove the line"
    } else if is_duplicate {
        "keep one of the two, or rename it"
    } else {
        "this is not valid TOML; text such as \"50h\", \"7:4\" or \"1/8\" needs quotes"
    }
}
