//! How long a transfer may be.

use super::planes::PlaneLayout;
use crate::model::{Addressing, Bus, Chip};

/// The most bytes in a transfer, header included. The DMA of an nRF52832 takes no more.
pub const LONGEST_TRANSFER: u32 = 255;

/// The bytes before the data of a write, without the I2C address byte.
pub fn header_bytes(bus: &Bus) -> u32 {
    u32::from(bus.command_byte.is_some()) + bus.address_bytes
}

pub(super) fn widest_register(chip: &Chip) -> u32 {
    chip.registers.iter().map(|register| register.size).max().unwrap_or(1)
}

/// The most bytes that one address holds. A transfer cannot be cut inside them.
fn widest_unit(chip: &Chip) -> u32 {
    match chip.addressing {
        Addressing::Byte => 1,
        Addressing::Register => widest_register(chip),
    }
}

/// The most data bytes that any one access has at consecutive addresses.
pub(super) fn longest_burst<'a>(chip: &Chip, planes: impl Iterator<Item = &'a PlaneLayout>) -> u32 {
    if !chip.burst_reads && !chip.burst_writes {
        return widest_unit(chip);
    }
    let mut longest = widest_register(chip);
    for register in &chip.registers {
        let packed_stride = chip.addresses_per_element(register);
        for run in register.runs.iter().filter(|run| run.stride == packed_stride) {
            longest = longest.max(run.count * register.size);
        }
    }
    for plane in planes {
        longest = longest.max(plane.longest_block_units() * plane.unit_bytes);
    }
    longest
}

pub(super) fn max_data_bytes(chip: &Chip, bus: &Bus, longest_burst: u32) -> u32 {
    let room = LONGEST_TRANSFER - header_bytes(bus);
    longest_burst.min(room).max(widest_unit(chip))
}
