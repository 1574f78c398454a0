//! The type, the bits and the access of a field.

use num_bigint::BigUint;

use super::change::Class::{Additive, Behaviour, Breaking};
use super::change::Wire;
use super::comparison::{Comparison, Sides, breaking_if};
use super::{layout, matching, wire};
use crate::emit::rust::storage;
use crate::emit::{calls, text::hex};
use crate::model::{Chip, Field, FieldKind, Register, Repeat, ones};

impl<'a> Comparison<'a> {
    pub fn fields(&mut self, place: &str, owners: Sides<'a, Register>, lists: [&'a [Field]; 2]) {
        let masks = owners.map(|(_, register)| register.action_mask());
        let acts = |side: usize, field: &Field| masks[side].bit(field.lsb.into());
        // `modify` used to write those bits back, and now writes zeros there.
        let addition = |field: &Field| if acts(1, field) { Behaviour } else { Additive };
        let table = format!("{place}.fields");
        let first_change = self.changes.len();
        let kept = self.items(&table, lists, Breaking, addition, summary);
        for change in self.changes[first_change..].iter_mut().filter(|c| c.class == Behaviour) {
            change.wire = wire::written_back(owners);
        }
        for (place, sides) in kept {
            let [(_, old), (_, new)] = sides;
            let Field { name: _, notes, lsb, width, repeat, kind: _, access } = old;
            self.notes(&place, [notes, &new.notes]);

            let is_retyped = !same_type(sides);
            let is_moved = (*lsb, *width, *repeat) != (new.lsb, new.width, new.repeat);
            if is_retyped || is_moved {
                let what = if is_retyped { "type" } else { "bits" };
                let texts = sides.map(|(chip, field)| Some(summary(chip, field)));
                let change = self.report(breaking_if(is_retyped), &place, what, texts);
                change.wire = example(owners, [old, new]);
                if is_moved {
                    change.layout = layout::draw([(owners[0].1, old), (owners[1].1, new)]);
                }
            }

            let labels = [access.label(), new.access.label()];
            let follows_register = labels == owners.map(|(_, register)| register.access.label());
            let is_zeroed_otherwise = acts(0, old) != acts(1, new);
            if labels[0] != labels[1] && !follows_register {
                let class = match old.setter() {
                    Some(setter) if new.setter().as_ref() != Some(&setter) => Breaking,
                    _ if is_zeroed_otherwise => Behaviour,
                    _ => Additive,
                };
                let texts = labels.map(|label| Some(label.to_owned()));
                self.report(class, &place, "access", texts).wire = wire::written_back(owners);
            } else if is_zeroed_otherwise {
                let flags = [acts(0, old), acts(1, new)].map(|flag| Some(flag.to_string()));
                self.report(Behaviour, &place, "modify starts it from zero", flags).wire =
                    wire::written_back(owners);
            }
        }
    }
}

/// Whether programs see one type. An enum that gains or loses its `Result` has its own change.
pub fn same_type(sides: Sides<'_, Field>) -> bool {
    let errors = sides.map(|(chip, field)| {
        chip.values_of(field).filter(|item| !item.is_exhaustive()).map(|item| storage(item.width))
    });
    let [before, after] = sides.map(|(chip, field)| rust_type(chip, field));
    before == after && !matches!(errors, [Some(before), Some(after)] if before != after)
}

fn rust_type(chip: &Chip, field: &Field) -> String {
    // An enum may be called `U8`, but never `u8`, so the texts differ when the types do.
    let one = calls::field_type(chip, field);
    field.repeat.map_or(one.clone(), |repeat| format!("[{one}; {}]", repeat.count))
}

fn summary(chip: &Chip, field: &Field) -> String {
    let bits = if field.width == 1 { "bit" } else { "bits" };
    let copies = field.repeat.map(|Repeat { count: _, stride }| format!(" and every {stride} on"));
    let (rust, label) = (rust_type(chip, field), field.bits_label());
    format!("{rust} in {bits} {label}{}", copies.unwrap_or_default())
}

/// The bytes for the first value of the field that shows a difference.
pub fn example(owners: Sides<'_, Register>, fields: [&Field; 2]) -> Vec<Wire> {
    let enums = [0, 1].map(|side| owners[side].0.values_of(fields[side]));
    let values: Vec<(String, [u64; 2])> = match enums {
        [Some(old), Some(new)] => matching::kept([&old.values, &new.values])
            .map(|pair| (pair[1].name.snake.clone(), pair.map(|value| value.codes[0])))
            .collect(),
        _ => {
            let width = fields[0].width.min(fields[1].width).min(64);
            let most = u64::try_from(ones(width)).unwrap_or(u64::MAX);
            let label = |code| match fields[1].kind {
                FieldKind::Bool => (code == 1).to_string(),
                _ => hex(code, width),
            };
            [most, 1, 0].map(|code| (label(code), [code; 2])).into()
        }
    };
    let mut examples = values.into_iter().map(|(label, codes)| {
        let values: [BigUint; 2] =
            [0, 1].map(|side| fields[side].insert(&owners[side].1.initial, codes[side]));
        // Other bits that differ have their own change.
        let masked = [0, 1].map(|side| fields[side].insert(&BigUint::ZERO, codes[side]));
        match masked[0] == masked[1] && owners[0].1.initial != owners[1].1.initial {
            true => Vec::new(),
            false => wire::value(owners, &format!("{} = {label}", fields[1].name.snake), values),
        }
    });
    examples.find(|wire| !wire.is_empty()).unwrap_or_default()
}
