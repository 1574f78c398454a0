//! How long a transfer may be.

use super::planes::PlaneLayout;
use crate::model::{Addressing, Bus, Chip, Header, Register};

/// The most bytes in a transfer, header included. The DMA of an nRF52832 takes no more.
pub const LONGEST_TRANSFER: u32 = 255;

/// The bytes before the data of a write to an address, without the I2C address byte.
pub fn header_bytes(bus: &Bus) -> u32 {
    u32::from(bus.command_byte.is_some())
        + bus.address_bytes
        + u32::from(bus.control_byte.is_some())
}

/// The bytes of a transfer that carries `data_bytes`, with a checksum whichever way they go.
pub fn transfer_bytes(bus: &Bus, header: Header, data_bytes: u32) -> u32 {
    let before_data = match header {
        Header::Address => header_bytes(bus),
        Header::Opcode { bytes } => bytes,
        Header::ValueInOpcode | Header::None => 0,
    };
    before_data + data_bytes + checksum_bytes(bus, data_bytes)
}

/// The checksums that go with `data_bytes`.
pub fn checksum_bytes(bus: &Bus, data_bytes: u32) -> u32 {
    match bus.checksum.map(|checksum| checksum.word_bytes) {
        None => 0,
        Some(None) => 1,
        Some(Some(word_bytes)) => data_bytes.div_ceil(word_bytes),
    }
}

/// A transfer on `bus` carries a multiple of this many data bytes.
fn word_bytes(bus: &Bus) -> u32 {
    bus.checksum.and_then(|checksum| checksum.word_bytes).unwrap_or(1)
}

/// The data bytes that a read gives up for its dummy bytes.
pub fn dummy_room(bus: &Bus) -> u32 {
    bus.dummy_bytes.next_multiple_of(word_bytes(bus))
}

pub(super) fn widest_register(chip: &Chip) -> u32 {
    let at_addresses = chip.registers.iter().filter(|register| !register.header.is_opcode());
    at_addresses.map(|register| register.size).max().unwrap_or(1)
}

/// The least room for data that a transfer to an address needs on `bus`.
pub fn least_data_bytes(chip: &Chip, bus: &Bus) -> u32 {
    let mut least = match chip.addressing {
        Addressing::Byte => word_bytes(bus),
        Addressing::Register => widest_register(chip),
    };
    if chip.is_addressless() {
        least = chip.registers.iter().map(all_bytes).max().unwrap_or(least);
    }
    if chip.burst_writes || chip.addressing == Addressing::Register {
        // The chip would act on the first half of a command that is cut.
        for command in chip.commands.iter().filter(|command| command.header == Header::Address) {
            let input_bytes = command.input.as_ref().map_or(0, |input| input.size);
            least = least.max(input_bytes + command.fixed_data().len() as u32);
        }
    }
    least + dummy_room(bus)
}

fn all_bytes(register: &Register) -> u32 {
    register.count() * register.size
}

/// The longest transfer of a register or a command that has an opcode. None of them can be cut.
pub fn longest_opcode_transfer(chip: &Chip, bus: &Bus) -> u32 {
    let mut longest = 0;
    for register in chip.registers.iter().filter(|register| register.header.is_opcode()) {
        longest = longest.max(transfer_bytes(bus, register.header, register.size));
    }
    for command in chip.commands.iter().filter(|command| command.header.is_opcode()) {
        let size = |payload: &Option<Register>| payload.as_ref().map_or(0, |it| it.size);
        let sent = command.fixed_data().len() as u32 + size(&command.input);
        let received = size(&command.output);
        if command.wait_us > 0 {
            longest = longest.max(transfer_bytes(bus, command.header, sent));
            longest = longest.max(transfer_bytes(bus, Header::None, received));
        } else {
            longest = longest.max(transfer_bytes(bus, command.header, sent + received));
        }
    }
    longest
}

/// The most data bytes that any one access has at consecutive addresses.
pub(super) fn longest_burst<'a>(chip: &Chip, planes: impl Iterator<Item = &'a PlaneLayout>) -> u32 {
    if !chip.burst_reads && !chip.burst_writes {
        return 1;
    }
    let mut longest = widest_register(chip);
    for register in chip.registers.iter().filter(|register| register.is_array) {
        let packed_stride = chip.addresses_per_element(register);
        let mut elements = 0;
        for entry in super::runs::array_runs(chip, register) {
            if entry.run.stride == packed_stride {
                elements += entry.run.count;
                longest = longest.max(elements * register.size);
            }
            elements = if entry.holes_after > 0 { elements + entry.holes_after } else { 0 };
        }
    }
    for plane in planes {
        longest = longest.max(plane.longest_block_units() * plane.unit_bytes);
    }
    longest
}

pub(super) fn max_data_bytes(chip: &Chip, bus: &Bus, longest_burst: u32) -> u32 {
    let mut room = LONGEST_TRANSFER - header_bytes(bus);
    while transfer_bytes(bus, Header::Address, room) > LONGEST_TRANSFER {
        room -= 1;
    }
    room -= room % word_bytes(bus);
    (longest_burst + dummy_room(bus)).min(room).max(least_data_bytes(chip, bus))
}
