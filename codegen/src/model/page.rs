//! Pages of registers.

use super::name::Name;
use super::notes::Notes;

pub type PageId = usize;

/// A bank of addresses that must be selected before it is used.
#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    pub name: Name,
    pub notes: Notes,
    pub number: u8,
    /// Identical pages at consecutive numbers; 1 for most.
    pub count: u32,
}

impl Page {
    /// Whether `number` selects this page or one of its copies.
    pub fn has_number(&self, number: u8) -> bool {
        number >= self.number && u32::from(number - self.number) < self.count
    }
}
