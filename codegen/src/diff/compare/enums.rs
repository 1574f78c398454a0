//! Named values. An enum comes or goes with a field or a strap, whose change covers it.

use std::collections::BTreeMap;

use crate::diff::change::Class::{Additive, Behaviour, Breaking};
use crate::diff::change::Example;
use crate::diff::comparison::{Comparison, Effect, Kept, Table};
use crate::diff::pair::Pair;
use crate::diff::sides::Plans;
use crate::diff::{examples, matching};
use crate::model::{Bus, BusKind, Chip, Enum, Field, Name, Register, Value};
use crate::wording::text;

/// A field that has the same enum on both sides.
struct User<'a> {
    registers: Pair<&'a Register>,
    fields: Pair<&'a Field>,
}

pub fn compare<'a>(diff: &mut Comparison<'a>, old: &'a [Enum], new: &'a [Enum]) {
    let users = users_by_enum(diff.chips());
    for enums in matching::kept(old, new) {
        if enums.differs() {
            let users = users.get(&enums.new.name).map_or(&[][..], Vec::as_slice);
            one_enum(diff, enums, users);
        }
    }
}

fn users_by_enum(chips: Pair<&Chip>) -> BTreeMap<&Name, Vec<User<'_>>> {
    let mut users: BTreeMap<&Name, Vec<User>> = BTreeMap::new();
    for registers in matching::kept_value_types(chips) {
        for fields in matching::kept(&registers.old.fields, &registers.new.fields) {
            if let Some(enums) = chips.zip_with(fields, |chip, field| chip.values_of(field)).both()
                && enums.old.name == enums.new.name
            {
                users.entry(&enums.new.name).or_default().push(User { registers, fields });
            }
        }
    }
    users
}

fn one_enum<'a>(diff: &mut Comparison<'a>, enums: Pair<&'a Enum>, users: &[User<'a>]) {
    let Pair { old, new } = enums;
    let Enum {
        name,
        notes,
        // It is the width of the fields and straps that use it, which report it.
        width: _,
        values,
        forbidden,
    } = old;
    let place = format!("enums.{}", name.snake);
    diff.notes(&place, notes, &new.notes);

    if users.is_empty() {
        // Only straps use it, so the one effect is on `match`.
        diff.availability(&place, "match needs no wildcard", enums.map(Enum::is_exhaustive));
    } else {
        diff.compare(Breaking, &place, "the type that getters return", enums.map(getter_type));
    }

    if *forbidden != new.forbidden {
        // A code that gains or loses a name has its own change.
        let is_unnamed = |code: &&u64| enums.all(|item| item.value_of(**code).is_none());
        let texts = enums.map(|item| {
            let codes = item.forbidden.iter().filter(is_unnamed);
            let codes: Vec<String> = codes.map(|&code| binary(code, item)).collect();
            (!codes.is_empty()).then(|| codes.join(", "))
        });
        diff.compare(Behaviour, &place, "forbidden codes", texts);
    }

    let plans = diff.plans;
    let table = Table {
        place: &format!("{place}.values"),
        removal: Breaking,
        addition: &|value| addition(plans.old.chip, old, users, value),
        summary: &|_, value| codes_of(value, if values.contains(value) { old } else { new }),
    };
    for Kept { place, sides } in diff.table(table, values, &new.values) {
        let Value { name: _, notes, codes } = sides.old.item;
        diff.notes(&place, notes, &sides.new.item.notes);
        if *codes != sides.new.item.codes {
            let texts = sides.items().zip_with(enums, codes_of);
            let change = diff.report(Behaviour, &place, "code", texts);
            change.wire = code_example(plans, users.first(), sides.items());
        }
    }
}

fn addition(old_chip: &Chip, old: &Enum, users: &[User<'_>], value: &Value) -> Effect {
    let is_wiring =
        |bus: &&Bus| bus.straps.iter().any(|strap| old_chip.enums[strap.values].name == old.name);
    if old.is_exhaustive() {
        Effect::of(Breaking)
    } else if let Some(bus) = old_chip.buses.iter().find(is_wiring) {
        match bus.kind {
            BusKind::I2c => {
                Effect::because(Behaviour, "Address::ALL and Address::new get other addresses")
            }
            BusKind::Spi | BusKind::Vsb => {
                Effect::because(Behaviour, "the chip has other hardware addresses")
            }
        }
    } else if users.iter().any(|user| could_hold(user, value)) {
        Effect::because(Behaviour, "getters gave Err for it")
    } else {
        Effect::of(Additive)
    }
}

/// Whether an old program could meet a code of `value` in the field. No setter could write one.
fn could_hold(user: &User<'_>, value: &Value) -> bool {
    let register = user.registers.old;
    let field = user.fields.old;
    let mut starts = register.element_resets.iter().chain([&register.initial]);
    let has_it = |start| field.codes_in(start).iter().any(|code| value.codes.contains(code));
    register.access.readable() || starts.any(has_it)
}

fn code_example<'a>(
    plans: Plans<'a>,
    user: Option<&User<'a>>,
    values: Pair<&Value>,
) -> Vec<Example> {
    if let Some(User { registers, fields }) = user {
        let label = &values.new.name.snake;
        let codes = values.map(|value| value.codes[0]);
        examples::registers::field_set_to(plans.sides(*registers), *fields, label, codes)
    } else {
        let mut examples = Vec::new();
        for bus in &plans.new.chip.buses {
            if let Some(buses) = plans.chips().map(|chip| chip.bus(bus.kind)).both() {
                examples.extend(examples::buses::address(plans.sides(buses)));
            }
        }
        examples
    }
}

fn getter_type(item: &Enum) -> String {
    let name = item.name.type_name();
    if item.is_exhaustive() { name } else { format!("Result<{name}, _>") }
}

fn binary(code: u64, item: &Enum) -> String {
    format!("0b{}", text::binary(&[code], item.width))
}

fn codes_of(value: &Value, item: &Enum) -> String {
    let codes: Vec<String> = value.codes.iter().map(|&code| binary(code, item)).collect();
    match &codes[1..] {
        [] => codes[0].clone(),
        others => format!("{}, also read for {}", codes[0], others.join(", ")),
    }
}
