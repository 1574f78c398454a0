//! Finds which item of an old list is which of a new one.

use std::collections::HashMap;

use crate::model::{Command, Enum, Field, Name, Notes, Page, Register, Rule, Split, Strap, Value};

/// Something by which to recognise an item. The number is its side: 0 for old and 1 for new.
pub type Key<'a, T> = &'a dyn Fn(usize, &T) -> Option<String>;

/// Indices into the two lists.
pub struct Pairs {
    /// In the order of the new list.
    pub kept: Vec<[usize; 2]>,
    pub removed: Vec<usize>,
    pub added: Vec<usize>,
}

/// Tries each key in turn on what is left. A key that several items of one side share pairs none.
pub fn pair<T>(lists: [&[T]; 2], keys: &[Key<'_, T>]) -> Pairs {
    let mut taken = lists.map(|list| vec![false; list.len()]);
    let mut kept = Vec::new();
    for key in keys {
        let mut holders: HashMap<String, [Vec<usize>; 2]> = HashMap::new();
        for side in 0..2 {
            for (id, item) in lists[side].iter().enumerate().filter(|&(id, _)| !taken[side][id]) {
                if let Some(key) = key(side, item) {
                    holders.entry(key).or_default()[side].push(id);
                }
            }
        }
        for [old, new] in holders.values() {
            if let (&[old], &[new]) = (&old[..], &new[..]) {
                (taken[0][old], taken[1][new]) = (true, true);
                kept.push([old, new]);
            }
        }
    }
    kept.sort_by_key(|&[_, new]| new);
    let [removed, added] = taken.map(|taken| (0..taken.len()).filter(|&id| !taken[id]).collect());
    Pairs { kept, removed, added }
}

pub fn by_name<T: Item>(lists: [&[T]; 2]) -> Pairs {
    pair(lists, &[&|_, item| Some(item.name().snake.clone())])
}

/// The items that are in both lists.
pub fn kept<T: Item>(lists: [&[T]; 2]) -> impl Iterator<Item = [&T; 2]> {
    by_name(lists).kept.into_iter().map(move |[old, new]| [&lists[0][old], &lists[1][new]])
}

/// Anything with a name and prose.
pub trait Item {
    fn name(&self) -> &Name;
    fn notes(&self) -> &Notes;
    /// Takes the name and the prose of `other`.
    fn relabel(&mut self, other: &Self);
}

macro_rules! items {
    ($($item:ty),*) => {$(
        impl Item for $item {
            fn name(&self) -> &Name {
                &self.name
            }

            fn notes(&self) -> &Notes {
                &self.notes
            }

            fn relabel(&mut self, other: &Self) {
                (self.name, self.notes) = (other.name.clone(), other.notes.clone());
            }
        }
    )*};
}

items!(Command, Enum, Field, Page, Register, Rule, Split, Strap, Value);
