//! The table that compares the chips.

use std::collections::BTreeSet;

use serde::Serialize;

use super::catalog::Entry;
use super::remarks;
use crate::model::{Bus, BusKind, Chip, DotMap, Matrix};
use crate::wording;
use crate::wording::text::{self, Severity, plural};

#[derive(Serialize)]
pub struct Index<'a> {
    pub chips: Vec<Row<'a>>,
}

#[derive(Serialize)]
pub struct Row<'a> {
    pub crate_name: &'a str,
    name: &'a str,
    doc: Option<&'a str>,
    columns: Vec<Column>,
    badges: Vec<Badge>,
}

#[derive(Serialize)]
struct Column {
    heading: &'static str,
    lines: Vec<String>,
}

#[derive(Serialize)]
struct Badge {
    severity: Severity,
    tally: String,
}

pub fn row<'a>(chip: &'a Chip, entries: &[Entry<'_>]) -> Row<'a> {
    let matrix = chip.matrix.as_ref();
    let columns = vec![
        Column { heading: "Buses", lines: buses(chip) },
        Column { heading: "Map", lines: map(chip) },
        Column { heading: "Matrix", lines: matrix.map(|it| dots(chip, it)).unwrap_or_default() },
        Column { heading: "Controls", lines: matrix.map(controls).unwrap_or_default() },
    ];
    let mut badges = Vec::new();
    for remarks in remarks::groups(entries) {
        badges.push(Badge { severity: remarks.severity, tally: remarks.tally });
    }
    let doc = chip.notes.doc.as_deref();
    Row { crate_name: &chip.crate_name, name: &chip.name, doc, columns, badges }
}

fn buses(chip: &Chip) -> Vec<String> {
    let mut lines = Vec::new();
    for bus in &chip.buses {
        match bus.max_clock_hz {
            Some(clock) => lines.push(format!("{}, {}", bus.kind.label(), text::frequency(clock))),
            None => lines.push(bus.kind.label()),
        }
        if bus.kind == BusKind::I2c {
            lines.push(addresses(chip, bus));
        }
    }
    if chip.chains() {
        lines.push("daisy chain".to_owned());
    }
    lines
}

fn addresses(chip: &Chip, bus: &Bus) -> String {
    let addresses = bus.addresses(&chip.enums);
    let (lowest, _) = addresses[0];
    match addresses.len() {
        1 => format!("address {}", text::hex(lowest, 8)),
        count => format!("{count} addresses from {}", text::hex(lowest, 8)),
    }
}

fn map(chip: &Chip) -> Vec<String> {
    let pages = chip.pages.iter().map(|page| page.count as usize).sum();
    let counts = [
        ("register", chip.registers.len()),
        ("command", chip.commands.len()),
        ("buffer", chip.buffers.len()),
        ("page", pages),
    ];
    let mut lines = Vec::new();
    for (noun, count) in counts {
        if count > 0 {
            lines.push(plural(count, noun));
        }
    }
    let is_readable = chip.value_types().any(|register| register.access.readable())
        || chip.buffers.iter().any(|buffer| buffer.access.readable());
    if !is_readable && !chip.registers.is_empty() {
        lines.push("write-only".to_owned());
    }
    lines
}

fn dots(chip: &Chip, matrix: &Matrix) -> Vec<String> {
    let depth = plural(matrix.levels.depth as usize, "bit");
    vec![wording::matrix::size(chip, matrix), format!("{depth} a dot")]
}

fn controls(matrix: &Matrix) -> Vec<String> {
    let mut lines = Vec::new();
    if !matrix.global_current.is_empty() {
        lines.push("global current");
    }
    if let Some(scaling) = &matrix.scaling {
        let is_shared = has_shared_slots(matrix, &scaling.map);
        lines.push(if is_shared { "shared scaling" } else { "scaling per dot" });
    }
    if matrix.enables.is_some() {
        lines.push("enable per dot");
    }
    if matrix.frames.is_some() {
        lines.push("frames");
    }
    if matrix.latch.is_some() {
        lines.push("latched update");
    }
    if let Some(detection) = &matrix.detection {
        lines.push(match (&detection.open, &detection.short) {
            (Some(_), Some(_)) => "open and short test",
            (Some(_), None) => "open test",
            (None, _) => "short test",
        });
    }
    lines.into_iter().map(str::to_owned).collect()
}

fn has_shared_slots(matrix: &Matrix, map: &DotMap) -> bool {
    let mut slots = BTreeSet::new();
    for y in 0..matrix.height {
        for x in 0..matrix.width {
            if !slots.insert(map.slot(x, y)) {
                return true;
            }
        }
    }
    false
}
