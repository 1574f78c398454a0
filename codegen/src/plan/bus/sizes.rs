//! How long a transfer may be.

use super::Framings;
use crate::model::{Addressing, Chip, Header, Register};
use crate::plan::runs::array_runs;

/// The most bytes in a transfer, header included. The DMA of an nRF52832 takes no more.
pub const LONGEST_TRANSFER: u32 = 255;

/// The sizes of the transfers to one chip on one bus. They do not depend on its other buses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sizes {
    /// The most data bytes in a transfer to an address, unless the user sets a lower limit.
    pub max_data_bytes: u32,
    /// The least room for data that such a transfer needs.
    pub least_data_bytes: u32,
    /// The data bytes that a read gives up for the bytes that it skips.
    pub skipped_room: u32,
    /// The lowest transfer limit that the driver accepts.
    pub least_limit: u32,
    /// Holds the longest transfer.
    pub buffer_bytes: u32,
    /// Holds any transfer with one byte of data.
    pub short_buffer_bytes: u32,
}

impl Sizes {
    pub(super) fn of(chip: &Chip, framings: &Framings, longest_burst: u32) -> Self {
        let framing = framings.addressed();
        let skipped_room = framing.skipped_bytes().next_multiple_of(framing.word_bytes());
        let least_data_bytes = uncut_data_bytes(chip, framing.word_bytes()) + skipped_room;

        let mut room = LONGEST_TRANSFER;
        while framing.room(room) > LONGEST_TRANSFER {
            room -= 1;
        }
        room -= room % framing.word_bytes();
        let max_data_bytes = (longest_burst + skipped_room).min(room).max(least_data_bytes);

        let with_opcode = longest_opcode_transfer(chip, framings);
        let short = chip.headers().into_iter().map(|header| framings.of(header).room(1)).max();
        Self {
            max_data_bytes,
            least_data_bytes,
            skipped_room,
            least_limit: framing.room(least_data_bytes).max(with_opcode),
            // The runtime counts on one byte besides the data, even with no address.
            buffer_bytes: framing.room(max_data_bytes).max(max_data_bytes + 1).max(with_opcode),
            short_buffer_bytes: framing.room(1).max(short.unwrap_or(0)),
        }
    }
}

fn widest_register(chip: &Chip) -> u32 {
    let at_addresses = chip.registers.iter().filter(|register| !register.header.is_opcode());
    at_addresses.map(|register| register.size).max().unwrap_or(1)
}

/// The most data bytes at an address that cannot be cut.
fn uncut_data_bytes(chip: &Chip, word_bytes: u32) -> u32 {
    let mut least = match chip.addressing {
        Addressing::Byte => word_bytes,
        Addressing::Register => widest_register(chip),
    };
    if chip.is_addressless() {
        least = chip.registers.iter().map(|it| it.count() * it.size).max().unwrap_or(least);
    }
    if chip.burst_writes || chip.addressing == Addressing::Register {
        // The chip would act on the first half of a command that is cut.
        for command in chip.commands.iter().filter(|command| command.header == Header::Address) {
            least = least.max(command.data_bytes());
        }
    }
    least
}

/// The longest transfer of a register or a command that has an opcode. None of them can be cut.
fn longest_opcode_transfer(chip: &Chip, framings: &Framings) -> u32 {
    let mut longest = 0;
    for register in chip.registers.iter().filter(|register| register.header.is_opcode()) {
        longest = longest.max(framings.of(register.header).room(register.size));
    }
    for command in chip.commands.iter().filter(|command| command.header.is_opcode()) {
        let framing = framings.of(command.header);
        let received = command.output.as_ref().map_or(0, |output| output.size);
        if command.wait_us > 0 {
            longest = longest.max(framing.room(command.data_bytes()));
            longest = longest.max(framings.of(Header::None).room(received));
        } else {
            longest = longest.max(framing.room(command.data_bytes() + received));
        }
    }
    longest
}

/// The most data bytes that a register or an array has at consecutive addresses.
pub fn longest_burst(chip: &Chip) -> u32 {
    let arrays = chip.registers.iter().filter(|register| register.is_array);
    arrays.map(|array| longest_run(chip, array)).fold(widest_register(chip), u32::max)
}

fn longest_run(chip: &Chip, array: &Register) -> u32 {
    let packed_stride = chip.addresses_per_element(array);
    let mut longest = 0;
    let mut elements = 0;
    for entry in array_runs(chip, array) {
        if entry.run.stride == packed_stride {
            elements += entry.run.count;
            longest = longest.max(elements * array.size);
        }
        elements = if entry.holes_after > 0 { elements + entry.holes_after } else { 0 };
    }
    longest
}
