//! The indices by which items refer to each other.

pub type BufferId = usize;
pub type CommandId = usize;
pub type RegisterId = usize;

/// A field, by the index of its register and its index within that register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FieldId {
    pub register: RegisterId,
    pub field: usize,
}
