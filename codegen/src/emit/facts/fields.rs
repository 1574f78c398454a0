//! What the bits of a field mean, as phrases with no full stop.

use num_bigint::BigUint;

use crate::model::{Bcd, Chip, Field, FieldKind, Register, Scale};
use crate::wording::items;
use crate::wording::text::hex;

/// All but its bits, its type, its access and its power-on value.
pub fn meaning(chip: &Chip, register: &Register, field: &Field) -> Vec<String> {
    let mut facts = Vec::new();
    if let Some(condition) = selector(chip, register, field) {
        facts.push(format!("exists only while {condition}"));
    }
    if field.is_in_pieces() {
        facts.push("one value in pieces, the most significant first".to_owned());
    }
    if let FieldKind::Bcd(Bcd { min, max }) = field.kind {
        facts.push(format!("binary-coded decimal, from {min} to {max}"));
    }
    if let Some(scale) = &field.scale {
        facts.extend(quantity(scale, field.kind == FieldKind::Signed, field.width));
    }
    if let Some(command) = resetting_command(chip, register, field) {
        facts.push(format!("only the command {command} sets it"));
    } else if let Some(code) = field.write_as {
        let code = if field.width == 1 { code.to_string() } else { hex(code, field.width) };
        facts.push(format!("always written as {code}"));
    }
    if is_declared_volatile(register, field) && !are_all_volatile(register) {
        facts.push("the chip changes it by itself".to_owned());
    }
    facts
}

/// The field's `when`, such as `twelve_hour is true`.
pub fn selector(chip: &Chip, register: &Register, field: &Field) -> Option<String> {
    let when = field.when.as_ref()?;
    let selecting = &register.fields[when.field];
    Some(format!("{} is {}", selecting.name.snake, items::codes(chip, selecting, &when.codes)))
}

fn resetting_command<'a>(chip: &'a Chip, register: &Register, field: &Field) -> Option<&'a str> {
    field.write_as?;
    for command in &chip.commands {
        let Some(reset) = &command.field else { continue };
        let is_in_register = chip.registers[reset.field.register].name == register.name;
        if is_in_register && chip.field(reset.field).name == field.name {
            return Some(&command.name.snake);
        }
    }
    None
}

/// The step and the range of a number of `width` bits, and the unit of its getter.
pub fn quantity(scale: &Scale, is_signed: bool, width: u32) -> Vec<String> {
    let least = if is_signed { -(1_i128 << (width - 1)) } else { 0 };
    let most = least + (1_i128 << width) - 1;
    let range = format!("{} to {}", scale.label(least), scale.label(most));
    let rounding = if scale.is_exact() { "" } else { ", rounded to nearest" };
    vec![
        format!("{}, so {range}", items::step_size(scale)),
        format!("{}() is in {}{rounding}", scale.getter, scale.unit),
    ]
}

/// Whether the chip changes a field that, by its access, would keep what is written to it.
fn is_declared_volatile(register: &Register, field: &Field) -> bool {
    let has_the_same_access = field.access.label() == register.access.label();
    let stores = register.access.writable() && has_the_same_access && field.write_as.is_none();
    field.volatile && stores && !register.read_clears
}

pub fn are_all_volatile(register: &Register) -> bool {
    register.fields.iter().all(|field| is_declared_volatile(register, field))
}

/// The code at power-on. `None` if it is undefined, if the field does not exist then, or if its
/// copies or the elements of an array differ in it.
pub fn power_on(register: &Register, field: &Field) -> Option<BigUint> {
    let reset = register.reset.as_ref()?;
    let code = field.extract(reset);
    for value in register.element_resets.iter().chain([reset]) {
        let mut copies = field.lsbs().map(|lsb| field.extract(&(value >> (lsb - field.lsb))));
        if !register.has_field_in(field, value) || copies.any(|copy| copy != code) {
            return None;
        }
    }
    Some(code)
}
