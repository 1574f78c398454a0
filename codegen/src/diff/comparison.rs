//! Collects the changes of one chip.

use super::change::{Change, Class, Example, Prose};
use super::labels;
use super::matching::{self, Item};
use super::pair::Pair;
use super::sides::{Plans, Sides};
use crate::model::{Chip, Condition, Notes};

pub struct Comparison<'a> {
    /// The old chip already has the new names.
    pub plans: Plans<'a>,
    pub changes: Vec<Change>,
}

/// What it does to old programs that an item is added.
pub struct Effect {
    class: Class,
    /// Why it is worse than `additive`, where that is not plain to see.
    reason: Option<String>,
    examples: Vec<Example>,
}

impl Effect {
    pub fn of(class: Class) -> Self {
        Self { class, reason: None, examples: Vec::new() }
    }

    pub fn because(class: Class, reason: &str) -> Self {
        Self { reason: Some(reason.to_owned()), ..Self::of(class) }
    }

    pub fn shown_by(self, examples: Vec<Example>) -> Self {
        Self { examples, ..self }
    }
}

/// A table of named items, such as the registers, and how to report one that comes or goes.
pub struct Table<'t, T> {
    /// Its key in the description.
    pub place: &'t str,
    pub removal: Class,
    pub addition: &'t dyn Fn(&T) -> Effect,
    pub summary: &'t dyn Fn(&Chip, &T) -> String,
}

/// An item that is in a table on both sides.
pub struct Kept<'a, T> {
    pub place: String,
    pub sides: Sides<'a, T>,
}

impl<'a> Comparison<'a> {
    pub fn chips(&self) -> Pair<&'a Chip> {
        self.plans.chips()
    }

    pub fn report(
        &mut self,
        class: Class,
        place: &str,
        what: &'static str,
        texts: Pair<impl Into<Option<String>>>,
    ) -> &mut Change {
        let mut change = Change::new(self.chips().new, class, place, what);
        change.before = texts.old.into();
        change.after = texts.new.into();
        self.changes.push_mut(change)
    }

    /// Reports a change if the two texts differ.
    pub fn compare(
        &mut self,
        class: Class,
        place: &str,
        what: &'static str,
        texts: Pair<impl Into<Option<String>>>,
    ) -> Option<&mut Change> {
        let texts: Pair<Option<String>> = texts.map(Into::into);
        texts.differs().then(|| self.report(class, place, what, texts))
    }

    /// Reports a condition that comes, goes or differs. That never changes a signature.
    pub fn condition(
        &mut self,
        place: &str,
        what: &'static str,
        conditions: Pair<&Option<Condition>>,
    ) -> Option<&mut Change> {
        let texts = self.chips().zip_with(conditions, |chip, condition| {
            condition.as_ref().map(|condition| labels::condition(chip, condition))
        });
        self.compare(Class::Behaviour, place, what, texts)
    }

    /// Reports a call or a type that the crate gains or loses.
    pub fn availability(&mut self, place: &str, what: &'static str, is_there: Pair<bool>) {
        self.compare(Class::additive_if(is_there.new), place, what, is_there.texts());
    }

    pub fn notes(&mut self, place: &str, old: &Notes, new: &Notes) {
        for Prose { what, before, after } in Prose::between(Pair { old, new }) {
            self.report(Class::Docs, place, what, Pair::new(before, after));
        }
    }

    pub fn removed(&mut self, class: Class, place: &str, summary: String) {
        self.report(class, place, "removed", Pair::new(Some(summary), None));
    }

    pub fn added(&mut self, effect: Effect, place: &str, mut summary: String) {
        if let Some(reason) = effect.reason {
            summary += &format!("; {reason}");
        }
        let change = self.report(effect.class, place, "added", Pair::new(None, Some(summary)));
        change.wire = effect.examples;
    }

    /// Reports an optional part of the API that comes or goes. If it stays, gives both sides of it.
    pub fn optional<T>(
        &mut self,
        place: &str,
        parts: Pair<Option<&'a T>>,
        addition: Effect,
        summary: impl Fn(&Chip, &T) -> String,
    ) -> Option<Sides<'a, T>> {
        let chips = self.chips();
        match (parts.old, parts.new) {
            (Some(old), Some(new)) => return Some(self.plans.sides(Pair { old, new })),
            (Some(old), None) => self.removed(Class::Breaking, place, summary(chips.old, old)),
            (None, Some(new)) => self.added(addition, place, summary(chips.new, new)),
            (None, None) => {}
        }
        None
    }

    /// Reports the items that were removed or added, and gives the others.
    pub fn table<T: Item>(
        &mut self,
        table: Table<'_, T>,
        old: &'a [T],
        new: &'a [T],
    ) -> Vec<Kept<'a, T>> {
        let chips = self.chips();
        let lists = Pair { old, new };
        let matches = matching::by_name(lists);
        let place = |item: &T| format!("{}.{}", table.place, item.name().snake);
        for index in matches.removed {
            let item = &old[index];
            self.removed(table.removal, &place(item), (table.summary)(chips.old, item));
        }
        for index in matches.added {
            let item = &new[index];
            self.added((table.addition)(item), &place(item), (table.summary)(chips.new, item));
        }
        let mut kept = Vec::new();
        for indices in matches.kept {
            let items = lists.at(indices);
            kept.push(Kept { place: place(items.new), sides: self.plans.sides(items) });
        }
        kept
    }
}
