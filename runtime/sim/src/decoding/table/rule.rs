//! Combinations of settings that a chip must not be given.

use super::bus::BusKind;
use super::condition::Condition;

/// It is broken when every condition holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub name: String,
    /// The only bus on which it applies.
    pub bus: Option<BusKind>,
    pub conditions: Vec<Condition>,
}

impl Rule {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), bus: None, conditions: Vec::new() }
    }

    pub fn only_on(&mut self, bus: BusKind) -> &mut Self {
        self.bus = Some(bus);
        self
    }

    pub fn when(&mut self, field: &str, codes: &[u64]) -> &mut Self {
        self.conditions.push(Condition::new(field, codes));
        self
    }
}
