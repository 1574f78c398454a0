//! A chip's row in the table that compares them.

use std::collections::BTreeSet;

use serde::Serialize;

use super::catalog::{self, Entry};
use crate::emit::text;
use crate::model::{Bus, BusKind, Chip, Matrix};

#[derive(Serialize)]
pub struct Row<'a> {
    pub crate_name: &'a str,
    name: &'a str,
    doc: Option<&'a str>,
    /// A heading and its lines.
    columns: [(&'static str, Vec<String>); 4],
    remarks: Vec<(&'static str, String)>,
}

pub fn row<'a>(chip: &'a Chip, entries: &[Entry]) -> Row<'a> {
    let remarks = catalog::remarks(entries).into_iter().map(|kind| (kind.label, kind.tally));
    let (dots, controls) = chip.matrix.as_ref().map(matrix).unwrap_or_default();
    Row {
        crate_name: &chip.crate_name,
        name: &chip.name,
        doc: chip.notes.doc.as_deref(),
        columns: [
            ("Buses", buses(chip)),
            ("Map", map(chip)),
            ("Matrix", dots),
            ("Controls", controls),
        ],
        remarks: remarks.collect(),
    }
}

fn count(count: usize, noun: &str) -> Option<String> {
    (count > 0).then(|| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }))
}

fn buses(chip: &Chip) -> Vec<String> {
    let clock = |bus: &Bus| match bus.max_clock_hz {
        Some(clock) => format!("{}, {}", bus.kind.label(), text::frequency(clock)),
        None => bus.kind.label(),
    };
    let addresses = chip.bus(BusKind::I2c).map(|bus| match &bus.addresses(&chip.enums)[..] {
        [(only, _)] => format!("address {}", text::hex(only, 8)),
        many => format!("{} addresses from {}", many.len(), text::hex(many[0].0, 8)),
    });
    let chain = chip.chains().then(|| "daisy chain".to_owned());
    let mut lines: Vec<String> = chip.buses.iter().map(clock).chain(chain).collect();
    // I2C is the first bus.
    lines.splice(1..1, addresses);
    lines
}

fn map(chip: &Chip) -> Vec<String> {
    let pages: u32 = chip.pages.iter().map(|page| page.count).sum();
    let readable = chip.registers.iter().any(|register| register.access.readable());
    let lines = [
        count(chip.registers.len(), "register"),
        count(chip.commands.len(), "command"),
        count(pages as usize, "page"),
        (!readable && !chip.registers.is_empty()).then(|| "write-only".to_owned()),
    ];
    lines.into_iter().flatten().collect()
}

fn matrix(matrix: &Matrix) -> (Vec<String>, Vec<String>) {
    let dots = (matrix.width * matrix.height) as usize;
    let limit = if matrix.sizes.is_some() { "up to " } else { "" };
    let size = [
        Some(format!("{limit}{} × {}", matrix.width, matrix.height)),
        count(matrix.levels.depth as usize, "bit").map(|bits| bits + " a dot"),
    ];
    let scaling = matrix.scaling.as_ref().map(|scaling| {
        let all = (0..matrix.height).flat_map(|y| (0..matrix.width).map(move |x| (x, y)));
        let slots: BTreeSet<u32> = all.map(|(x, y)| scaling.map.slot(x, y)).collect();
        if slots.len() == dots { "scaling per dot" } else { "shared scaling" }
    });
    let controls = [
        (!matrix.global_current.is_empty()).then_some("global current"),
        scaling,
        matrix.latch.map(|_| "latched update"),
        matrix.detection.as_ref().map(|_| "open and short test"),
    ];
    (
        size.into_iter().flatten().collect(),
        controls.into_iter().flatten().map(String::from).collect(),
    )
}
