//! A set of names that must all differ.

use std::collections::HashMap;

use super::reported::{Checked, fail};
use crate::diagnostic::Diagnostic;
use crate::model::Name;
use crate::source::Span;

pub struct Scope {
    /// What the names are names of, for the message.
    kind: &'static str,
    /// The names refer to items that are declared elsewhere, so renaming would mend nothing.
    holds_references: bool,
    taken: HashMap<String, Span>,
}

impl Scope {
    /// For the Rust names of items that are being declared.
    pub fn new(kind: &'static str) -> Self {
        Self { kind, holds_references: false, taken: HashMap::new() }
    }

    /// For a list in which each item may be named only once.
    pub fn of_references(kind: &'static str) -> Self {
        Self { holds_references: true, ..Self::new(kind) }
    }

    pub fn claim(&mut self, name: String, span: Span, errors: &mut Vec<Diagnostic>) -> Checked<()> {
        let Some(&earlier) = self.taken.get(&name) else {
            self.taken.insert(name, span);
            return Ok(());
        };
        let kind = self.kind;
        let error = if self.holds_references {
            let message = format!("the {kind} `{name}` is listed twice");
            Diagnostic::new(span, message, "correct or remove one of the two")
        } else {
            let message = format!("two names give the same {kind}, `{name}`");
            let example = Name::new(&name).map_or(name, |name| name.snake);
            let hint = format!(
                "rename one, say to `{example}_alt`; `mnemonic` can keep the datasheet's name"
            );
            Diagnostic::new(span, message, hint)
        };
        fail(errors, error.also(earlier, "the other one"))
    }
}
