//! The type, the bits and the access of a field.

use super::names::{self, Owner};
use super::{layout, scales};
use crate::diff::change::Class::{self, Additive, Behaviour, Breaking};
use crate::diff::comparison::{Comparison, Effect, Kept, Table};
use crate::diff::pair::Pair;
use crate::diff::sides::{Side, Sides};
use crate::diff::{examples, labels};
use crate::model::{Chip, Field, FieldAccess, Register, Repeat, Selector};
use crate::rust_terms::storage;
use crate::wording::text::hex;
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

/// What a write sends in a field that the program has left alone.
#[derive(Clone, Copy, PartialEq)]
enum AtRest {
    /// What was read, or the value that a write starts from.
    Unchanged,
    /// Because a 1 makes the chip act.
    Zeros,
    /// Because a 0 clears a flag.
    Ones,
    /// The code of `write_as`.
    Fixed(u64),
}

fn at_rest(register: &Register, field: &Field) -> AtRest {
    if let Some(code) = field.write_as {
        AtRest::Fixed(code)
    } else if field.access == FieldAccess::ClearedByZero {
        AtRest::Ones
    } else if !field.access.is_read_only() && register.action_mask().bit(field.lsb.into()) {
        AtRest::Zeros
    } else {
        AtRest::Unchanged
    }
}

fn addition(registers: Sides<'_, Register>, field: &Field) -> Effect {
    let has_meanings = registers.old.item.fields.iter().any(|other| other.when.is_some());
    let mut getters = vec![field.name.method()];
    getters.extend(field.scale.iter().map(|scale| scale.getter.clone()));
    let hides = |getter: &String| names::hidden_trait_method(Owner::RegisterValue, getter);
    if let Some(effect) = getters.iter().find_map(hides) {
        effect
    } else if at_rest(registers.new.item, field) != AtRest::Unchanged {
        Effect::of(Behaviour).shown_by(examples::registers::written_back(registers))
    } else if field.when.is_some() && has_meanings {
        Effect::because(Behaviour, "a setter that changes the selecting field now sets its bits")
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
        // These follow from the pieces.
        lsb: _,
        width: _,
        pieces,
        repeat,
        // In `has_same_type`.
        kind: _,
        // In `access`.
        access: _,
        write_as: _,
        volatile: _,
        // In `selector`.
        when: _,
        scale,
    } = old;
    diff.notes(place, notes, &new.notes);

    let is_retyped = !has_same_type(sides);
    let is_moved = *pieces != new.pieces || *repeat != new.repeat;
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
    volatility(diff, place, registers.items(), sides.items());

    // Only the getter of a field with a `when` returns an `Option`.
    let selectors = registers.zip_with(sides.items(), selector);
    let class = Class::breaking_if(old.when.is_none() || new.when.is_none());
    diff.compare(class, place, "exists when", selectors);
    let scales = Pair::new(scale.as_ref(), new.scale.as_ref());
    scales::compare(diff, place, Owner::RegisterValue, scales);
}

fn selector(register: Side<'_, Register>, field: &Field) -> Option<String> {
    let Selector { field: index, codes, written_code } = field.when.as_ref()?;
    let selecting = &register.item.fields[*index];
    let values = labels::codes_of(register.chip, selecting, codes);
    let written = labels::code_of(register.chip, selecting, *written_code);
    let mut text = format!("{} is {values}", selecting.name.snake);
    if values != written {
        text += &format!("; its setter chooses {written}");
    }
    Some(text)
}

fn access<'a>(
    diff: &mut Comparison<'a>,
    place: &str,
    registers: Sides<'a, Register>,
    fields: Pair<&Field>,
) {
    let labels = fields.map(|field| field.access.label());
    let follows_the_register = labels == registers.items().map(|register| register.access.label());
    let rests = registers.items().zip_with(fields, at_rest);
    let setters = fields.map(Field::setter);
    let loses_its_setter = setters.old.is_some() && setters.differs();

    let fixed = fields.map(|field| field.write_as.map(|code| hex(code, field.width)));
    let is_fixed_otherwise = fixed.differs();
    let class = Class::breaking_if(loses_its_setter);
    if let Some(change) = diff.compare(class, place, "always written as", fixed) {
        change.wire = examples::registers::written_back(registers);
    }

    let change = if labels.differs() && !follows_the_register {
        // The simulator clears the field when it is read.
        let is_cleared = fields.map(|field| field.access == FieldAccess::ClearedByRead);
        let class = if loses_its_setter {
            Breaking
        } else if rests.differs() || is_cleared.differs() {
            Behaviour
        } else {
            Additive
        };
        diff.report(class, place, "access", labels.texts())
    } else if rests.differs() && !is_fixed_otherwise {
        let from_zero = rests.map(|rest| rest == AtRest::Zeros);
        diff.report(Behaviour, place, "modify starts it from zero", from_zero.texts())
    } else {
        return;
    };
    change.wire = examples::registers::written_back(registers);
}

/// Reports `volatile`, unless it only follows from an access that has a change of its own.
fn volatility(
    diff: &mut Comparison<'_>,
    place: &str,
    registers: Pair<&Register>,
    fields: Pair<&Field>,
) {
    let causes = registers.zip_with(fields, |register, field| {
        (register.access, register.read_clears, field.access, field.write_as)
    });
    if !causes.differs() {
        diff.compare(Behaviour, place, "volatile", fields.map(|field| field.volatile).texts());
    }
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
