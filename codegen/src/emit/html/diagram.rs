//! A register's bit diagram: a box for each byte, or for a wide register a tile for each field.
//!
//! A register whose bits have several meanings has a diagram for each.

use num_bigint::BigUint;
use serde::Serialize;

use crate::emit::facts;
use crate::model::{BitRange, Chip, Field, Register};
use crate::wording::text::capitalized;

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
    /// The bit of the field's value that is at `lsb`.
    #[serde(skip)]
    value_lsb: u32,
    #[serde(skip)]
    field_width: u32,
}

#[derive(Serialize)]
pub struct Diagram<'a> {
    /// When the bits have this meaning. It is empty if they have no other.
    caption: String,
    tiles: bool,
    /// Most significant first.
    boxes: Vec<Vec<Cell<'a>>>,
}

/// Neighbouring fields differ in colour.
pub fn colour(field_index: usize) -> usize {
    field_index % COLOURS
}

pub fn diagrams<'a>(chip: &Chip, register: &'a Register) -> Vec<Diagram<'a>> {
    let layers = layers(register);
    let tiles = register.width() > WIDEST_BY_BYTE;
    let mut diagrams = Vec::new();
    for layer in &layers {
        let cells = cells(register, layer);
        let mut boxes = Vec::new();
        if tiles {
            boxes.push(cells.into_iter().map(Cell::labelled).collect());
        } else {
            for byte in (0..register.size).rev() {
                boxes.push(cells.iter().filter_map(|cell| cell.within(byte)).collect());
            }
        }
        let caption = if layers.len() > 1 { caption(chip, register, layer) } else { String::new() };
        diagrams.push(Diagram { caption, tiles, boxes });
    }
    diagrams
}

fn overlap(first: &Field, second: &Field) -> bool {
    (first.mask() & second.mask()).bits() > 0
}

fn exclude_each_other(first: &Field, second: &Field) -> bool {
    let (Some(first), Some(second)) = (&first.when, &second.when) else { return false };
    first.field == second.field && !first.codes.iter().any(|code| second.codes.contains(code))
}

/// Sets of fields, by their indices, that can be drawn side by side. Every field is in some.
fn layers(register: &Register) -> Vec<Vec<usize>> {
    let fields = &register.fields;
    let mut is_drawn = vec![false; fields.len()];
    let mut layers = Vec::new();
    while is_drawn.contains(&false) {
        let mut candidates: Vec<usize> = (0..fields.len()).collect();
        candidates.sort_by_key(|&index| (is_drawn[index], !fields[index].access.is_read_only()));
        let mut layer: Vec<usize> = Vec::new();
        let mut taken = BigUint::ZERO;
        for index in candidates {
            let field = &fields[index];
            let is_excluded = layer.iter().any(|&other| exclude_each_other(field, &fields[other]));
            if !is_excluded && (&taken & field.mask()).bits() == 0 {
                taken |= field.mask();
                layer.push(index);
                is_drawn[index] = true;
            }
        }
        layers.push(layer);
    }
    layers
}

/// Such as `While twelve_hour is true:` or `As written:`.
fn caption(chip: &Chip, register: &Register, layer: &[usize]) -> String {
    let mut clauses = Vec::new();
    for field in layer.iter().map(|&index| &register.fields[index]) {
        if let Some(condition) = facts::fields::selector(chip, register, field) {
            clauses.push(format!("while {condition}"));
        }
        let is_read = field.access.is_read_only();
        let is_opposite = |other: &Field| {
            other.access.is_read_only() != is_read && !exclude_each_other(field, other)
        };
        if register.fields.iter().any(|other| is_opposite(other) && overlap(field, other)) {
            clauses.push(if is_read { "as read" } else { "as written" }.to_owned());
        }
    }
    clauses.sort();
    clauses.dedup();
    capitalized(&clauses.join(", and ")) + ":"
}

impl Cell<'_> {
    fn unused(lsb: u32, end: u32) -> Self {
        let suffix = String::new();
        Self { field: None, suffix, colour: 0, msb: end - 1, lsb, value_lsb: 0, field_width: 0 }
    }

    /// The part of the cell that is in one byte.
    fn within(&self, byte: u32) -> Option<Self> {
        let msb = self.msb.min(byte * 8 + 7);
        let lsb = self.lsb.max(byte * 8);
        if lsb > msb {
            return None;
        }
        let value_lsb = self.value_lsb + lsb - self.lsb;
        Some(Self { msb, lsb, value_lsb, ..self.clone() }.labelled())
    }

    /// A part of a field says which of its bits it has.
    fn labelled(mut self) -> Self {
        let own_bits = BitRange { lsb: self.value_lsb, width: self.msb - self.lsb + 1 };
        if own_bits.width < self.field_width {
            self.suffix += &format!(" ({})", own_bits.label());
        }
        self
    }
}

/// Cells that cover the register, most significant first.
fn cells<'a>(register: &'a Register, layer: &[usize]) -> Vec<Cell<'a>> {
    let mut fields = Vec::new();
    for &index in layer {
        let field = &register.fields[index];
        for (copy, pieces) in field.copies().iter().enumerate() {
            let suffix = if field.repeat.is_some() { format!("[{copy}]") } else { String::new() };
            let mut value_lsb = field.width;
            for piece in pieces {
                value_lsb -= piece.width;
                fields.push(Cell {
                    field: Some(&field.name.snake),
                    suffix: suffix.clone(),
                    colour: colour(index),
                    msb: piece.lsb + piece.width - 1,
                    lsb: piece.lsb,
                    value_lsb,
                    field_width: field.width,
                });
            }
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
