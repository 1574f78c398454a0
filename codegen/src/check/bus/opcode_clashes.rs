//! The chip can tell each opcode from the start of every other transfer.

use std::collections::HashMap;

use super::burst_starts::BurstStarts;
use crate::check::checker::Checker;
use crate::check::register::claim::{Claim, Direction, Location};
use crate::diagnostic::Diagnostic;
use crate::model::{Bus, BusKind, Chip, Header};

/// The bytes with which a transfer starts, up to its data.
struct Start<'a> {
    bytes: Vec<u8>,
    claim: &'a Claim,
}

impl Checker<'_> {
    pub fn opcodes_are_distinct(&mut self, claims: &[Claim]) {
        if !claims.iter().any(|claim| claim.header.is_opcode()) {
            return;
        }
        let bursts = BurstStarts::new(self.description, &self.chip, claims);
        for bus in &self.chip.buses {
            let clashes = clashes(&self.chip, bus, claims, &bursts);
            // Another bus would mostly repeat them.
            if !clashes.is_empty() {
                self.errors.extend(clashes);
                return;
            }
        }
    }
}

fn clashes(chip: &Chip, bus: &Bus, claims: &[Claim], bursts: &BurstStarts<'_>) -> Vec<Diagnostic> {
    let mut ordered: Vec<&Claim> = claims.iter().filter(|claim| claim.is_on(bus.kind)).collect();
    ordered.sort_by_key(|claim| !claim.header.is_opcode());
    let mut opcodes: HashMap<u8, Vec<Start<'_>>> = HashMap::new();
    let mut errors = Vec::new();
    let mut last_reported = None;
    for claim in ordered {
        for bytes in starts(chip, bus, claim, bursts.limit(claim)) {
            let start = Start { bytes, claim };
            let others = opcodes.entry(start.bytes[0]).or_default();
            if let Some(other) = others.iter().find(|other| are_confused(bus, &start, other)) {
                // A register has a claim for reads and one for writes, but its fault is shown once.
                if last_reported.replace(claim.span) != Some(claim.span) {
                    errors.push(clash(bus, &start, other));
                }
                break;
            }
            if claim.header.is_opcode() {
                others.push(start);
            }
        }
    }
    errors
}

fn are_confused(bus: &Bus, a: &Start<'_>, b: &Start<'_>) -> bool {
    if !a.bytes.starts_with(&b.bytes) && !b.bytes.starts_with(&a.bytes) {
        return false;
    }
    if a.claim.header != b.claim.header {
        return true;
    }
    // On I2C, data follow the opcode of a write, and none that of a read.
    let have_data = !a.claim.is_command && !b.claim.is_command;
    let differ_in_direction =
        bus.kind == BusKind::I2c && have_data && a.claim.direction != b.claim.direction;
    !differ_in_direction && !a.claim.can_share_with(b.claim)
}

fn clash(bus: &Bus, start: &Start<'_>, other: &Start<'_>) -> Diagnostic {
    let label = bus.kind.label();
    let what = &start.claim.what;
    if start.claim.span == other.claim.span {
        let message = format!("a read and a write of {what} start alike on {label}");
        let hint = "an opcode gets no flag: give the `read_opcode`, or correct `access`";
        return Diagnostic::new(start.claim.span, message, hint);
    }
    let shared = start.bytes.iter().take(other.bytes.len());
    let digits: String = shared.map(|byte| format!("{byte:02X}")).collect();
    let message = format!("{what} and {} both start with 0x{digits} on {label}", other.claim.what);
    let hint = if start.claim.header.is_opcode() {
        "the chip could not tell them apart: compare both opcodes with the datasheet"
    } else {
        "an opcode is sent as it is, and an address with the bus's flags and command byte: \
         compare both with the datasheet"
    };
    Diagnostic::new(start.claim.span, message, hint)
        .also(other.claim.span, format!("{} is here", other.claim.what))
}

/// `burst_limit` is the first address at which no burst starts.
fn starts(chip: &Chip, bus: &Bus, claim: &Claim, burst_limit: u32) -> Vec<Vec<u8>> {
    let mut starts = Vec::new();
    for location in claim.locations() {
        let code = location.address as u16;
        match claim.header {
            Header::Opcode { bytes } => starts.push(big_endian(code, bytes)),
            Header::ValueInOpcode => {
                let values = (0..=u8::MAX).filter(|value| value & !claim.value_bits == 0);
                starts.extend(values.map(|value| vec![code as u8 | value]));
            }
            Header::Address | Header::None => {
                let may_burst = location.address < burst_limit;
                starts.extend(addressed_starts(chip, bus, claim.direction, location, may_burst));
            }
        }
    }
    starts
}

fn addressed_starts(
    chip: &Chip,
    bus: &Bus,
    direction: Direction,
    at: Location,
    may_burst: bool,
) -> Vec<Vec<u8>> {
    let is_read = direction == Direction::Read;
    let flag = if is_read { bus.read_flag } else { bus.write_flag };
    let field = bus.address_field(at.address as u16) | flag;
    let mut fields = vec![big_endian(field, bus.address_bytes)];
    if may_burst && bus.burst_flag != 0 {
        fields.push(big_endian(field | bus.burst_flag, bus.address_bytes));
    }
    let Some(command) = &bus.command_byte else { return fields };
    let pages: Vec<Option<u8>> = match at.page.map(|id| &chip.pages[id]) {
        Some(page) => (0..page.count).map(|copy| Some(page.number + copy as u8)).collect(),
        None => vec![None],
    };
    let mut starts = Vec::new();
    for (strap_bits, _) in bus.addresses(&chip.enums) {
        for &page in &pages {
            let first = command.value(page, is_read) | strap_bits;
            starts.extend(fields.iter().map(|field| [&[first], field.as_slice()].concat()));
        }
    }
    starts
}

fn big_endian(value: u16, bytes: u32) -> Vec<u8> {
    value.to_be_bytes()[2 - bytes as usize..].to_vec()
}
