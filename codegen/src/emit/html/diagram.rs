//! A register's bit diagram: a box for each byte, or for a wide register a tile for each field.

use serde::Serialize;

use crate::model::{BitRange, Register};

/// Wider registers are drawn as tiles.
const WIDEST_BY_BYTE: u32 = 64;

/// A field, a part of one, or bits that no field has.
#[derive(Serialize)]
pub struct Cell<'a> {
    /// The name of the field; empty for unused bits.
    field: &'a str,
    /// Which copy of the field this is, and which of its bits.
    suffix: String,
    colour: usize,
    msb: u32,
    lsb: u32,
}

#[derive(Serialize)]
pub struct Diagram<'a> {
    tiles: bool,
    /// Most significant first.
    boxes: Vec<Vec<Cell<'a>>>,
}

/// Neighbouring fields differ in colour; the style sheet has this many.
pub fn colour(field: usize) -> usize {
    field % 5
}

pub fn diagram(register: &Register) -> Diagram<'_> {
    let cells = cells(register);
    if register.width() > WIDEST_BY_BYTE {
        return Diagram { tiles: true, boxes: vec![cells] };
    }
    let byte = |byte: u32| {
        let parts = cells.iter().filter(|cell| cell.lsb / 8 <= byte && byte <= cell.msb / 8);
        parts.map(|cell| part(cell, cell.msb.min(byte * 8 + 7), cell.lsb.max(byte * 8))).collect()
    };
    Diagram { tiles: false, boxes: (0..register.size).rev().map(byte).collect() }
}

/// A part of a field says which of the field's own bits it has.
fn part<'a>(cell: &Cell<'a>, msb: u32, lsb: u32) -> Cell<'a> {
    let mut suffix = cell.suffix.clone();
    if !cell.field.is_empty() && (msb, lsb) != (cell.msb, cell.lsb) {
        suffix += &format!(" ({})", BitRange { lsb: lsb - cell.lsb, width: msb - lsb + 1 }.label());
    }
    Cell { suffix, msb, lsb, ..*cell }
}

fn cells(register: &Register) -> Vec<Cell<'_>> {
    let mut cells = Vec::new();
    for (index, field) in register.fields.iter().enumerate() {
        let name = field.name.snake.as_str();
        cells.extend(field.lsbs().enumerate().map(|(copy, lsb)| Cell {
            field: name,
            suffix: field.repeat.map(|_| format!("[{copy}]")).unwrap_or_default(),
            colour: colour(index),
            msb: lsb + field.width - 1,
            lsb,
        }));
    }
    cells.sort_by_key(|cell| cell.lsb);
    let starts = [0].into_iter().chain(cells.iter().map(|cell| cell.msb + 1));
    let ends = cells.iter().map(|cell| cell.lsb).chain([register.width()]);
    let gaps = starts.zip(ends).filter(|(start, end)| start < end);
    let gaps: Vec<Cell> = gaps
        .map(|(lsb, end)| Cell { field: "", suffix: String::new(), colour: 0, msb: end - 1, lsb })
        .collect();
    cells.extend(gaps);
    cells.sort_by_key(|cell| std::cmp::Reverse(cell.lsb));
    cells
}
