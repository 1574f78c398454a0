//! Every name has a Rust spelling, and no two in one scope share it.

use std::collections::HashMap;

use super::Checker;
use crate::description::At;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::model::Name;
use crate::source::Span;

pub struct Scope {
    kind: &'static str,
    taken: HashMap<String, Span>,
}

impl Scope {
    pub fn new(kind: &'static str) -> Self {
        Self { kind, taken: HashMap::new() }
    }

    pub fn claim(
        &mut self,
        rust_name: String,
        span: Span,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<()> {
        let Some(&earlier) = self.taken.get(&rust_name) else {
            self.taken.insert(rust_name, span);
            return Some(());
        };
        let message = format!("two names give the same {}, `{rust_name}`", self.kind);
        let example = Name::new(&rust_name).map_or(rust_name, |name| name.snake);
        let hint =
            format!("rename one, say to `{example}_alt`; `mnemonic` can keep the datasheet's name");
        diagnostics.push(Diagnostic::new(span, message, hint).also(earlier, "the other one"));
        None
    }
}

impl Checker<'_> {
    pub(super) fn name(&mut self, text: &At<String>) -> Option<Name> {
        let hint = "use ASCII letters, digits and `_`, as in `mode_2`; `mnemonic` can keep the datasheet's name";
        match Name::new(text) {
            Some(name) if name.snake.len() <= limits::NAME_LENGTH => Some(name),
            Some(_) => {
                let message =
                    format!("this name is over the limit of {} letters", limits::NAME_LENGTH);
                self.refuse(text.span, message, "shorten it, and say the rest in `doc`")
            }
            None => {
                self.refuse(text.span, format!("`{}` has no spelling in Rust", text.value), hint)
            }
        }
    }

    /// A name whose snake-case form is new in `scope`.
    pub(super) fn distinct_name(&mut self, text: &At<String>, scope: &mut Scope) -> Option<Name> {
        let name = self.name(text)?;
        scope.claim(name.snake.clone(), text.span, self.diagnostics)?;
        Some(name)
    }
}
