//! The files of a description as one TOML table.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};

pub fn merged<'a>(sources: &'a Sources, diagnostics: &mut Vec<Diagnostic>) -> DeTable<'a> {
    let mut whole = DeTable::new();
    for source in sources.files() {
        let mut table = DeTable::parse_recoverable(&source.text).0.into_inner();
        table.remove("format");
        table.remove("include");
        if source.base > 0 {
            table = shift_table(table, source.base);
        }
        merge(&mut whole, table, diagnostics);
    }
    whole
}

fn shift_table(table: DeTable<'_>, by: usize) -> DeTable<'_> {
    let entries = table.into_iter();
    entries.map(|(key, value)| (shift(key, by, |key| key), shift_value(value, by))).collect()
}

fn shift_value(value: Spanned<DeValue<'_>>, by: usize) -> Spanned<DeValue<'_>> {
    shift(value, by, |value| match value {
        DeValue::Table(table) => DeValue::Table(shift_table(table, by)),
        DeValue::Array(items) => {
            DeValue::Array(items.into_iter().map(|item| shift_value(item, by)).collect())
        }
        scalar => scalar,
    })
}

fn shift<T>(item: Spanned<T>, by: usize, inside: impl FnOnce(T) -> T) -> Spanned<T> {
    let span = item.span();
    Spanned::new(span.start + by..span.end + by, inside(item.into_inner()))
}

fn merge<'a>(into: &mut DeTable<'a>, from: DeTable<'a>, diagnostics: &mut Vec<Diagnostic>) {
    for (key, value) in from {
        let Some(earlier) = into.get_mut(&key) else {
            into.insert(key, value);
            continue;
        };
        let earlier_span = Span::new(earlier.span());
        match (earlier.get_mut(), value.into_inner()) {
            (DeValue::Table(earlier), DeValue::Table(table)) => merge(earlier, table, diagnostics),
            _ => {
                let message = format!("`{}` is given in two files", key.get_ref());
                let hint = "includes add keys and never replace them: keep one of the two";
                let diagnostic = Diagnostic::new(earlier_span, message, hint);
                diagnostics.push(diagnostic.also(Span::new(key.span()), "the other one"));
            }
        }
    }
}
