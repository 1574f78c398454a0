//! Numbers that span registers.

use super::ids::FieldId;
use super::name::Name;
use super::notes::Notes;
use super::scale::Scale;

/// One number whose bits are spread over several registers.
#[derive(Clone, Debug, PartialEq)]
pub struct Split {
    pub name: Name,
    pub notes: Notes,
    /// Most significant first.
    pub parts: Vec<FieldId>,
    pub width: u32,
    pub signed: bool,
    /// The quantity that the number stands for. Only a readable split has one.
    pub scale: Option<Scale>,
    /// The least significant part is read and written first.
    pub low_first: bool,
    /// The crate has `read_<name>`.
    pub readable: bool,
    /// The crate has `write_<name>`.
    pub writable: bool,
}
