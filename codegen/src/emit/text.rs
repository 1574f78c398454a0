//! Users' text and numbers, for prose.

use std::fmt::UpperHex;

use crate::model::Notes;

/// One line of plain text as Markdown that shows exactly that text, in a paragraph or a table cell.
pub fn markdown(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, sign) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + sign.len_utf8()..]);
        let in_word =
            || before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric);
        let is_markup = match sign {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '#' | '$' | '{' | '^' => {
                true
            }
            '_' => !in_word(),
            // At the start of a line these make a list, a rule or a heading.
            '-' | '+' | '=' if at == 0 => true,
            '.' | ')' if at > 0 && before.bytes().all(|digit| digit.is_ascii_digit()) => true,
            // rustdoc turns `--` and `...` into other characters, and warns of bare URLs.
            '-' => before.ends_with('-'),
            '.' => before.ends_with('.'),
            '/' => before.ends_with(':'),
            _ => false,
        };
        escaped.extend(is_markup.then_some('\\'));
        escaped.push(sign);
    }
    escaped
}

/// Warnings, errata and assumptions, each with its label.
pub fn remarks(notes: &Notes) -> impl Iterator<Item = (&'static str, &str)> {
    let warnings = notes.warnings.iter().map(|text| ("Warning", text.as_str()));
    let errata = notes.errata.iter().map(|text| ("Erratum", text.as_str()));
    let assumptions =
        notes.assumptions.iter().map(|assumption| ("Assumed", assumption.text.as_str()));
    warnings.chain(errata).chain(assumptions)
}

/// An item's notes as paragraphs of Markdown, with `facts`, which is Markdown already, after its `doc`.
pub fn prose(notes: &Notes, facts: &str) -> Vec<String> {
    let mut facts = facts.to_owned();
    for (label, text) in [("Datasheet name", &notes.mnemonic), ("Source", &notes.source)] {
        facts.extend(
            text.iter().map(|text| format!(" {label}: {}.", markdown(text.trim_end_matches('.')))),
        );
    }
    let facts = Some(facts.trim_start().to_owned()).filter(|facts| !facts.is_empty());
    let remarks = remarks(notes).map(|(label, text)| format!("**{label}:** {}", markdown(text)));
    notes.doc.as_deref().map(markdown).into_iter().chain(facts).chain(remarks).collect()
}

/// `0x0F`, with enough digits for `bits`.
pub fn hex(value: impl UpperHex, bits: u32) -> String {
    format!("0x{value:0digits$X}", digits = bits.div_ceil(4) as usize)
}

/// Such as `01, 11`.
pub fn binary(codes: &[u64], width: u32) -> String {
    let codes: Vec<String> =
        codes.iter().map(|code| format!("{code:0width$b}", width = width as usize)).collect();
    codes.join(", ")
}

/// `[FE C5]`: the bytes of one transfer.
pub fn transfer(bytes: &[u8]) -> String {
    let bytes: Vec<String> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    format!("[{}]", bytes.join(" "))
}

pub fn frequency(hertz: u32) -> String {
    match hertz {
        _ if hertz.is_multiple_of(1_000_000) => format!("{} MHz", hertz / 1_000_000),
        _ if hertz.is_multiple_of(1000) => format!("{} kHz", hertz / 1000),
        _ => format!("{hertz} Hz"),
    }
}

pub fn duration(microseconds: u32) -> String {
    match microseconds.is_multiple_of(1000) {
        true => format!("{} ms", microseconds / 1000),
        false => format!("{microseconds} µs"),
    }
}
