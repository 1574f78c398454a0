//! Commands.

use super::name::Name;
use super::notes::Notes;
use super::page::PageId;
use super::register::RegisterId;

pub type CommandId = usize;

/// A write that makes the chip act and stores nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Command {
    pub name: Name,
    pub notes: Notes,
    pub page: Option<PageId>,
    pub address: u16,
    /// The byte after the address, if there is one.
    pub value: Option<u8>,
    /// The chip takes any byte in place of `value`.
    pub any_value: bool,
    /// Every register goes back to its power-on value.
    pub resets: bool,
    /// The chip ignores the command while it is shut down.
    pub needs_running: bool,
    /// Registers that the command sets to zero.
    pub clears: Vec<RegisterId>,
    /// Time that the chip needs afterwards; above 0, the Rust call takes a delay.
    pub wait_us: u32,
}
