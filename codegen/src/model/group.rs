//! Registers that are transferred together.

use super::ids::RegisterId;
use super::name::Name;
use super::notes::Notes;
use super::page::PageId;

/// Registers and packed arrays at consecutive addresses, which always go in one transfer.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub name: Name,
    pub notes: Notes,
    /// In the order of their addresses. All have the same `when`, and none has write rules.
    pub registers: Vec<RegisterId>,
    /// Never a repeated one.
    pub page: Option<PageId>,
    /// The address of the first register.
    pub address: u16,
    /// Data bytes of all registers together.
    pub size: u32,
    /// The crate has `read`.
    pub readable: bool,
    /// The crate has `write` and `write_value`.
    pub writable: bool,
    /// The crate has `modify`, which reads the whole group first.
    pub modifiable: bool,
}
