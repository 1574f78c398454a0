//! Dot maps, compared dot by dot.

use crate::diff::change::Class::{self, Additive, Behaviour};
use crate::diff::comparison::Comparison;
use crate::diff::examples::{self, matrix::Dot};
use crate::diff::pair::Pair;
use crate::diff::sides::Sides;
use crate::model::{Chip, DotMap, Matrix};
use crate::wording;

pub const FIRST_DOT: Dot = Dot { x: 0, y: 0 };

/// `is_retyped` says that the Rust type of a dot's value differs.
pub fn compare<'a>(
    diff: &mut Comparison<'a>,
    place: &str,
    matrices: Pair<&Matrix>,
    maps: Sides<'a, DotMap>,
    is_retyped: bool,
) {
    let Pair { old, new } = maps.items();
    let DotMap {
        notes,
        // Compared by name in `moved_dots`.
        register: _,
        depth,
        slots,
        pieces,
    } = old;
    diff.notes(place, notes, &new.notes);

    let depths = Pair::new(*depth, new.depth);
    let brightest = depths.map(|depth| (1 << depth) - 1);
    let class = Class::breaking_if(is_retyped);
    if let Some(change) = diff.compare(class, place, "bits for each dot", depths.texts()) {
        change.wire = examples::matrix::dot(maps, FIRST_DOT, "at its most", brightest);
    }

    let width = matrices.old.width.min(matrices.new.width);
    let height = matrices.old.height.min(matrices.new.height);
    let moved = moved_dots(maps, width, height);
    if let Some(&dot) = moved.first() {
        let mut texts = maps.describe(|chip, map| whereabouts(chip, map, dot));
        if moved.len() > 1 {
            texts.new += &format!("; {} of {} dots move", moved.len(), width * height);
        }
        let change = diff.report(Behaviour, place, "dot map", texts);
        change.wire = examples::matrix::dot(maps, dot, "at its most", brightest);
        if change.wire.is_empty() {
            // The dot has the same bits, in another order.
            change.wire = examples::matrix::dot(maps, dot, "at 1", Pair::same(1));
        }
        return;
    }

    let is_resized = matrices.map(|matrix| (matrix.width, matrix.height)).differs();
    if !is_resized && (*slots != new.slots || *pieces != new.pieces) {
        let texts = maps.describe(|chip, map| wording::matrix::dot_map(chip, map).join(" "));
        diff.report(Additive, place, "dot map, with every dot where it was", texts);
    }
}

fn moved_dots(maps: Sides<'_, DotMap>, width: u32, height: u32) -> Vec<Dot> {
    let registers = maps.describe(|chip, map| &chip.registers[map.register].name);
    let mut moved = Vec::new();
    for y in 0..height {
        for x in 0..width {
            if registers.differs() || maps.items().map(|map| map.locate(x, y)).differs() {
                moved.push(Dot { x, y });
            }
        }
    }
    moved
}

fn whereabouts(chip: &Chip, map: &DotMap, Dot { x, y }: Dot) -> String {
    let register = &chip.registers[map.register];
    let (element, ranges) = map.locate(x, y);
    let index = if register.is_array { format!("[{element}]") } else { String::new() };
    let bits = wording::matrix::bits(ranges);
    format!("dot ({x}, {y}) is {}{index}, bits {bits}", register.name.snake)
}
