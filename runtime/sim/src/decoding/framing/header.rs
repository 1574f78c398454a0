//! The bytes before the data of an access: an opcode, or an address with the bus's framing.

use super::super::map::{Direction, Location};
use super::super::state::ChipState;
use super::super::table::{Bus, CommandByte};
use super::super::violation::{Violation, ViolationKind};

#[derive(Clone, Copy, Debug)]
pub struct Header {
    pub location: Location,
    /// `None` if nothing marks it.
    pub direction: Option<Direction>,
    pub len: usize,
    /// It has the burst flag, or the bus has none.
    pub allows_steps: bool,
}

/// What the parts of a header have said so far. Each part narrows it.
struct Clues {
    location: Location,
    can_be_read: bool,
    can_be_write: bool,
    allows_steps: bool,
}

impl Header {
    /// The length of a header that has an address.
    pub fn addressed_len(bus: &Bus) -> usize {
        usize::from(bus.command_byte.is_some())
            + bus.address_bytes
            + usize::from(bus.control_byte.is_some())
    }

    /// The header at the start of `bytes`. It is `None` if they end inside it.
    pub fn parse(chip: &ChipState, bytes: &[u8]) -> Result<Option<Self>, Violation> {
        let addresses = &chip.map.addresses;
        if addresses.opcode_bytes > 0 {
            let Some(&first) = bytes.first() else {
                return Ok(None);
            };
            let known_len = addresses.opcode_len(first);
            let len = known_len.unwrap_or(addresses.opcode_bytes as u8);
            let has_only_opcodes = addresses.highest.is_none();
            if known_len.is_some() || has_only_opcodes {
                let Some(code) = bytes.get(..len.into()) else {
                    return Ok(None);
                };
                let location = Location::opcode(big_endian(code).into(), len);
                if addresses.is_used(location) {
                    return Ok(Some(Self::of_opcode(chip, location)));
                }
                if has_only_opcodes {
                    let message = format!("there is no opcode {:#04X}", location.address);
                    return Err(Violation::new(ViolationKind::ReservedAddress, message));
                }
            }
        }
        let whole = bytes.get(..Self::addressed_len(&chip.bus));
        whole.map(|bytes| Self::of_address(chip, bytes)).transpose()
    }

    fn of_opcode(chip: &ChipState, location: Location) -> Self {
        let cell = chip.cell(location, Direction::Write);
        if cell.is_some_and(|cell| chip.map.register(cell.element).value_in_opcode) {
            // The one byte is also the data.
            return Self {
                location,
                direction: Some(Direction::Write),
                len: 0,
                allows_steps: true,
            };
        }
        Self { location, direction: None, len: location.opcode_bytes.into(), allows_steps: true }
    }

    fn of_address(chip: &ChipState, bytes: &[u8]) -> Result<Self, Violation> {
        let bus = &chip.bus;
        let location = Location::new(chip.selected_page(), 0);
        let mut clues =
            Clues { location, can_be_read: true, can_be_write: true, allows_steps: true };
        let (before, rest) = bytes.split_at(usize::from(bus.command_byte.is_some()));
        let (address, after) = rest.split_at(bus.address_bytes);
        if let Some(command) = bus.command_byte {
            clues.take_direction_byte(command, before[0] & !bus.strap_mask);
        }
        if let Some(control) = bus.control_byte {
            clues.take_direction_byte(control, after[0]);
        }
        clues.take_address(bus, big_endian(address));

        let direction = match (clues.can_be_read, clues.can_be_write) {
            (true, true) => None,
            (true, false) => Some(Direction::Read),
            (false, true) => Some(Direction::Write),
            (false, false) => {
                let message = format!("{bytes:02X?} starts neither a read nor a write");
                return Err(Violation::framing(message));
            }
        };
        let location = with_high_bits(chip, clues.location, direction);
        Ok(Self { location, direction, len: bytes.len(), allows_steps: clues.allows_steps })
    }
}

impl Clues {
    fn take_direction_byte(&mut self, format: CommandByte, byte: u8) {
        let code = byte & !format.page_mask;
        self.can_be_read &= code == format.read;
        self.can_be_write &= code == format.write;
        if format.page_mask != 0 {
            let page = (byte & format.page_mask) >> format.page_mask.trailing_zeros();
            self.location.page = Some(page);
        }
    }

    fn take_address(&mut self, bus: &Bus, field: u16) {
        let flags = field & (bus.read_flag | bus.write_flag);
        self.can_be_read &= flags == bus.read_flag;
        self.can_be_write &= flags == bus.write_flag;
        self.allows_steps = field & bus.burst_flag == bus.burst_flag;
        let unflagged = usize::from(field & !flags & !bus.burst_flag);
        self.location.address = unflagged;
        if let Some(bits) = bus.address_bits {
            self.location.address = (unflagged >> bits.lsb) % (1 << bits.width);
            let has_stray_bits = self.location.address << bits.lsb != unflagged;
            self.can_be_read &= !has_stray_bits;
            self.can_be_write &= !has_stray_bits;
        }
    }
}

/// The register address of which a bus with `address_bits` sends only the low bits.
fn with_high_bits(chip: &ChipState, low: Location, direction: Option<Direction>) -> Location {
    let Some(bits) = chip.bus.address_bits else {
        return low;
    };
    let addresses = &chip.map.addresses;
    let page_controls = chip.bus.page_register.max(chip.bus.unlock.map(|unlock| unlock.register));
    let highest = addresses.highest.max(page_controls.map(usize::from)).unwrap_or(0);
    let mut best = low;
    for high in (0..=highest).step_by(1 << bits.width) {
        let location = low.with_address(high | low.address);
        let is_readable = !addresses.targets(location, Direction::Read).is_empty();
        let fits = match direction {
            Some(Direction::Read) => is_readable,
            Some(Direction::Write) => chip.write_len(location).is_some(),
            None => is_readable || chip.write_len(location).is_some(),
        };
        if fits {
            return location;
        }
        if !addresses.is_used(best) && !chip.is_page_control(best) {
            best = location;
        }
    }
    best
}

fn big_endian(bytes: &[u8]) -> u16 {
    bytes.iter().fold(0, |number, &byte| (number << 8) | u16::from(byte))
}
