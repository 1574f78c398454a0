//! Every address can be sent on every bus, and means one thing for reads and one for writes.

use std::collections::HashMap;

use super::checker::Checker;
use super::claim::{Claim, Direction, Location};
use crate::diagnostic::Diagnostic;
use crate::model::{Bus, BusKind, Chip, PageId};

impl Checker<'_> {
    pub(super) fn addresses(&mut self) {
        let mut claims = std::mem::take(&mut self.claims);
        claims.sort_by_key(|claim| claim.span);
        let mut owners = Owners::default();
        let mut last_reported = None;
        for claim in &claims {
            let locations = claim.locations();
            let unreachable = unreachable(&self.chip, claim, &locations);
            let overlap = owners.add(claim, &locations);
            // A register has a claim for reads and one for writes, but its fault is shown once.
            if let Some(error) = unreachable.or(overlap)
                && last_reported != Some(claim.span)
            {
                last_reported = Some(claim.span);
                self.errors.push(error);
            }
        }
    }
}

/// Who uses each address in each direction.
#[derive(Default)]
struct Owners<'a>(HashMap<(Direction, u32), Vec<Owner<'a>>>);

struct Owner<'a> {
    page: Option<PageId>,
    claim: &'a Claim,
}

impl<'a> Owners<'a> {
    /// Stops at the first address that is taken, and returns the error for it.
    fn add(&mut self, claim: &'a Claim, locations: &[Location]) -> Option<Diagnostic> {
        for &Location { page, address } in locations {
            let others = self.0.entry((claim.direction, address)).or_default();
            for other in others.iter() {
                // An address that is in no page is on every page.
                let same_page = page.is_none() || other.page.is_none() || page == other.page;
                if same_page && !claim.can_share_with(other.claim) {
                    return Some(overlap(claim, other.claim, address));
                }
            }
            others.push(Owner { page, claim });
        }
        None
    }
}

fn overlap(claim: &Claim, other: &Claim, address: u32) -> Diagnostic {
    let message = format!("{} and {} both use address {address:#04X}", claim.what, other.what);
    let hint = if claim.addresses_per_element > 1 || other.addresses_per_element > 1 {
        "each byte of a wide register takes an address; if one address holds a whole register, \
         set `addressing = \"register\"` under `[device]`"
    } else {
        "compare both with the datasheet: they can share an address only if each has its own \
         `page`, or if one is read-only and the other write-only"
    };
    Diagnostic::new(claim.span, message, hint).also(other.span, format!("{} is here", other.what))
}

/// Why a bus cannot carry an address.
struct Obstacle {
    /// Completes "address 0x12 of `name` ...".
    problem: String,
    hint: String,
}

fn unreachable(chip: &Chip, claim: &Claim, locations: &[Location]) -> Option<Diagnostic> {
    for bus in &chip.buses {
        if claim.bus.is_some_and(|only| only != bus.kind) {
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
    if location.address >> bits != 0 {
        let hint = "correct the address or the `count`; set `register_address_width = 16` only if \
                    the chip takes two address bytes in every transfer";
        return Some(Obstacle {
            problem: format!("does not fit in the {bits} bits that {} sends", bus.kind.label()),
            hint: hint.to_owned(),
        });
    }
    if location.address & flags(bus) != 0 {
        return Some(Obstacle {
            problem: format!("overlaps the direction flag of {}", bus.kind.label()),
            hint: flag_hint(chip, bus, claim, location.address),
        });
    }
    let is_written = claim.direction == Direction::Write;
    if bus.two_step_read && is_written && write_starts_with_zeros(chip, bus, location) {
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
            "{} uses the same address, so changing it would reach another register there; the \
             format cannot yet give each bus its own address, so describe each bus in its own file",
            other.kind.label()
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
        || bus.command_byte.as_ref().is_some_and(|command| command.read != command.write)
}

/// Whether all that comes before the data of a write is zeros.
fn write_starts_with_zeros(chip: &Chip, bus: &Bus, location: Location) -> bool {
    if location.address != 0 || bus.write_flag != 0 {
        return false;
    }
    let Some(command) = &bus.command_byte else {
        return true;
    };
    let page = chip.page_number(location.page).unwrap_or(command.unpaged_page);
    command.write == 0 && page << command.page_lsb == 0
}
