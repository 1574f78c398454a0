//! Conditions on the value of a field.

/// Holds while a field has one of some codes.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    /// As `register.field`.
    pub field: String,
    pub codes: Vec<u64>,
}

impl Condition {
    pub fn new(field: &str, codes: &[u64]) -> Self {
        Self { field: field.to_owned(), codes: codes.to_vec() }
    }
}
