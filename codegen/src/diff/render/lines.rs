//! The lines that the text and the Markdown report share.

use crate::diff::change::{Change, Class};
use crate::diff::version::Bump;
use crate::wording::text::plural;

/// Makes text from a description safe for the format.
pub type Quote = fn(&str) -> String;

/// Whether two changes go under one heading. Chips that come or go have a list of their own.
pub fn are_grouped(first: &Change, second: &Change) -> bool {
    if first.is_whole_chip() || second.is_whole_chip() {
        first.is_whole_chip() && second.is_whole_chip()
    } else {
        first.chip == second.chip
    }
}

/// Such as `3 changes: 1 breaking, 2 docs.`
pub fn totals(changes: &[Change]) -> String {
    let mut counts = Vec::new();
    for class in [Class::Breaking, Class::Behaviour, Class::Additive, Class::Docs] {
        let count = changes.iter().filter(|change| change.class == class).count();
        if count > 0 {
            counts.push(format!("{count} {class}"));
        }
    }
    format!("{}: {}.", plural(changes.len(), "change"), counts.join(", "))
}

pub fn versions(bumps: &[Bump], quote: Quote) -> Vec<String> {
    if bumps.is_empty() {
        return vec!["No crate needs a version bump.".to_owned()];
    }
    let mut lines = Vec::new();
    for Bump { name, bump, old, needed, new, covered } in bumps {
        let name = quote(name);
        let bump = bump.label();
        let mut line = format!("{name} needs a {bump} version bump, from {old} to {needed}.");
        if *covered {
            line += &format!(" Its version, {new}, covers that.");
        } else if new != old {
            line += &format!(" Its version, {new}, is not enough.");
        }
        lines.push(line);
    }
    lines
}

/// Before and after, of the change and of the prose that changed with it.
pub fn values(change: &Change, quote: Quote) -> Vec<String> {
    let show = |text: &Option<String>| text.as_deref().map_or("(none)".to_owned(), quote);
    let mut lines = Vec::new();
    lines.push(format!("before: {}", show(&change.before)));
    lines.push(format!("after:  {}", show(&change.after)));
    for note in &change.notes {
        lines.push(format!("{} before: {}", note.what, show(&note.before)));
        lines.push(format!("{} after:  {}", note.what, show(&note.after)));
    }
    lines
}

/// The wire bytes and the bit layout, which hold names but no prose.
pub fn pictures(change: &Change) -> Vec<String> {
    let mut lines = Vec::new();
    for example in &change.wire {
        lines.push(format!("{}, {}:", example.buses.join(" and "), example.action));
        lines.push(format!("  before {}", example.before));
        lines.push(format!("  after  {}", example.after));
    }
    lines.extend_from_slice(&change.layout);
    lines
}
