//! Forbidden combinations of settings.

use super::condition::Condition;
use super::ids::FieldId;
use super::name::Name;
use super::notes::Notes;
use crate::description::BusKind;

/// A combination of settings that the chip must not be given.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub name: Name,
    pub notes: Notes,
    /// The only bus on which the rule applies.
    pub bus: Option<BusKind>,
    /// The rule is broken when every condition holds.
    pub conditions: Vec<Condition>,
}

impl Rule {
    pub fn is_broken(&self, code_of: impl Fn(FieldId) -> u64) -> bool {
        self.conditions.iter().all(|condition| condition.codes.contains(&code_of(condition.field)))
    }
}
