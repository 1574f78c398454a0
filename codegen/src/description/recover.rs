//! Deserializes past errors. Serde stops at the first, so each faulty key is cut out and it tries again.

use std::ops::Range;

use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeTable, DeValue, Deserializer, Error};

use super::Description;
use super::merge::merged;
use crate::diagnostic::{Diagnostic, suggest};
use crate::source::{Sources, Span};

/// The top-level tables whose entries stand alone, so that one bad entry does not hide the others.
const COLLECTIONS: &[&str] = &["pages", "enums", "registers", "commands", "splits", "rules"];

/// Each retry reads the whole entry again, so this bounds the time.
const MOST_ERRORS_PER_ENTRY: usize = 100;

pub fn deserialize(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Description> {
    if let Ok(description) = attempt(merged(sources, diagnostics)) {
        return Some(description);
    }
    let mut sound = DeTable::new();
    for (key, value) in merged(sources, &mut Vec::new()) {
        let span = value.span();
        let mut passes = |value| {
            is_sound(
                DeTable::from_iter([(key.clone(), Spanned::new(span.clone(), value))]),
                diagnostics,
            )
        };
        let kept = match value.into_inner() {
            DeValue::Table(entries) if COLLECTIONS.contains(&key.get_ref().as_ref()) => {
                let entries = entries.into_iter();
                let kept = entries
                    .filter(|entry| passes(DeValue::Table(DeTable::from_iter([entry.clone()]))));
                DeValue::Table(kept.collect())
            }
            whole if passes(whole.clone()) => whole,
            _ => continue,
        };
        sound.insert(key, Spanned::new(span, kept));
    }
    attempt(sound).ok()
}

fn attempt(table: DeTable<'_>) -> Result<Description, Error> {
    Description::deserialize(Deserializer::from(Spanned::new(0..0, table)))
}

/// Reports everything that is wrong with the shape of `table`.
fn is_sound(mut table: DeTable<'_>, diagnostics: &mut Vec<Diagnostic>) -> bool {
    // Keys that a table lacks for a reason already given: cut out, or misspelt.
    let mut explained: Vec<(Range<usize>, String)> = Vec::new();
    for round in 0..MOST_ERRORS_PER_ENTRY {
        let Err(error) = attempt(table.clone()) else {
            return round == 0;
        };
        let range = error.span().unwrap_or(0..0);
        let found = cut(&mut table, 0..0, &range);
        let (message, hint) = reword(error.message(), found.as_ref().map_or("", |(_, key)| key));
        let meant = hint
            .strip_prefix("did you mean")
            .and_then(|rest| quoted(rest).next())
            .map(str::to_owned);
        if !explained
            .iter()
            .any(|(holder, key)| *holder == range && message == format!("`{key}` is missing"))
        {
            diagnostics.push(Diagnostic::new(Span::new(range.clone()), message, hint));
        }
        let Some((holder, key)) = found else { break };
        explained.extend([key].into_iter().chain(meant).map(|key| (holder.clone(), key)));
    }
    false
}

fn quoted(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

/// Keys that people reach for, which no spelling check would find, and what the format has instead.
const OTHER_WORDS: &[(&[&str], &str, &str)] = &[
    (&["default", "por", "reset_value", "initial"], "reset", ""),
    (&["description", "desc", "comment", "help"], "doc", ""),
    (&["size", "bits", "length"], "width", " It counts bits."),
    (&["wait_ms", "delay_ms", "delay"], "wait_us", " It counts microseconds."),
    (&["signed", "values"], "fields", " This key belongs to a field."),
    (&["enum"], "values", ""),
];

fn unknown_key_hint(key: &str, expected: &str) -> String {
    let is_meant = |&&(words, meant, _): &&(&[&str], &str, &str)| {
        words.contains(&key) && quoted(expected).any(|known| known == meant)
    };
    match OTHER_WORDS.iter().find(is_meant) {
        Some((_, meant, remark)) => format!("did you mean `{meant}`?{remark}"),
        None if key.starts_with(|first: char| first.is_ascii_digit())
            && expected.contains("`code`") =>
        {
            "did you mean a name with a dot, for a `code`? It needs quotes, as in `\"1.5ms\" = 4`"
                .to_owned()
        }
        None => suggest(key, quoted(expected)),
    }
}

/// Serde's message about the key `at` in the words of the format, and a hint.
fn reword(message: &str, at: &str) -> (String, String) {
    let (found, expected) = message.rsplit_once(", expected ").unwrap_or((message, ""));
    let name = |kind: &str| found.strip_prefix(kind).map(|name| name.trim_matches('`'));
    if let Some(key) = name("unknown field ") {
        (format!("unknown key `{key}`"), unknown_key_hint(key, expected))
    } else if let Some(word) = name("unknown variant ") {
        (format!("unknown value `{word}`"), suggest(word, quoted(expected)))
    } else if let Some(key) = name("missing field ") {
        (format!("`{key}` is missing"), format!("add `{key} = ...` to this table"))
    } else {
        let wanted = match expected {
            _ if at == "values" => "`{ name = code, ... }`, or the name of an enum,",
            "a sequence" => "an array, as in `[a, b]`,",
            "a map" | "a table" => "a table, as in `{ key = value }`,",
            "a string" => "a name or a text in quotes",
            "a boolean" => "true or false",
            "i16" => "a whole number from -32768 to 32767",
            "" => "a value of the right kind",
            other => other,
        };
        (found.to_owned(), format!("write {wanted} here"))
    }
}

/// Removes the innermost key or element that is at `span`. Returns the span of what held it, and its name.
fn cut(
    table: &mut DeTable<'_>,
    holder: Range<usize>,
    span: &Range<usize>,
) -> Option<(Range<usize>, String)> {
    if let Some(found) = table.iter_mut().find_map(|(_, value)| cut_inside(value, span)) {
        return Some(found);
    }
    let (key, _) =
        table.iter().find(|(key, value)| key.span() == *span || value.span() == *span)?;
    let key = key.get_ref().to_string();
    table.remove(key.as_str());
    Some((holder, key))
}

fn cut_inside(
    value: &mut Spanned<DeValue<'_>>,
    span: &Range<usize>,
) -> Option<(Range<usize>, String)> {
    let holder = value.span();
    match value.get_mut() {
        DeValue::Table(table) => cut(table, holder, span),
        DeValue::Array(items) => {
            items.iter_mut().find_map(|item| cut_inside(item, span)).or_else(|| {
                let count = items.len();
                *items = items.iter().filter(|item| item.span() != *span).cloned().collect();
                (items.len() < count).then(|| (holder, String::new()))
            })
        }
        _ => None,
    }
}
