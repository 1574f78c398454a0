//! The version that a changed crate needs, by Cargo's rules.

use serde::Serialize;

use super::change::Class;
use crate::model::Chip;

#[derive(Debug, Serialize)]
pub struct Bump {
    #[serde(rename = "crate")]
    pub name: String,
    /// `major`, `minor` or `patch`, in Cargo's sense: 0.1.0 to 0.2.0 is major.
    pub bump: &'static str,
    pub old: String,
    pub needed: String,
    /// What the new description says.
    pub new: String,
    pub covered: bool,
}

impl Bump {
    pub fn new(old: &Chip, new: &Chip, worst: Class) -> Self {
        let (bump, step) = match worst {
            // `cargo update` must not put other bytes on anyone's bus.
            Class::Breaking | Class::Behaviour => ("major", 0),
            Class::Additive => ("minor", 1),
            Class::Docs => ("patch", 2),
        };
        let mut needed = numbers(&old.version);
        // To Cargo, the first number that is not 0 is the major one.
        let zeros = needed.iter().take_while(|&&number| number == 0).count();
        let at = (zeros + step).min(2);
        needed[at] += 1;
        needed[at + 1..].fill(0);
        Self {
            name: new.crate_name.clone(),
            bump,
            old: old.version.clone(),
            needed: needed.map(|number| number.to_string()).join("."),
            new: new.version.clone(),
            covered: numbers(&new.version) >= needed,
        }
    }
}

/// A model's version is three plain numbers.
fn numbers(version: &str) -> [u64; 3] {
    let mut numbers = version.split('.').map(|number| number.parse().unwrap_or(0));
    [(); 3].map(|()| numbers.next().unwrap_or(0))
}
