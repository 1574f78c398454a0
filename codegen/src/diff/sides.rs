//! An item of the model together with its chip, which the item's indices point into.

use super::pair::Pair;
use crate::model::Chip;
use crate::plan::Plan;

pub struct Side<'a, T> {
    pub plan: &'a Plan<'a>,
    pub chip: &'a Chip,
    pub item: &'a T,
}

// A derive would ask for `T: Copy`.
impl<T> Copy for Side<'_, T> {}

impl<T> Clone for Side<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

/// An item that both chips have.
pub type Sides<'a, T> = Pair<Side<'a, T>>;

pub type Plans<'a> = Pair<&'a Plan<'a>>;

impl<'a> Plans<'a> {
    pub fn chips(self) -> Pair<&'a Chip> {
        self.map(|plan| plan.chip)
    }

    pub fn sides<T>(self, items: Pair<&'a T>) -> Sides<'a, T> {
        self.zip_with(items, |plan, item| Side { plan, chip: plan.chip, item })
    }
}

impl<'a, T> Sides<'a, T> {
    pub fn items(self) -> Pair<&'a T> {
        self.map(|side| side.item)
    }

    pub fn plans(self) -> Plans<'a> {
        self.map(|side| side.plan)
    }

    /// The result of `describe` for each side's chip and item.
    pub fn describe<U>(self, describe: impl Fn(&'a Chip, &'a T) -> U) -> Pair<U> {
        self.map(|side| describe(side.chip, side.item))
    }
}
