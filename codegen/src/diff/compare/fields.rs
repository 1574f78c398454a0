//! The type, the bits and the access of a field.

use super::layout;
use super::names::{self, Owner};
use crate::diff::change::Class::{self, Additive, Behaviour, Breaking};
use crate::diff::comparison::{Comparison, Effect, Kept, Table};
use crate::diff::examples;
use crate::diff::pair::Pair;
use crate::diff::sides::Sides;
use crate::model::{Chip, Field, Register, Repeat};
use crate::plan::storage;
use crate::wording::{items, types};

pub fn compare<'a>(
    diff: &mut Comparison<'a>,
    register_place: &str,
    registers: Sides<'a, Register>,
    old: &'a [Field],
    new: &'a [Field],
) {
    let table = Table {
        place: &format!("{register_place}.fields"),
        removal: Breaking,
        addition: &|field| addition(registers, field),
        summary: &summary,
    };
    for Kept { place, sides } in diff.table(table, old, new) {
        field(diff, &place, registers, sides);
    }
}

/// Whether `modify` does not write the field back, because writing it makes the chip act.
fn acts_when_written(register: &Register, field: &Field) -> bool {
    register.action_mask().bit(field.lsb.into())
}

fn addition(registers: Sides<'_, Register>, field: &Field) -> Effect {
    if let Some(effect) = names::hidden_trait_method(Owner::RegisterValue, &field.name.method()) {
        effect
    } else if acts_when_written(registers.new.item, field) {
        Effect::of(Behaviour).shown_by(examples::registers::written_back(registers))
    } else {
        Effect::of(Additive)
    }
}

fn field<'a>(
    diff: &mut Comparison<'a>,
    place: &str,
    registers: Sides<'a, Register>,
    sides: Sides<'a, Field>,
) {
    let Pair { old, new } = sides.items();
    let Field {
        name: _,
        notes,
        lsb,
        width,
        repeat,
        // In `has_same_type`.
        kind: _,
        // In `access`.
        access: _,
        pieces: _,   // NEXT
        write_as: _, // NEXT
        when: _,     // NEXT
        scale: _,    // NEXT
        volatile: _, // NEXT
    } = old;
    diff.notes(place, notes, &new.notes);

    let is_retyped = !has_same_type(sides);
    let is_moved = *lsb != new.lsb || *width != new.width || *repeat != new.repeat;
    if is_retyped || is_moved {
        let class = Class::breaking_if(is_retyped);
        let what = if is_retyped { "type" } else { "bits" };
        let change = diff.report(class, place, what, sides.describe(summary));
        change.wire = examples::registers::field(registers, sides);
        if is_moved {
            change.layout = layout::draw(registers.items(), sides.items());
        }
    }
    access(diff, place, registers, sides.items());
}

fn access<'a>(
    diff: &mut Comparison<'a>,
    place: &str,
    registers: Sides<'a, Register>,
    fields: Pair<&Field>,
) {
    let labels = fields.map(|field| field.access.label());
    let follows_the_register = labels == registers.items().map(|register| register.access.label());
    let acts = registers.items().zip_with(fields, acts_when_written);
    let change = if labels.differs() && !follows_the_register {
        let setters = fields.map(Field::setter);
        let class = if setters.old.is_some() && setters.differs() {
            Breaking
        } else if acts.differs() {
            Behaviour
        } else {
            Additive
        };
        diff.report(class, place, "access", labels.texts())
    } else if acts.differs() {
        diff.report(Behaviour, place, "modify starts it from zero", acts.texts())
    } else {
        return;
    };
    change.wire = examples::registers::written_back(registers);
}

/// Whether programs see one type. An enum that gains or loses its `Result` has its own change.
pub fn has_same_type(sides: Sides<'_, Field>) -> bool {
    // The `Err` of an unnamed code holds the code.
    let error_bits = sides.describe(|chip, field| {
        let values = chip.values_of(field).filter(|values| !values.is_exhaustive())?;
        Some(storage(values.width))
    });
    let errors_differ = error_bits.both().is_some_and(|bits| bits.differs());
    // An enum may be called `U8`, but never `u8`, so the texts differ when the types do.
    !sides.describe(types::field).differs() && !errors_differ
}

fn summary(chip: &Chip, field: &Field) -> String {
    let mut text = format!("{} in {}", types::field(chip, field), items::bits(field));
    if let Some(Repeat { count: _, stride }) = field.repeat {
        text += &format!(" and every {stride} on");
    }
    text
}
