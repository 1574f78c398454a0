//! From a description to a model. Each check reports and goes on, so that one run shows every error.
//!
//! A function here returns `None` only after an error has been reported, by it or before it.

mod addresses;
mod bus;
mod commands;
mod device;
mod dot_map;
mod enums;
mod fields;
mod matrix;
mod names;
mod notes;
mod numbers;
mod places;
mod planes;
mod references;
mod registers;
mod rules;
mod sequences;
mod splits;

use std::collections::HashMap;

use crate::description::Description;
use crate::diagnostic::Diagnostic;
use crate::model::{Chip, EnumId, RegisterId};
use crate::source::Span;

/// The model, if `diagnostics` is empty afterwards. Items are missing if it was not empty before.
pub fn check(description: &Description, diagnostics: &mut Vec<Diagnostic>) -> Chip {
    let mut checker = Checker {
        description,
        incomplete: !diagnostics.is_empty(),
        diagnostics,
        chip: device::unnamed_chip(),
        enum_indices: description.enums.iter().map(|(name, _)| name.as_str()).zip(0..).collect(),
        named_enums: HashMap::new(),
        register_ids: HashMap::new(),
        claims: Vec::new(),
        device_methods: names::Scope::new("method of `Device`"),
        enum_types: names::Scope::new("enum"),
    };
    checker.device();
    checker.pages();
    checker.buses();
    checker.registers();
    checker.sort_enums();
    checker.commands();
    checker.addresses_are_distinct();
    checker.splits();
    checker.rules();
    checker.matrix();
    let (chip, written) = (checker.chip, description);
    let kept = [
        chip.pages.len(),
        chip.registers.len(),
        chip.commands.len(),
        chip.splits.len(),
        chip.rules.len(),
    ];
    let given = [
        written.pages.len(),
        written.registers.len(),
        written.commands.len(),
        written.splits.len(),
        written.rules.len(),
    ];
    let whole = kept == given && chip.matrix.is_some() == written.matrix.is_some();
    assert!(whole || !diagnostics.is_empty(), "an item was dropped without an error");
    chip
}

struct Checker<'a> {
    description: &'a Description,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// Items were dropped for their shape, so a missing one is no news.
    incomplete: bool,
    chip: Chip,
    enum_indices: HashMap<&'a str, usize>,
    /// The `[enums]` that have been used so far, by their index in the description.
    named_enums: HashMap<usize, Option<EnumId>>,
    register_ids: HashMap<String, RegisterId>,
    claims: Vec<addresses::Claim>,
    device_methods: names::Scope,
    enum_types: names::Scope,
}

impl Checker<'_> {
    fn report(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.diagnostics.push(Diagnostic::new(span, message, hint));
    }

    fn refuse<T>(
        &mut self,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Option<T> {
        self.report(span, message, hint);
        None
    }

    /// Checks every item, even after one has failed.
    fn each<T, U>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut check: impl FnMut(&mut Self, T) -> Option<U>,
    ) -> Option<Vec<U>> {
        let checked: Vec<Option<U>> = items.into_iter().map(|item| check(self, item)).collect();
        checked.into_iter().collect()
    }

    /// Checks an optional key: `Some(None)` if it is absent.
    fn optional<'d, T, U>(
        &mut self,
        item: &'d Option<T>,
        check: impl FnOnce(&mut Self, &'d T) -> Option<U>,
    ) -> Option<Option<U>> {
        match item {
            Some(item) => check(self, item).map(Some),
            None => Some(None),
        }
    }
}
