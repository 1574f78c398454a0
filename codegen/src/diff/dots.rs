//! Dot maps, compared dot by dot.

use super::change::Class::{Additive, Behaviour};
use super::comparison::{Comparison, Sides, breaking_if};
use super::wire;
use crate::emit::facts;
use crate::model::{Chip, DotMap, Matrix};

impl<'a> Comparison<'a> {
    pub fn dot_map(&mut self, place: &str, maps: Sides<'a, DotMap>, matrices: Sides<'a, Matrix>) {
        let [(_, old), (_, new)] = maps;
        let DotMap { notes, register: _, depth, slots, pieces } = old;
        self.notes(place, [notes, &new.notes]);

        let depths = [*depth, new.depth];
        let [before, after] = depths.map(|depth| (depth > 1, depth > 8));
        let is_retyped = std::ptr::eq(new, &matrices[1].1.levels) && before != after;
        let texts = depths.map(|depth| depth.to_string());
        let most = depths.map(|depth| (1 << depth) - 1);
        if let Some(change) =
            self.compare(breaking_if(is_retyped), place, "bits for each dot", texts)
        {
            change.wire = wire::dot(maps, (0, 0), "at its most", most);
        }

        let [(width, height), other] = matrices.map(|(_, matrix)| (matrix.width, matrix.height));
        let (columns, lines) = (width.min(other.0), height.min(other.1));
        let dots = (0..lines).flat_map(|y| (0..columns).map(move |x| (x, y)));
        let names = maps.map(|(chip, map)| &chip.registers[map.register].name);
        let moved: Vec<_> = dots
            .filter(|&(x, y)| names[0] != names[1] || old.locate(x, y) != new.locate(x, y))
            .collect();
        if let Some(&(x, y)) = moved.first() {
            let mut texts = maps.map(|(chip, map)| Some(dot(chip, map, x, y)));
            if let (Some(after), 2..) = (&mut texts[1], moved.len()) {
                *after += &format!("; {} of {} dots move", moved.len(), columns * lines);
            }
            let mut wire = wire::dot(maps, (x, y), "at its most", most);
            if wire.is_empty() {
                // The same bits, in another order.
                wire = wire::dot(maps, (x, y), "at 1", [1; 2]);
            }
            self.report(Behaviour, place, "dot map", texts).wire = wire;
        } else if (width, height) == other && (slots, pieces) != (&new.slots, &new.pieces) {
            let texts = maps.map(|(chip, map)| Some(facts::dot_map(chip, map).join(" ")));
            self.report(Additive, place, "dot map, with every dot where it was", texts);
        }
    }
}

fn dot(chip: &Chip, map: &DotMap, x: u32, y: u32) -> String {
    let (register, (element, bits)) = (&chip.registers[map.register], map.locate(x, y));
    let index = if register.is_array { format!("[{element}]") } else { String::new() };
    let bits: Vec<String> = bits.iter().map(|bits| bits.label()).collect();
    format!("dot ({x}, {y}) is {}{index}, bits {}", register.name.snake, bits.join(" + "))
}
