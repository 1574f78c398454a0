//! Finds which item of an old list is which of a new one.

use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

use super::pair::Pair;
use crate::model::{
    Buffer, Chip, Command, Enum, Field, Group, Name, Notes, Page, Register, Rule, Split, Strap,
    Value,
};

/// Indices into the two lists.
pub struct Matches {
    /// In the order of the new list.
    pub kept: Vec<Pair<usize>>,
    pub removed: Vec<usize>,
    pub added: Vec<usize>,
}

/// Matches items by one key after another. Each key is tried on the items that are still left.
pub struct Matcher<'a, T> {
    lists: Pair<&'a [T]>,
    is_matched: Pair<Vec<bool>>,
    kept: Vec<Pair<usize>>,
}

impl<'a, T> Matcher<'a, T> {
    pub fn new(lists: Pair<&'a [T]>) -> Self {
        Self { lists, is_matched: lists.map(|list| vec![false; list.len()]), kept: Vec::new() }
    }

    /// Matches items with equal keys. A key that several items of one side share matches none.
    pub fn by<K: Eq + Hash>(&mut self, key: impl Fn(&'a T) -> Option<K>) {
        self.by_with(Pair::same(()), |(), item| key(item));
    }

    /// The same for a key that needs something of the item's own side, such as its chip.
    pub fn by_with<C: Copy, K: Eq + Hash>(
        &mut self,
        contexts: Pair<C>,
        key: impl Fn(C, &'a T) -> Option<K>,
    ) {
        let mut holders: HashMap<K, Pair<Vec<usize>>> = HashMap::new();
        for index in unmatched(&self.is_matched.old) {
            if let Some(key) = key(contexts.old, &self.lists.old[index]) {
                holders.entry(key).or_default().old.push(index);
            }
        }
        for index in unmatched(&self.is_matched.new) {
            if let Some(key) = key(contexts.new, &self.lists.new[index]) {
                holders.entry(key).or_default().new.push(index);
            }
        }
        for indices in holders.values() {
            if let (&[old], &[new]) = (&indices.old[..], &indices.new[..]) {
                self.is_matched.old[old] = true;
                self.is_matched.new[new] = true;
                self.kept.push(Pair { old, new });
            }
        }
    }

    pub fn finish(mut self) -> Matches {
        self.kept.sort_by_key(|indices| indices.new);
        Matches {
            kept: self.kept,
            removed: unmatched(&self.is_matched.old),
            added: unmatched(&self.is_matched.new),
        }
    }
}

impl<'a, T: Item> Matcher<'a, T> {
    /// A matcher that has matched equal names already.
    pub fn after_names(old: &'a [T], new: &'a [T]) -> Self {
        let mut matcher = Self::new(Pair { old, new });
        matcher.by(|item| Some(&item.name().snake));
        matcher
    }

    /// Tries mnemonics and docs as a last resort, and gives all that was matched.
    pub fn finish_by_prose(mut self) -> Vec<Pair<usize>> {
        self.by(|item| item.notes().mnemonic.as_ref());
        self.by(|item| item.notes().doc.as_ref());
        self.finish().kept
    }
}

fn unmatched(is_matched: &[bool]) -> Vec<usize> {
    (0..is_matched.len()).filter(|&index| !is_matched[index]).collect()
}

pub fn by_name<T: Item>(lists: Pair<&[T]>) -> Matches {
    Matcher::after_names(lists.old, lists.new).finish()
}

/// The items that have one name in both lists.
pub fn kept<'a, T: Item>(old: &'a [T], new: &'a [T]) -> Vec<Pair<&'a T>> {
    let lists = Pair { old, new };
    by_name(lists).kept.into_iter().map(|indices| lists.at(indices)).collect()
}

/// The registers, and the inputs and outputs of commands, that have one name on both chips.
pub fn kept_value_types(chips: Pair<&Chip>) -> Vec<Pair<&Register>> {
    let mut registers = kept(&chips.old.registers, &chips.new.registers);
    for commands in kept(&chips.old.commands, &chips.new.commands) {
        registers.extend(commands.map(|command| command.input.as_ref()).both());
        registers.extend(commands.map(|command| command.output.as_ref()).both());
    }
    registers
}

/// Each key of two maps, with what each side has for it.
pub fn side_by_side<T>(maps: Pair<BTreeMap<String, T>>) -> BTreeMap<String, Pair<Option<T>>> {
    let mut rows: BTreeMap<String, Pair<Option<T>>> = BTreeMap::new();
    for (key, value) in maps.old {
        rows.entry(key).or_default().old = Some(value);
    }
    for (key, value) in maps.new {
        rows.entry(key).or_default().new = Some(value);
    }
    rows
}

/// Anything with a name and prose.
pub trait Item {
    fn name(&self) -> &Name;
    fn notes(&self) -> &Notes;
    /// Takes the name and the prose of `other`.
    fn relabel(&mut self, other: &Self);
}

macro_rules! impl_item {
    ($($item:ty),*) => {$(
        impl Item for $item {
            fn name(&self) -> &Name {
                &self.name
            }

            fn notes(&self) -> &Notes {
                &self.notes
            }

            fn relabel(&mut self, other: &Self) {
                self.name = other.name.clone();
                self.notes = other.notes.clone();
            }
        }
    )*};
}

impl_item!(Buffer, Command, Enum, Field, Group, Page, Register, Rule, Split, Strap, Value);
