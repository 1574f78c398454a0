//! The type of a register's value, and of each of its getters and setters.

use regsmith::model::{Bcd, Chip, Field, FieldKind, Register};

use super::expressions::{enum_type, integer_bits, raw_type, register_type};
use super::traits::{drop_hidden, methods_of_every_type, methods_of_values};

pub fn integer(signed: bool, width: u32) -> String {
    let module = if integer_bits(width) == width { "" } else { "chip::arbitrary_int::" };
    let sign = if signed { 'i' } else { 'u' };
    format!("{module}{sign}{width}")
}

fn type_of_one_copy(chip: &Chip, field: &Field) -> String {
    match field.kind {
        FieldKind::Bool => "bool".to_owned(),
        FieldKind::Enum(id) => enum_type(&chip.enums[id]),
        FieldKind::Bytes => format!("[u8; {}]", field.width / 8),
        FieldKind::Bcd(Bcd { min, max }) => {
            let bits = integer_bits(field.width);
            let suffix = if bits == 8 { String::new() } else { bits.to_string() };
            format!("chip::Bcd{suffix}<{min}, {max}>")
        }
        FieldKind::Signed => integer(true, field.width),
        FieldKind::Unsigned => integer(false, field.width),
    }
}

fn repeated(field: &Field, one: String) -> String {
    match field.repeat {
        Some(repeat) => format!("[{one}; {}]", repeat.count),
        None => one,
    }
}

pub fn setter_type(chip: &Chip, field: &Field) -> String {
    repeated(field, type_of_one_copy(chip, field))
}

pub fn getter_type(chip: &Chip, field: &Field) -> String {
    let mut one = type_of_one_copy(chip, field);
    let bits = integer_bits(field.width);
    if is_decimal(field) {
        one = format!("Result<u{bits}, u{bits}>");
    } else if has_unnamed_codes(chip, field) {
        one = format!("Result<{one}, u{bits}>");
    }
    if_it_exists(field, repeated(field, one))
}

fn if_it_exists(field: &Field, result: String) -> String {
    if field.when.is_some() { format!("core::option::Option<{result}>") } else { result }
}

fn is_decimal(field: &Field) -> bool {
    matches!(field.kind, FieldKind::Bcd(_))
}

fn has_unnamed_codes(chip: &Chip, field: &Field) -> bool {
    chip.values_of(field).is_some_and(|values| !values.is_exhaustive())
}

/// A raw value converts to a register's if none of its bits is reserved and every code has a name.
fn converts_from_raw(chip: &Chip, register: &Register) -> bool {
    let width = register.width();
    let raw_bits = if register.size > 8 { width } else { integer_bits(width) };
    let mask = register.fields.iter().map(Field::mask).reduce(|all, mask| all | mask);
    let has_gaps = |field: &Field| has_unnamed_codes(chip, field) || is_decimal(field);
    mask.unwrap().count_ones() == u64::from(raw_bits) && !register.fields.iter().any(has_gaps)
}

/// Uses of the type of a register, or of an input or an output.
pub fn uses(chip: &Chip, register: &Register) -> Vec<String> {
    let name = register_type(register);
    let mut lines = methods_of_every_type(&name);
    lines.extend(methods_of_values(&name));
    for field in &register.fields {
        drop_hidden(&mut lines, &field.name.method());
    }

    lines.push(format!("let mut r: {name} = any();"));
    lines.push(format!("let raw: {} = r.into();", raw_type(register)));
    if converts_from_raw(chip, register) {
        lines.push("r = raw.into();".to_owned());
    }
    for field in &register.fields {
        lines.push(format!("let _: {} = r.{}();", getter_type(chip, field), field.name.method()));
        if let Some(scale) = &field.scale {
            let result = if_it_exists(field, scale.result.name());
            lines.push(format!("let _: {result} = r.{}();", scale.getter));
        }
        let Some(setter) = field.setter() else { continue };
        if field.access.is_flag() {
            lines.push(format!("r.{setter}();"));
        } else {
            lines.push(format!("r.{setter}(any::<{}>());", setter_type(chip, field)));
        }
    }
    lines
}
