//! Every address can be sent on every bus.

use crate::check::register::claim::{Claim, Direction, Location};
use crate::diagnostic::Diagnostic;
use crate::model::{Bus, BusKind, Chip, CommandByte};

/// Why a bus cannot carry an address.
struct Obstacle {
    /// Completes "address 0x12 of `name` ...".
    problem: String,
    hint: String,
}

pub fn unreachable(chip: &Chip, claim: &Claim, locations: &[Location]) -> Option<Diagnostic> {
    for bus in &chip.buses {
        if !claim.is_on(bus.kind) {
            continue;
        }
        for &location in locations {
            if let Some(Obstacle { problem, hint }) = obstacle(chip, bus, claim, location) {
                let address = location.address;
                let message = format!("address {address:#04X} of {} {problem}", claim.what);
                return Some(Diagnostic::new(claim.span, message, hint));
            }
        }
    }
    None
}

fn obstacle(chip: &Chip, bus: &Bus, claim: &Claim, location: Location) -> Option<Obstacle> {
    let bits = bus.address_bytes * 8;
    // With `address_bits`, an address is cut to fit, and so cannot reach a flag.
    let is_sent_whole = bus.address_bits.is_none();
    let most_bits = if is_sent_whole { bits } else { u16::BITS };
    if location.address >> most_bits != 0 {
        let hint = "correct the address or the `count`; set `register_address_width = 16` only if \
                    the chip takes two address bytes in every transfer";
        return Some(Obstacle {
            problem: format!("does not fit in the {bits} bits that {} sends", bus.kind.label()),
            hint: hint.to_owned(),
        });
    }
    if let Some(last) = chip.last_address
        && location.address > last.into()
    {
        return Some(Obstacle {
            problem: "is past `last_address`".to_owned(),
            hint: "correct one of them; the format cannot describe a burst that wraps earlier"
                .to_owned(),
        });
    }
    if is_sent_whole && location.address & u32::from(bus.burst_flag) != 0 {
        return Some(Obstacle {
            problem: format!("overlaps the burst flag of {}", bus.kind.label()),
            hint: "give the address without the flag; otherwise the flag is wrong".to_owned(),
        });
    }
    if is_sent_whole && location.address & flags(bus) != 0 {
        return Some(Obstacle {
            problem: format!("overlaps the direction flag of {}", bus.kind.label()),
            hint: flag_hint(chip, bus, claim, location.address),
        });
    }
    let is_written = claim.direction == Direction::Write;
    if is_written && write_starts_with_zeros(chip, bus, location) && reads_with_zeros(chip, bus) {
        let label = bus.kind.label();
        let hint = "if the datasheet marks a write with a bit or a byte, give it as `write_flag` \
                    or `command_byte`; otherwise the format cannot describe this address";
        return Some(Obstacle {
            problem: format!("would be written by the zeros that a two-step read on {label} sends"),
            hint: hint.to_owned(),
        });
    }
    if claim.both_ways && !tells_direction(bus) {
        let hint = "say how the datasheet tells them apart: with `read_flag`, `write_flag` or \
                    `command_byte` on the bus, or with a `read_address` on the register";
        return Some(Obstacle {
            problem: format!("is the same in a read and a write on {}", bus.kind.label()),
            hint: hint.to_owned(),
        });
    }
    None
}

fn flags(bus: &Bus) -> u32 {
    u32::from(bus.read_flag | bus.write_flag)
}

/// Taking the flag out of an address is right only if no other bus needs those bits.
fn flag_hint(chip: &Chip, bus: &Bus, claim: &Claim, address: u32) -> String {
    let is_shared = claim.bus.is_none();
    let other_bus = chip.buses.iter().find(|other| flags(other) != flags(bus));
    if is_shared && let Some(other) = other_bus {
        return format!(
            "{} uses the same address, so changing it would reach another register there; if {} \
             sends only the low bits of the address beside its flag, give them as `address_bits`",
            other.kind.label(),
            bus.kind.label()
        );
    }
    let bare = address & !flags(bus);
    let read = bare | u32::from(bus.read_flag);
    let write = bare | u32::from(bus.write_flag);
    format!(
        "if the datasheet reads it as {read:#04X} and writes it as {write:#04X}, its address is \
         {bare:#04X}; otherwise the flag is wrong"
    )
}

fn tells_direction(bus: &Bus) -> bool {
    bus.kind == BusKind::I2c
        || bus.two_step_read
        || bus.read_flag != bus.write_flag
        || bus.command_byte.iter().chain(&bus.control_byte).any(|byte| byte.read != byte.write)
}

/// Whether the driver fetches some answer with a transfer that is all zeros.
pub fn reads_with_zeros(chip: &Chip, bus: &Bus) -> bool {
    let answers_late = chip.commands.iter().any(|it| it.output.is_some() && it.wait_us > 0);
    bus.kind != BusKind::I2c && (bus.two_step_read || answers_late)
}

/// Whether all that comes before the data of a write is zeros.
fn write_starts_with_zeros(chip: &Chip, bus: &Bus, location: Location) -> bool {
    let page = chip.page_number(location.page);
    let is_zero = |byte: &CommandByte| {
        byte.write == 0 && page.unwrap_or(byte.unpaged_page) << byte.page_lsb == 0
    };
    bus.address_field(location.address as u16) | bus.write_flag == 0
        && bus.command_byte.iter().chain(&bus.control_byte).all(is_zero)
}
