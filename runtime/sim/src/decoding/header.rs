//! The bytes before the data of an access.

use super::map::{Direction, Location};
use super::table::Bus;
use super::violation::Violation;

#[derive(Clone, Copy, Debug)]
pub struct Header {
    pub location: Location,
    /// `None` on a bus that does not mark it.
    pub direction: Option<Direction>,
}

/// What the parts of a header have said so far. Each part narrows it.
struct Clues {
    location: Location,
    can_be_read: bool,
    can_be_write: bool,
}

impl Header {
    pub fn len(bus: &Bus) -> usize {
        usize::from(bus.command_byte.is_some()) + bus.address_bytes
    }

    /// `bytes` starts with a whole header.
    pub fn parse(bus: &Bus, selected_page: Option<u8>, bytes: &[u8]) -> Result<Self, Violation> {
        let bytes = &bytes[..Self::len(bus)];
        let location = Location { page: selected_page, address: 0 };
        let mut clues = Clues { location, can_be_read: true, can_be_write: true };
        let rest = clues.take_command_byte(bus, bytes);
        let rest = clues.take_address(bus, rest);
        debug_assert!(rest.is_empty(), "`len` counts each part that is taken");

        let direction = match (clues.can_be_read, clues.can_be_write) {
            (true, true) => None,
            (true, false) => Some(Direction::Read),
            (false, true) => Some(Direction::Write),
            (false, false) => {
                let message = format!("{bytes:02X?} starts neither a read nor a write");
                return Err(Violation::framing(message));
            }
        };
        Ok(Self { location: clues.location, direction })
    }
}

/// Each method takes one part from the front of `bytes`, and returns the rest.
impl Clues {
    fn take_command_byte<'a>(&mut self, bus: &Bus, bytes: &'a [u8]) -> &'a [u8] {
        let Some(command) = bus.command_byte else {
            return bytes;
        };
        let opcode = bytes[0] & !command.page_mask;
        self.can_be_read &= opcode == command.read;
        self.can_be_write &= opcode == command.write;
        if command.page_mask != 0 {
            let page = (bytes[0] & command.page_mask) >> command.page_mask.trailing_zeros();
            self.location.page = Some(page);
        }
        &bytes[1..]
    }

    fn take_address<'a>(&mut self, bus: &Bus, bytes: &'a [u8]) -> &'a [u8] {
        let (address_bytes, rest) = bytes.split_at(bus.address_bytes);
        let mut address = 0_u16;
        for &byte in address_bytes {
            address = (address << 8) | u16::from(byte);
        }
        let flags = address & (bus.read_flag | bus.write_flag);
        self.can_be_read &= flags == bus.read_flag;
        self.can_be_write &= flags == bus.write_flag;
        self.location.address = usize::from(address & !flags);
        rest
    }
}
