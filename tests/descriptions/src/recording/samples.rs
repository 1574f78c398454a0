//! The values that the recorded calls write. All are made with setters.

use regsmith::Chip;
use regsmith::model::{Bcd, Field, FieldKind, Register};

use crate::literals::{field_value, register_type};

/// No two of its bytes are alike, and no shift of it equals it.
pub const PATTERN: u64 = 0x1F2E_3D4C_5B6A_79B5;

/// Two codes that `field` may have. The first differs from `present`, if it can.
pub fn codes(chip: &Chip, field: &Field, present: u64) -> [u64; 2] {
    let mask = u64::MAX >> u64::BITS.saturating_sub(field.width);
    let [first, second] = match field.kind {
        FieldKind::Enum(id) => {
            let values = &chip.enums[id].values;
            [values[values.len() - 1].codes[0], values[(values.len() - 1) / 2].codes[0]]
        }
        FieldKind::Bcd(range) => [range.max, range.min.midpoint(range.max)].map(Bcd::encode),
        _ => [PATTERN & mask, !PATTERN & mask],
    };
    if first == present { [second, first] } else { [first, second] }
}

/// The statement that gives `code` to the field of `r`. Every second copy gets `other`.
pub fn set(chip: &Chip, register: &Register, field: &Field, [code, other]: [u64; 2]) -> String {
    let setter = format!("{}::{}", register_type(register), field.setter().unwrap());
    if field.access.is_flag() {
        return format!("{setter}(r);");
    }
    let value = field_value(chip, field, code);
    if field.repeat.is_none() {
        return format!("{setter}(r, {value});");
    }
    let other = field_value(chip, field, other);
    format!(
        "{setter}(r, std::array::from_fn(|at| if at % 2 == 0 {{ {value} }} else {{ {other} }}));"
    )
}

/// Each field that has a setter, with two codes for it.
pub fn settable<'a>(chip: &Chip, register: &'a Register) -> Vec<(&'a Field, [u64; 2])> {
    let mut fields = Vec::new();
    for field in register.fields.iter().filter(|field| field.setter().is_some()) {
        fields.push((field, codes(chip, field, field.codes_in(&register.initial)[0])));
    }
    fields
}

/// Such a field is best left alone, because a write that a rule forbids would show no bytes.
fn is_in_a_rule(chip: &Chip, field: &Field) -> bool {
    let mut conditions = chip.rules.iter().flat_map(|rule| &rule.conditions);
    conditions.any(|condition| std::ptr::eq(chip.field(condition.field), field))
}

/// The name of the function that gives all fields of `register` one of two contents.
pub fn function_name(register: &Register) -> String {
    format!("change_{}", register.name.snake)
}

/// That function for each register that can be written.
pub fn functions(chip: &Chip) -> String {
    let mut text = String::new();
    for register in chip.value_types().filter(|register| register.access.writable()) {
        let mut first = String::new();
        let mut second = String::new();
        for (field, [code, other]) in settable(chip, register) {
            if !is_in_a_rule(chip, field) {
                first += &set(chip, register, field, [code, other]);
                if !field.access.is_flag() {
                    second += &set(chip, register, field, [other, code]);
                }
            }
        }
        text += &format!(
            "fn {}(r: &mut {}, second: bool) {{ if second {{ {second} }} else {{ {first} }} }}\n",
            function_name(register),
            register_type(register)
        );
    }
    text
}

/// `statements` on `r` as a function pointer, so that a method is compiled once for all of them.
pub fn closure(register: &Register, statements: &str) -> String {
    format!("{{ let f: fn(&mut {}) = |r| {{ {statements} }}; f }}", register_type(register))
}

/// The closure that changes all fields.
pub fn change_all(register: &Register) -> String {
    closure(register, &format!("{}(r, false);", function_name(register)))
}

/// The statement that changes one field, which is an ordinary one if there is any.
pub fn change_one(chip: &Chip, register: &Register) -> String {
    let mut fields = settable(chip, register);
    fields.sort_by_key(|(field, _)| (field.access.is_flag(), is_in_a_rule(chip, field)));
    fields.first().map(|&(field, codes)| set(chip, register, field, codes)).unwrap_or_default()
}
