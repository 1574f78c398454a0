//! Every address means one thing for reads and one for writes.

use std::collections::HashMap;

use super::claim::{Claim, Direction, Location};
use crate::check::bus::reach::{reads_with_zeros, unreachable};
use crate::check::checker::Checker;
use crate::diagnostic::Diagnostic;
use crate::model::{Bus, BusKind, Header, PageId};

impl Checker<'_> {
    pub fn addresses(&mut self) {
        let mut claims = std::mem::take(&mut self.claims);
        claims.sort_by_key(|claim| claim.span);
        for claim in &mut claims {
            let name = claim.register.as_ref();
            if let Some(&id) = name.and_then(|name| self.register_ids.get(&name.snake)) {
                claim.complete(&self.chip.registers[id]);
            }
        }
        if self.is_addressless {
            self.has_one_payload_each_way(&claims);
            return;
        }
        let errors_before = self.errors.len();
        let addressed: Vec<&Claim> =
            claims.iter().filter(|it| it.header == Header::Address).collect();
        let mut owners = Owners::default();
        report_each(&addressed, self.errors, |claim| {
            let locations = claim.locations();
            let overlap = owners.add(claim, &locations);
            let overlap = overlap.map(|(other, address)| overlap_error(claim, other, address));
            unreachable(&self.chip, claim, &locations).or(overlap)
        });
        // The checks below would only repeat an error of the addresses as they are written.
        if self.errors.len() == errors_before {
            for bus in &self.chip.buses {
                stay_distinct_when_cut(bus, &addressed, self.errors);
            }
            self.opcodes_are_distinct(&claims);
            self.zeros_are_no_opcode(&claims);
        }
    }

    fn has_one_payload_each_way(&mut self, claims: &[Claim]) {
        let is_serial = self.chip.buses.iter().any(|bus| bus.kind != BusKind::I2c);
        for (index, claim) in claims.iter().enumerate().skip(1) {
            if claims[..index].iter().any(|other| other.direction == claim.direction) {
                let hint = "describe all that a transfer carries as one register or array";
                self.error(
                    claim.span,
                    "with no addresses, nothing tells two registers apart",
                    hint,
                );
                return;
            }
            if is_serial {
                let message = "with no addresses, every read on SPI or VSB is also a write";
                let hint = "describe one direction, with `access = \"w\"` or `access = \"r\"`";
                self.error(claim.span, message, hint);
                return;
            }
        }
    }

    fn zeros_are_no_opcode(&mut self, claims: &[Claim]) {
        let Some(bus) = self.chip.buses.iter().find(|bus| reads_with_zeros(&self.chip, bus)) else {
            return;
        };
        let label = bus.kind.label();
        let is_zeros = |claim: &&Claim| {
            claim.header.is_opcode()
                && claim.direction == Direction::Write
                && claim.locations()[0].address == 0
        };
        if let Some(claim) = claims.iter().find(is_zeros) {
            let message = format!("this opcode is the zeros that {label} sends to fetch an answer");
            self.error(claim.span, message, "the format cannot describe it; leave the item out");
        }
    }
}

/// A register has a claim for reads and one for writes, but its fault is shown once.
fn report_each<'a>(
    claims: &[&'a Claim],
    errors: &mut Vec<Diagnostic>,
    mut check: impl FnMut(&'a Claim) -> Option<Diagnostic>,
) {
    let mut last_reported = None;
    for claim in claims {
        if let Some(error) = check(claim)
            && last_reported.replace(claim.span) != Some(claim.span)
        {
            errors.push(error);
        }
    }
}

/// `address_bits` leaves out the high bits of an address.
fn stay_distinct_when_cut(bus: &Bus, claims: &[&Claim], errors: &mut Vec<Diagnostic>) {
    let Some(bits) = bus.address_bits else { return };
    let mut owners = Owners::default();
    report_each(claims, errors, |claim| {
        if !claim.is_on(bus.kind) {
            return None;
        }
        let mut locations = claim.locations();
        for location in &mut locations {
            location.address %= 1 << bits.width;
        }
        let (other, address) = owners.add(claim, &locations)?;
        let message = format!(
            "{} sends the address {address:#04X} for both {} and {}",
            bus.kind.label(),
            claim.what,
            other.what
        );
        let hint =
            "only the low bits of an address fit in `address_bits`: correct it or the address";
        let error = Diagnostic::new(claim.span, message, hint);
        Some(error.also(other.span, format!("{} is here", other.what)))
    });
}

/// Who uses each address in each direction.
#[derive(Default)]
struct Owners<'a>(HashMap<(Direction, u32), Vec<Owner<'a>>>);

struct Owner<'a> {
    page: Option<PageId>,
    claim: &'a Claim,
}

impl<'a> Owners<'a> {
    /// Stops at the first address that is taken, and returns its owner with it.
    fn add(&mut self, claim: &'a Claim, locations: &[Location]) -> Option<(&'a Claim, u32)> {
        for &Location { page, address } in locations {
            let others = self.0.entry((claim.direction, address)).or_default();
            for other in others.iter() {
                // An address that is in no page is on every page.
                let same_page = page.is_none() || other.page.is_none() || page == other.page;
                if same_page && !claim.can_share_with(other.claim) {
                    return Some((other.claim, address));
                }
            }
            others.push(Owner { page, claim });
        }
        None
    }
}

fn overlap_error(claim: &Claim, other: &Claim, address: u32) -> Diagnostic {
    let message = format!("{} and {} both use address {address:#04X}", claim.what, other.what);
    let hint = if claim.addresses_per_element > 1 || other.addresses_per_element > 1 {
        "each byte of a wide register takes an address; if one address holds a whole register, \
         set `addressing = \"register\"` under `[device]`"
    } else {
        "compare both with the datasheet: they can share an address only if each has its own \
         `page` or `when`, or if one is read-only and the other write-only"
    };
    Diagnostic::new(claim.span, message, hint).also(other.span, format!("{} is here", other.what))
}
