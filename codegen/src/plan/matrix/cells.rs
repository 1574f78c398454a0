//! From a dot straight to its bytes in RAM, so that drawing needs no step through elements or holes.

use super::planes::PlaneLayout;
use crate::model::{BitRange, Chip, DotMap, Piece, Register};

/// The `width` bits of a value from `offset` on, which are in a cell's `byte` from bit `shift` on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellPart {
    pub byte: u32,
    pub shift: u32,
    pub width: u32,
    pub offset: u32,
}

/// A plane as equal cells, each with a slot for every way in which a value can lie in one.
#[derive(Clone, Debug, PartialEq)]
pub struct Cells {
    /// The parts of each slot of a cell.
    pub slots: Vec<Vec<CellPart>>,
    /// The slot of each dot. Their numbers carry on from one cell to the next.
    pub pieces: Vec<Piece>,
}

impl Cells {
    pub fn of(chip: &Chip, map: &DotMap, layout: &PlaneLayout) -> Self {
        let register = &chip.registers[map.register];
        let located: Vec<_> =
            map.slots.iter().map(|slot| locate(register, slot, layout.cell_bytes)).collect();
        let mut slots: Vec<Vec<CellPart>> = Vec::new();
        for slot in &located {
            if !slots.contains(&slot.parts) {
                slots.push(slot.parts.clone());
            }
        }
        let forward = Self::with_slots(map, layout, &located, slots.clone());
        // In a big-endian element the cells run backwards, and so may the slots.
        slots.reverse();
        let backward = Self::with_slots(map, layout, &located, slots);
        if backward.pieces.len() < forward.pieces.len() { backward } else { forward }
    }

    fn with_slots(
        map: &DotMap,
        layout: &PlaneLayout,
        located: &[Located],
        slots: Vec<Vec<CellPart>>,
    ) -> Self {
        let slot_of = |x, y| {
            let slot = map.slot(x, y) as usize;
            let within = &located[slot % located.len()];
            let first_cell = layout.element_starts[slot / located.len()] / layout.cell_bytes;
            let index = slots.iter().position(|parts| *parts == within.parts);
            let index = index.expect("every way to lie in a cell has a slot");
            i64::from(first_cell + within.cell) * slots.len() as i64 + index as i64
        };
        let pieces = map.pieces.iter().flat_map(|piece| cover(piece, &slot_of)).collect();
        Self { slots, pieces }
    }
}

/// Where a slot of the description is in its element.
struct Located {
    cell: u32,
    parts: Vec<CellPart>,
}

fn locate(register: &Register, slot: &[BitRange], cell_bytes: u32) -> Located {
    let mut parts = Vec::new();
    let mut offset = 0;
    for range in slot.iter().rev() {
        let end = range.lsb + range.width;
        let mut bit = range.lsb;
        while bit < end {
            let shift = bit % 8;
            let width = (end - bit).min(8 - shift);
            parts.push(CellPart { byte: register.byte_of(bit) % cell_bytes, shift, width, offset });
            bit += width;
            offset += width;
        }
    }
    Located { cell: register.byte_of(slot[0].lsb) / cell_bytes, parts }
}

/// Cuts `area` into rectangles in which `slot_of` has even steps, each as large as it can be.
fn cover(area: &Piece, slot_of: &dyn Fn(u32, u32) -> i64) -> Vec<Piece> {
    let right = area.x + area.width;
    let bottom = area.y + area.height;
    // For each column, its first line that is not covered yet.
    let mut tops = vec![area.y; right as usize];
    let mut pieces = Vec::new();
    for y in area.y..bottom {
        for x in area.x..right {
            let is_free = |x: u32| x < right && tops[x as usize] == y;
            if !is_free(x) {
                continue;
            }
            let first = slot_of(x, y);
            let x_step = if is_free(x + 1) { slot_of(x + 1, y) - first } else { 0 };
            let y_step = if y + 1 < bottom { slot_of(x, y + 1) - first } else { 0 };
            let mut piece = Piece {
                x,
                y,
                width: 1,
                height: 1,
                first: first as u32,
                x_step: x_step as i32,
                y_step: y_step as i32,
            };
            let fits = |piece: &Piece, x, y| piece.slot(x, y) == slot_of(x, y);
            while is_free(x + piece.width) && fits(&piece, x + piece.width, y) {
                piece.width += 1;
            }
            while y + piece.height < bottom
                && (x..x + piece.width).all(|x| fits(&piece, x, y + piece.height))
            {
                piece.height += 1;
            }
            tops[x as usize..(x + piece.width) as usize].fill(y + piece.height);
            pieces.push(piece);
        }
    }
    pieces
}
