//! Holds a program to the steps that must surround each write transfer of some registers.
//!
//! A missing step is a violation, and changes nothing about what the chip does with the write.
//! Steps may be repeated, because a driver cannot tell whether a failed one has arrived.

mod act;
mod after;
mod before;

use super::super::event::{Decoded, Event};
use super::super::transfer::Transfer;
use super::ChipState;
use act::{Act, Deed};
use after::Owed;

/// Older acts are forgotten, and then count as not seen.
const MOST_ACTS: usize = 1024;

pub struct Steps {
    /// The oldest is first.
    acts: Vec<Act>,
    /// Nothing has happened before `acts`. A capture may have missed steps.
    is_complete: bool,
    /// A step can itself be a write that has steps, so there can be several.
    owed: Vec<Owed>,
}

impl Steps {
    pub fn new(is_complete: bool) -> Self {
        Self { acts: Vec::new(), is_complete, owed: Vec::new() }
    }

    /// Judges a transfer that has been applied to `chip`, and adds any violation to it.
    pub fn follow(&mut self, chip: &ChipState, transfer: &Transfer, decoded: &mut Decoded) {
        let events = || decoded.events.iter().map(|it| &it.event);
        let is_unclear = |event: &Event| matches!(event, Event::Unknown(_) | Event::Violation(_));
        if !chip.is_simulated && events().any(is_unclear) {
            *self = Self::new(false);
            return;
        }
        let mut acts: Vec<Act> = events().filter_map(|it| Act::of(chip, transfer, it)).collect();
        acts.dedup_by(|a, b| {
            a.written_register().is_some_and(|id| b.written_register() == Some(id))
        });

        let mut violations = Vec::new();
        for act in &acts {
            self.owed.retain_mut(|owed| match owed.take(chip, act) {
                Ok(is_paid) => !is_paid,
                Err(violation) => {
                    violations.push(violation);
                    false
                }
            });
            violations.extend(before::violation(chip, &self.acts, self.is_complete, act));
        }
        self.owed.extend(acts.iter().filter_map(|act| Owed::after(chip, act)));
        self.acts.extend(acts.into_iter().filter(|act| !matches!(act.deed, Deed::Read(_))));
        if self.acts.len() > MOST_ACTS {
            self.acts.drain(..MOST_ACTS / 2);
            self.is_complete = false;
        }
        for violation in violations {
            decoded.push(0, violation);
        }
    }
}
