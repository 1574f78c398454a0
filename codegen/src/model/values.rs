//! Named values. A *code* is the bit pattern that stands for a value.

use super::name::Name;
use super::notes::Notes;

pub type EnumId = usize;

/// The named values of some fields or straps.
#[derive(Clone, Debug, PartialEq)]
pub struct Enum {
    pub name: Name,
    pub notes: Notes,
    /// The width of every field that uses it.
    pub width: u32,
    /// Sorted by first code; never empty.
    pub values: Vec<Value>,
    /// Codes that the datasheet rules out, ascending. No unnamed code can be written.
    pub forbidden: Vec<u64>,
}

impl Enum {
    /// Whether every bit pattern has a name. If not, getters return a `Result`.
    pub fn is_exhaustive(&self) -> bool {
        let named: usize = self.values.iter().map(|value| value.codes.len()).sum();
        named as u128 == 1 << self.width
    }

    pub fn value_of(&self, code: u64) -> Option<&Value> {
        self.values.iter().find(|value| value.codes.contains(&code))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub name: Name,
    pub notes: Notes,
    /// The code that is written, then the others that mean the same, ascending.
    pub codes: Vec<u64>,
}
