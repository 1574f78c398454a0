//! Every address can be sent on every bus, and means one thing for reads and one for writes.

use std::collections::HashMap;

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::model::{Access, Addressing, Bus, BusKind, Chip, Command, PageId, Register, Run};
use crate::source::Span;

/// Addresses that an item uses in one direction.
pub struct Claim {
    what: String,
    span: Span,
    runs: Vec<Run>,
    /// Addresses that one element covers.
    extent: u32,
    read: bool,
    /// The same register is read and written here, so the bus must tell the two apart.
    both_ways: bool,
    /// The page controls exist on one bus only.
    bus: Option<BusKind>,
    /// Commands can share an address when their bytes tell them apart.
    value: Option<u8>,
}

impl Claim {
    fn write(what: String, span: Span, page: Option<PageId>, address: u16) -> Self {
        let runs = vec![Run { page, address, count: 1, stride: 1 }];
        Self { what, span, runs, extent: 1, read: false, both_ways: false, bus: None, value: None }
    }

    pub fn page_control(what: &str, bus: BusKind, address: u16, span: Span) -> Self {
        Self { bus: Some(bus), ..Self::write(what.to_owned(), span, None, address) }
    }

    pub fn command(command: &Command, span: Span) -> Self {
        let value = command.value.filter(|_| !command.any_value);
        Self {
            value,
            ..Self::write(format!("`{}`", command.name.snake), span, command.page, command.address)
        }
    }

    pub fn register(
        register: &Register,
        addressing: Addressing,
        span: Span,
    ) -> impl Iterator<Item = Self> {
        let directions = [(false, register.access.writable()), (true, register.access.readable())];
        directions.into_iter().filter(|&(_, allowed)| allowed).map(move |(read, _)| {
            let mut runs = register.runs.clone();
            runs[0].address = register.read_address.filter(|_| read).unwrap_or(runs[0].address);
            let what = format!("`{}`", register.name.snake);
            Self {
                what,
                span,
                runs,
                extent: addressing.span(register.size),
                read,
                both_ways: register.access == Access::ReadWrite && register.read_address.is_none(),
                bus: None,
                value: None,
            }
        })
    }

    pub fn size(&self) -> u64 {
        self.runs.iter().map(|run| u64::from(run.count) * u64::from(self.extent)).sum()
    }

    fn addresses(&self) -> impl Iterator<Item = (Option<PageId>, u32)> {
        self.runs.iter().flat_map(move |run| {
            let starts = (0..run.count).map(|index| u32::from(run.address) + index * run.stride);
            starts.flat_map(move |start| {
                (start..start + self.extent).map(|address| (run.page, address))
            })
        })
    }

    fn tolerates(&self, other: &Self) -> bool {
        let differ = |a: Option<u8>, b: Option<u8>| a.zip(b).is_some_and(|(a, b)| a != b);
        differ(self.value, other.value)
            || differ(self.bus.map(|bus| bus as u8), other.bus.map(|bus| bus as u8))
    }

    fn unreachable_on(&self, chip: &Chip, bus: &Bus) -> Option<Diagnostic> {
        let (label, bits, flags) =
            (bus.kind.label(), bus.address_bytes * 8, bus.read_flag | bus.write_flag);
        let tells_direction = bus.kind == BusKind::I2c
            || bus.two_step_read
            || bus.header(None, 0, true) != bus.header(None, 0, false);
        let is_all_zeros = |page: Option<PageId>, address: u32| {
            let header = bus.header(chip.page_number(page), address as u16, false);
            header.iter().all(|&byte| byte == 0)
        };
        self.addresses().find_map(|(page, address)| {
            let (problem, hint) = if address >> bits != 0 {
                let hint = "correct the address, or set `register_address_width = 16` on the bus";
                (format!("does not fit in the {bits} bits that {label} sends"), hint)
            } else if address & u32::from(flags) != 0 {
                let hint = "give the address without `read_flag` and `write_flag`";
                (format!("overlaps the direction flag of {label}"), hint)
            } else if bus.two_step_read && !self.read && is_all_zeros(page, address) {
                let hint = "set `write_flag` or a `command_byte`, or leave this address out";
                (
                    format!("would be written by the zeros that a two-step read on {label} sends"),
                    hint,
                )
            } else if self.both_ways && !tells_direction {
                let hint = "give the bus a `read_flag`, a `write_flag` or a `command_byte`, or the register a `read_address`";
                (format!("is the same in a read and a write on {label}"), hint)
            } else {
                return None;
            };
            Some(Diagnostic::new(
                self.span,
                format!("address {address:#04X} of {} {problem}", self.what),
                hint,
            ))
        })
    }
}

impl Checker<'_> {
    pub(super) fn addresses_are_distinct(&mut self) {
        let mut claims = std::mem::take(&mut self.claims);
        claims.sort_by_key(|claim| claim.span);
        type Owner<'a> = (Option<PageId>, &'a Claim);
        let mut owners: HashMap<(bool, u32), Vec<Owner<'_>>> = HashMap::new();
        let mut reported = None;
        for claim in &claims {
            let mut buses =
                self.chip.buses.iter().filter(|bus| claim.bus.is_none_or(|only| only == bus.kind));
            let unreachable = buses.find_map(|bus| claim.unreachable_on(&self.chip, bus));
            let overlap = claim.addresses().find_map(|(page, address)| {
                let others = owners.entry((claim.read, address)).or_default();
                let clash = others.iter().find(|(other_page, other)| {
                    (page.is_none() || other_page.is_none() || page == *other_page)
                        && !claim.tolerates(other)
                });
                let found = clash.map(|(_, other)| overlap(claim, other, address));
                others.extend(found.is_none().then_some((page, claim)));
                found
            });
            // A register claims reads and writes apart, but has one fault.
            if let Some(diagnostic) =
                unreachable.or(overlap).filter(|_| reported != Some(claim.span))
            {
                reported = Some(claim.span);
                self.diagnostics.push(diagnostic);
            }
        }
    }
}

fn overlap(claim: &Claim, other: &Claim, address: u32) -> Diagnostic {
    let hint = if claim.extent > 1 || other.extent > 1 {
        "each byte of a wide register takes an address; if one address holds a whole register, set `addressing = \"register\"` under `[device]`"
    } else {
        "move one, put them on different pages, or make one read-only and the other write-only"
    };
    let message = format!("{} and {} both use address {address:#04X}", claim.what, other.what);
    Diagnostic::new(claim.span, message, hint).also(other.span, format!("{} is here", other.what))
}
