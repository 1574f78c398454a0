//! How one bus of a chip frames a transfer.

use crate::place::Place;

/// A command byte and a register address of two bytes.
pub const MAX_HEADER_LEN: usize = 3;

#[derive(Clone, Copy)]
pub struct Protocol {
    /// The most data bytes for one chip in one transfer, unless the user sets a lower limit.
    pub max_data_len: usize,
    pub command_byte: Option<CommandByte>,
    /// The register address has two bytes.
    pub wide_address: bool,
    pub read_flag: u16,
    pub write_flag: u16,
    pub page_register: Option<u16>,
    pub unlock: Option<Unlock>,
    /// A read is two transfers: the header, then the data.
    pub two_step_read: bool,
    /// The chip acts on whatever its shift register holds when a transfer ends. So the bytes of a
    /// transfer that was cut short can land in any register.
    pub shift_register: bool,
}

/// A byte before the register address that gives the direction, and perhaps the page.
#[derive(Clone, Copy)]
pub struct CommandByte {
    pub write: u8,
    pub read: u8,
    /// `None` when the byte carries no page.
    pub page_shift: Option<u8>,
    /// The page that is sent with an address that is in no page.
    pub unpaged_page: u8,
}

/// The write that allows one page change.
#[derive(Clone, Copy)]
pub struct Unlock {
    pub register: u16,
    pub key: u8,
}

impl Protocol {
    pub const PLAIN: Self = Self {
        max_data_len: 1,
        command_byte: None,
        wide_address: false,
        read_flag: 0,
        write_flag: 0,
        page_register: None,
        unlock: None,
        two_step_read: false,
        shift_register: false,
    };

    pub const fn header_len(self) -> usize {
        1 + self.command_byte.is_some() as usize + self.wide_address as usize
    }
}

/// What comes before the data of a transfer.
#[derive(Clone, Copy)]
pub struct Header {
    pub protocol: Protocol,
    pub place: Place,
    pub is_read: bool,
}

impl Header {
    /// Calls `push` with each byte.
    #[inline(always)]
    pub fn encode(self, mut push: impl FnMut(u8)) {
        let protocol = self.protocol;
        if let Some(command) = protocol.command_byte {
            let mut byte = if self.is_read { command.read } else { command.write };
            if let Some(shift) = command.page_shift {
                byte |= self.place.page().number().unwrap_or(command.unpaged_page) << shift;
            }
            push(byte);
        }
        let flag = if self.is_read { protocol.read_flag } else { protocol.write_flag };
        let [high, low] = (self.place.address() | flag).to_be_bytes();
        if protocol.wide_address {
            push(high);
        }
        push(low);
    }
}
