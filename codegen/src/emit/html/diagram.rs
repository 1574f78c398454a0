//! A register's bit diagram: a box for each byte, or for a wide register a tile for each field.

use serde::Serialize;

use crate::model::{BitRange, Register};

/// Wider registers are drawn as tiles.
const WIDEST_BY_BYTE: u32 = 64;
/// The style sheet has this many colours for fields.
const COLOURS: usize = 5;

/// A field, a part of one, or bits that no field has.
#[derive(Clone, Serialize)]
pub struct Cell<'a> {
    /// The name of the field; `None` for unused bits.
    field: Option<&'a str>,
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

/// Neighbouring fields differ in colour.
pub fn colour(field_index: usize) -> usize {
    field_index % COLOURS
}

pub fn diagram(register: &Register) -> Diagram<'_> {
    let cells = cells(register);
    if register.width() > WIDEST_BY_BYTE {
        return Diagram { tiles: true, boxes: vec![cells] };
    }
    let mut boxes = Vec::new();
    for byte in (0..register.size).rev() {
        boxes.push(cells.iter().filter_map(|cell| cell.within(byte)).collect());
    }
    Diagram { tiles: false, boxes }
}

impl Cell<'_> {
    fn unused(lsb: u32, end: u32) -> Self {
        Self { field: None, suffix: String::new(), colour: 0, msb: end - 1, lsb }
    }

    /// The part of the cell that is in one byte. A part of a field says which of its bits it has.
    fn within(&self, byte: u32) -> Option<Self> {
        let msb = self.msb.min(byte * 8 + 7);
        let lsb = self.lsb.max(byte * 8);
        if lsb > msb {
            return None;
        }
        let mut part = Self { msb, lsb, ..self.clone() };
        if self.field.is_some() && (msb != self.msb || lsb != self.lsb) {
            let own_bits = BitRange { lsb: lsb - self.lsb, width: msb - lsb + 1 };
            part.suffix += &format!(" ({})", own_bits.label());
        }
        Some(part)
    }
}

/// Cells that cover the register, most significant first.
fn cells(register: &Register) -> Vec<Cell<'_>> {
    let mut fields = Vec::new();
    for (index, field) in register.fields.iter().enumerate() {
        for (copy, lsb) in field.lsbs().enumerate() {
            fields.push(Cell {
                field: Some(&field.name.snake),
                suffix: if field.repeat.is_some() { format!("[{copy}]") } else { String::new() },
                colour: colour(index),
                msb: lsb + field.width - 1,
                lsb,
            });
        }
    }
    fields.sort_by_key(|cell| cell.lsb);

    let mut cells = Vec::new();
    let mut next_bit = 0;
    for cell in fields {
        if next_bit < cell.lsb {
            cells.push(Cell::unused(next_bit, cell.lsb));
        }
        next_bit = cell.msb + 1;
        cells.push(cell);
    }
    if next_bit < register.width() {
        cells.push(Cell::unused(next_bit, register.width()));
    }
    cells.reverse();
    cells
}
