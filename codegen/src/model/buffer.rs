//! Buffers and FIFOs.

use super::header::Header;
use super::name::Name;
use super::notes::Notes;
use super::page::PageId;
use crate::description::Access;

/// Bytes of any length that go in one transfer, with no address step and no burst flag.
#[derive(Clone, Debug, PartialEq)]
pub struct Buffer {
    pub name: Name,
    pub notes: Notes,
    /// `Address` or `Opcode`.
    pub header: Header,
    /// Never a repeated one.
    pub page: Option<PageId>,
    /// The address or opcode of the first buffer.
    pub address: u16,
    /// Where the first is read, if that is not where it is written.
    pub read_address: Option<u16>,
    pub access: Access,
    /// The most that one transfer carries.
    pub max_bytes: u32,
    /// That many buffers at consecutive addresses or opcodes; the Rust call then takes an index.
    pub count: Option<u32>,
}
