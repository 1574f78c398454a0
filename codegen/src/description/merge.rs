//! The files of a description as one TOML table.

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::includes::Parsed;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

pub fn merged<'a>(files: Vec<Parsed<'a>>, errors: &mut Vec<Diagnostic>) -> DeTable<'a> {
    let mut whole = DeTable::new();
    for (source, mut table) in files {
        table.remove("format");
        table.remove("include");
        if source.base > 0 {
            table = shift_table(table, source.base);
        }
        merge(&mut whole, table, errors);
    }
    whole
}

/// Turns the spans from offsets in one file into offsets in all of them.
fn shift_table(table: DeTable<'_>, base: usize) -> DeTable<'_> {
    let mut shifted = DeTable::new();
    for (key, value) in table {
        let key = Spanned::new(shift(key.span(), base), key.into_inner());
        shifted.insert(key, shift_value(value, base));
    }
    shifted
}

fn shift_value(value: Spanned<DeValue<'_>>, base: usize) -> Spanned<DeValue<'_>> {
    let span = shift(value.span(), base);
    let shifted = match value.into_inner() {
        DeValue::Table(table) => DeValue::Table(shift_table(table, base)),
        DeValue::Array(items) => {
            DeValue::Array(items.into_iter().map(|item| shift_value(item, base)).collect())
        }
        scalar => scalar,
    };
    Spanned::new(span, shifted)
}

fn shift(range: Range<usize>, base: usize) -> Range<usize> {
    range.start + base..range.end + base
}

fn merge<'a>(into: &mut DeTable<'a>, from: DeTable<'a>, errors: &mut Vec<Diagnostic>) {
    for (key, value) in from {
        let Some(earlier) = into.get_mut(&key) else {
            into.insert(key, value);
            continue;
        };
        let earlier_span = Span::new(earlier.span());
        match (earlier.get_mut(), value.into_inner()) {
            (DeValue::Table(earlier), DeValue::Table(table)) => merge(earlier, table, errors),
            _ => {
                let message = format!("`{}` is given in two files", key.get_ref());
                let hint = "includes add keys and never replace them: keep one of the two";
                let error = Diagnostic::new(earlier_span, message, hint);
                errors.push(error.also(Span::new(key.span()), "the other one"));
            }
        }
    }
}
