//! Users' text and numbers, for prose.

use std::fmt::{self, Display, UpperHex};

use serde::Serialize;

use crate::model::Notes;

/// One line of plain text as Markdown that shows exactly that, in a paragraph or a table cell.
pub fn markdown(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, ch) in text.char_indices() {
        let before = &text[..at];
        let after = &text[at + ch.len_utf8()..];
        if is_markup(before, ch, after) {
            escaped.push('\\');
        }
        escaped.push(ch);
    }
    escaped
}

fn is_markup(before: &str, ch: char, after: &str) -> bool {
    let follows_a_number = || !before.is_empty() && before.bytes().all(|it| it.is_ascii_digit());
    match ch {
        '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '#' | '$' | '{' | '^' => true,
        '_' => {
            !before.ends_with(char::is_alphanumeric) || !after.starts_with(char::is_alphanumeric)
        }
        // At the start of a line these make a list, a rule or a heading.
        '-' | '+' | '=' if before.is_empty() => true,
        '.' | ')' if follows_a_number() => true,
        // rustdoc turns `--` and `...` into other characters, and warns of bare URLs.
        '-' => before.ends_with('-'),
        '.' => before.ends_with('.'),
        '/' => before.ends_with(':'),
        _ => false,
    }
}

/// The kind of a remark, from the least grave. It displays as its label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub enum Severity {
    Assumed,
    Erratum,
    Warning,
}

impl Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Assumed => "Assumed",
            Self::Erratum => "Erratum",
            Self::Warning => "Warning",
        })
    }
}

/// Warnings, errata and assumptions, the gravest first.
pub fn remarks(notes: &Notes) -> impl Iterator<Item = (Severity, &str)> {
    let warnings = notes.warnings.iter().map(|text| (Severity::Warning, text.as_str()));
    let errata = notes.errata.iter().map(|text| (Severity::Erratum, text.as_str()));
    let assumptions = notes.assumptions.iter().map(|item| (Severity::Assumed, item.text.as_str()));
    warnings.chain(errata).chain(assumptions)
}

/// One remark as a paragraph of Markdown.
pub fn remark(severity: Severity, text: &str) -> String {
    format!("**{severity}:** {}", markdown(text))
}

/// An item's notes as paragraphs of Markdown. `facts`, which is Markdown already, follows its doc.
pub fn prose(notes: &Notes, facts: &str) -> Vec<String> {
    let mut paragraphs = prose_without_remarks(notes, facts);
    for (severity, text) in remarks(notes) {
        paragraphs.push(remark(severity, text));
    }
    paragraphs
}

pub fn prose_without_remarks(notes: &Notes, facts: &str) -> Vec<String> {
    let mut paragraphs = Vec::new();
    if let Some(doc) = &notes.doc {
        paragraphs.push(markdown(doc));
    }
    let mut facts = facts.to_owned();
    for (label, text) in [("Datasheet name", &notes.mnemonic), ("Source", &notes.source)] {
        if let Some(text) = text {
            facts += &format!(" {label}: {}.", markdown(text.trim_end_matches('.')));
        }
    }
    let facts = facts.trim_start();
    if !facts.is_empty() {
        paragraphs.push(facts.to_owned());
    }
    paragraphs
}

/// A phrase of ours as the start of a sentence.
pub fn capitalized(phrase: &str) -> String {
    let mut text = phrase.to_owned();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

/// `1 register` or `2 registers`.
pub fn plural(count: usize, noun: &str) -> String {
    if count == 1 { format!("1 {noun}") } else { format!("{count} {noun}s") }
}

/// `0x0F`, with enough digits for `bits`.
pub fn hex(value: impl UpperHex, bits: u32) -> String {
    let digits = bits.div_ceil(4) as usize;
    format!("0x{value:0digits$X}")
}

/// Such as `01, 11`.
pub fn binary(codes: &[u64], width: u32) -> String {
    let digits = width as usize;
    let codes: Vec<String> = codes.iter().map(|code| format!("{code:0digits$b}")).collect();
    codes.join(", ")
}

pub fn frequency(hertz: u32) -> String {
    if hertz.is_multiple_of(1_000_000) {
        format!("{} MHz", hertz / 1_000_000)
    } else if hertz.is_multiple_of(1000) {
        format!("{} kHz", hertz / 1000)
    } else {
        format!("{hertz} Hz")
    }
}

pub fn duration(microseconds: u32) -> String {
    if microseconds.is_multiple_of(1000) {
        format!("{} ms", microseconds / 1000)
    } else {
        format!("{microseconds} µs")
    }
}
