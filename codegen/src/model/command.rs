//! Commands.

use super::header::Header;
use super::ids::{BufferId, FieldId, RegisterId};
use super::name::Name;
use super::notes::Notes;
use super::page::PageId;
use super::register::Register;

/// A transfer that makes the chip act and stores nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Command {
    pub name: Name,
    pub notes: Notes,
    /// `Address` or `Opcode`.
    pub header: Header,
    pub page: Option<PageId>,
    /// The address or the opcode.
    pub address: u16,
    /// The command is a one-byte read of its address, and has no data of its own.
    pub by_reading: bool,
    /// The command is a write of a register, whose header, page and address it has.
    pub field: Option<ResetField>,
    /// What the caller gives, as a write-only register `NAME_input`. There is then no `value`.
    pub input: Option<Register>,
    /// What the chip answers, as a read-only register `NAME_output`. Only with an opcode. It is
    /// read in a transfer of its own if there is a wait, or if the bus has two-step reads.
    pub output: Option<Register>,
    /// The byte after the address, if there is one.
    pub value: Option<u8>,
    /// The chip takes any byte in place of `value`.
    pub any_value: bool,
    /// Every register goes back to its power-on value.
    pub resets: bool,
    /// The selected page stays selected through the reset. The driver does not count on it.
    pub keeps_page: bool,
    /// The chip ignores the command while it is shut down.
    pub needs_running: bool,
    /// Registers that the command sets to zero.
    pub clears: Vec<RegisterId>,
    /// Buffers that the command empties.
    pub clears_buffers: Vec<BufferId>,
    /// Time that the chip needs afterwards; above 0, the Rust call takes a delay.
    pub wait_us: u32,
}

impl Command {
    /// The data that follow the header and are always the same: `value`, or the reset register.
    pub fn fixed_data(&self) -> Vec<u8> {
        match &self.field {
            Some(field) => field.data.clone(),
            None => self.value.into_iter().collect(),
        }
    }

    /// The bytes that follow the header.
    pub fn data_bytes(&self) -> u32 {
        self.fixed_data().len() as u32 + self.input.as_ref().map_or(0, |input| input.size)
    }

    /// Its input and its output, as far as it has them.
    pub fn payloads(&self) -> impl Iterator<Item = &Register> {
        self.input.iter().chain(&self.output)
    }
}

/// A field that resets the chip. It has `write_as` 0, so that no other write sets it.
#[derive(Clone, Debug, PartialEq)]
pub struct ResetField {
    pub field: FieldId,
    /// The code that resets; never 0.
    pub code: u64,
    /// The whole register as the command sends it, in the order of the wire.
    pub data: Vec<u8>,
}
