//! Conditions on the value of a field.

use super::ids::FieldId;

/// It holds when the field has one of the codes.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub field: FieldId,
    /// Ascending.
    pub codes: Vec<u64>,
}

/// A condition on another field of the same register.
#[derive(Clone, Debug, PartialEq)]
pub struct Selector {
    /// The index of the selecting field in its register. That field has no condition itself.
    pub field: usize,
    /// Ascending.
    pub codes: Vec<u64>,
    /// What the setter of the selected field writes to the selecting one.
    pub written_code: u64,
}
