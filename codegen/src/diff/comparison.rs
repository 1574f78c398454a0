//! Collects the changes of one chip. Every pair is an array with the old side first.

use super::change::{Change, Class, Prose};
use super::matching::{self, Item};
use crate::model::{Chip, Notes};

/// An item on both sides, each with the chip that its indices point into.
pub type Sides<'a, T> = [(&'a Chip, &'a T); 2];

pub struct Comparison<'a> {
    /// The old chip already has the new names.
    pub chips: [&'a Chip; 2],
    pub changes: Vec<Change>,
}

impl<'a> Comparison<'a> {
    pub fn sides<T>(&self, [old, new]: [&'a T; 2]) -> Sides<'a, T> {
        [(self.chips[0], old), (self.chips[1], new)]
    }

    pub fn report(
        &mut self,
        class: Class,
        place: &str,
        what: &'static str,
        texts: [Option<String>; 2],
    ) -> &mut Change {
        let [before, after] = texts;
        let change = Change { before, after, ..Change::new(self.chips[1], class, place, what) };
        self.changes.push_mut(change)
    }

    /// Reports a change if the two texts differ.
    pub fn compare(
        &mut self,
        class: Class,
        place: &str,
        what: &'static str,
        texts: [impl Into<Option<String>>; 2],
    ) -> Option<&mut Change> {
        let texts = texts.map(Into::into);
        (texts[0] != texts[1]).then(|| self.report(class, place, what, texts))
    }

    pub fn flag(
        &mut self,
        class: Class,
        place: &str,
        what: &'static str,
        flags: [bool; 2],
    ) -> Option<&mut Change> {
        self.compare(class, place, what, flags.map(|flag| flag.to_string()))
    }

    /// A part of the API that is there or not.
    pub fn offer(&mut self, place: &str, what: &'static str, offered: [bool; 2]) {
        self.flag(gain_or_loss(offered[1]), place, what, offered);
    }

    pub fn notes(&mut self, place: &str, notes: [&Notes; 2]) {
        for Prose { what, before, after } in Prose::between(notes) {
            self.report(Class::Docs, place, what, [before, after]);
        }
    }

    /// Reports an optional part of the API that comes or goes, or returns both sides of it.
    pub fn part<T>(
        &mut self,
        place: &str,
        parts: [Option<&'a T>; 2],
        summary: impl Fn(&Chip, &T) -> String,
    ) -> Option<Sides<'a, T>> {
        if let [Some(old), Some(new)] = parts {
            return Some(self.sides([old, new]));
        }
        let texts = [0, 1].map(|side| parts[side].map(|part| summary(self.chips[side], part)));
        let is_added = parts[1].is_some();
        let what = if is_added { "added" } else { "removed" };
        self.compare(gain_or_loss(is_added), place, what, texts);
        None
    }

    /// Reports the items that were removed or added, and returns the others with their places.
    pub fn items<T: Item>(
        &mut self,
        table: &str,
        lists: [&'a [T]; 2],
        removal: Class,
        addition: impl Fn(&T) -> Class,
        summary: impl Fn(&Chip, &T) -> String,
    ) -> Vec<(String, Sides<'a, T>)> {
        let (pairs, [old, new]) = (matching::by_name(lists), self.chips);
        let place = |item: &T| format!("{table}.{}", item.name().snake);
        for item in pairs.removed.iter().map(|&id| &lists[0][id]) {
            self.report(removal, &place(item), "removed", [Some(summary(old, item)), None]);
        }
        for item in pairs.added.iter().map(|&id| &lists[1][id]) {
            self.report(addition(item), &place(item), "added", [None, Some(summary(new, item))]);
        }
        let kept = pairs.kept.iter().map(|&[before, after]| {
            (place(&lists[1][after]), self.sides([&lists[0][before], &lists[1][after]]))
        });
        kept.collect()
    }
}

pub fn gain_or_loss(is_gain: bool) -> Class {
    if is_gain { Class::Additive } else { Class::Breaking }
}

/// For a change that is breaking if it changes a Rust signature, and otherwise only moves bytes.
pub fn breaking_if(breaks: bool) -> Class {
    if breaks { Class::Breaking } else { Class::Behaviour }
}

/// Texts in an order that does not depend on addresses or codes. `None` if there are none.
pub fn sorted(texts: impl IntoIterator<Item = String>, between: &str) -> Option<String> {
    let mut texts: Vec<String> = texts.into_iter().collect();
    texts.sort();
    texts.dedup();
    (!texts.is_empty()).then(|| texts.join(between))
}
