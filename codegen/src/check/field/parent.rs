//! What a field needs to know of its register.

use crate::model::{Access, FieldAccess, Name};
use crate::source::Span;

pub struct Parent<'a> {
    pub name: &'a Name,
    pub width: u32,
    pub width_span: Span,
    pub access: Access,
    /// The chip changes the whole register by itself.
    pub is_volatile: bool,
}

impl Parent<'_> {
    /// The access of a field that gives none.
    pub fn inherited_access(&self) -> FieldAccess {
        match self.access {
            Access::ReadWrite => FieldAccess::ReadWrite,
            Access::Read => FieldAccess::Read,
            Access::Write => FieldAccess::Write,
        }
    }

    /// Whether a field with this access keeps what is written to it, until the next write.
    pub fn stores(&self, access: FieldAccess) -> bool {
        self.access.writable() && access == self.inherited_access()
    }

    pub fn is_volatile_with(&self, access: FieldAccess) -> bool {
        self.is_volatile || !self.stores(access)
    }
}
