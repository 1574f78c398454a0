//! Keys that rule each other out.

use super::checker::Checker;
use super::reported::{Checked, Reported};
use crate::description::{At, Switch};
use crate::source::Span;

/// A key of a table, and where it is if it is given.
#[derive(Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    pub span: Option<Span>,
}

pub fn key<T>(name: &'static str, written: &Option<At<T>>) -> Key {
    Key { name, span: written.as_ref().map(|value| value.span) }
}

/// A switch counts as given only if it is true.
pub fn switch(name: &'static str, written: &Switch) -> Key {
    Key { name, span: span_if_on(written) }
}

pub fn span_if_on(written: &Switch) -> Option<Span> {
    written.as_ref().filter(|switch| switch.value).map(|switch| switch.span)
}

pub fn is_on(written: &Switch) -> bool {
    span_if_on(written).is_some()
}

impl Checker<'_> {
    /// Refuses each of `keys` that is given. `place` completes "`key` cannot be used ...".
    pub fn refuse_keys(&mut self, keys: &[Key], place: &str, hint: &str) -> Checked<()> {
        let mut result = Ok(());
        for key in keys {
            if let Some(span) = key.span {
                self.error(span, format!("`{}` cannot be used {place}", key.name), hint);
                result = Err(Reported);
            }
        }
        result
    }

    /// Refuses each of `keys` that is given, because they mean nothing without the key `needed`.
    pub fn refuse_without(&mut self, keys: &[Key], needed: &str) -> Checked<()> {
        let hint = format!("add `{needed}`, or remove this key");
        self.refuse_keys(keys, &format!("without `{needed}`"), &hint)
    }
}
