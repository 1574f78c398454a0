//! Reads and writes of one register.

use num_bigint::BigUint;

use super::traffic::on_each_bus;
use crate::diff::change::Example;
use crate::diff::matching;
use crate::diff::pair::Pair;
use crate::diff::sides::Sides;
use crate::model::{Field, FieldKind, Register, ones};
use crate::wire::{Direction, Elements};
use crate::wording::text::hex;

pub fn allows(sides: Sides<'_, Register>, direction: Direction) -> bool {
    sides.items().all(|register| match direction {
        Direction::Write => register.access.writable(),
        Direction::Read => register.access.readable(),
    })
}

/// Such as `table[3]`.
fn element_name(register: &Register, index: usize) -> String {
    let name = &register.name.snake;
    if register.is_array { format!("{name}[{index}]") } else { name.clone() }
}

/// A write that sets no field, or a read with any answer.
pub fn plain(sides: Sides<'_, Register>, direction: Direction, index: usize) -> Vec<Example> {
    if !allows(sides, direction) {
        return Vec::new();
    }
    let action = format!("{} {}", direction.verb(), element_name(sides.new.item, index));
    on_each_bus(sides.plans(), &action, sides.items(), |wire, _, register| {
        let element = Elements::one(register, index);
        match direction {
            Direction::Write => wire.write(&element, &element.holding(&register.initial)),
            Direction::Read => wire.read(&element, &element.unknown()),
        };
    })
}

/// A write of an element, and a read if that shows more.
pub fn access(sides: Sides<'_, Register>, index: usize) -> Vec<Example> {
    let mut examples = plain(sides, Direction::Write, index);
    if examples.is_empty() || sides.old.item.read_address != sides.new.item.read_address {
        examples.extend(plain(sides, Direction::Read, index));
    }
    examples
}

/// A write of `values`, which both mean `label`, or else a read that gives them.
pub fn value(sides: Sides<'_, Register>, label: &str, values: Pair<BigUint>) -> Vec<Example> {
    let name = element_name(sides.new.item, 0);
    let mut direction = Direction::Write;
    let mut action = format!("write {name} with {label}");
    if !allows(sides, direction) {
        direction = Direction::Read;
        action = format!("read {name} and get {label}");
    }
    if !allows(sides, direction) {
        return Vec::new();
    }
    let inputs = sides.items().zip_with(values.as_ref(), |register, value| (register, value));
    on_each_bus(sides.plans(), &action, inputs, |wire, _, (register, value)| {
        let element = Elements::one(register, 0);
        wire.access(direction, &element, &element.holding(value));
    })
}

pub fn byte_order(sides: Sides<'_, Register>) -> Vec<Example> {
    value(sides, "0x1234", Pair::same(0x1234_u16.into()))
}

/// The register with one field set to `codes`, which both mean `label`.
pub fn field_set_to(
    registers: Sides<'_, Register>,
    fields: Pair<&Field>,
    label: &str,
    codes: Pair<u64>,
) -> Vec<Example> {
    let values = Pair {
        old: fields.old.insert(&registers.old.item.initial, codes.old),
        new: fields.new.insert(&registers.new.item.initial, codes.new),
    };
    value(registers, &format!("{} = {label}", fields.new.name.snake), values)
}

/// A value to try in a field.
struct Candidate {
    label: String,
    codes: Pair<u64>,
}

fn candidates(fields: Sides<'_, Field>) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    if let Some(enums) = fields.describe(|chip, field| chip.values_of(field)).both() {
        for values in matching::kept(&enums.old.values, &enums.new.values) {
            let label = values.new.name.snake.clone();
            candidates.push(Candidate { label, codes: values.map(|value| value.codes[0]) });
        }
        return candidates;
    }
    let Pair { old, new } = fields.items();
    let width = old.width.min(new.width).min(u64::BITS);
    let all_ones = u64::MAX >> (u64::BITS - width);
    for code in [all_ones, 1, 0] {
        let is_bool = new.kind == FieldKind::Bool;
        let label = if is_bool { (code == 1).to_string() } else { hex(code, width) };
        candidates.push(Candidate { label, codes: Pair::same(code) });
    }
    candidates
}

/// The first value of a field that shows a difference.
pub fn field(registers: Sides<'_, Register>, fields: Sides<'_, Field>) -> Vec<Example> {
    let other_bits_differ = registers.old.item.initial != registers.new.item.initial;
    for Candidate { label, codes } in candidates(fields) {
        let bits = fields.items().zip_with(codes, |field, code| field.insert(&BigUint::ZERO, code));
        // Such an example would show only the other bits, which have a change of their own.
        if other_bits_differ && !bits.differs() {
            continue;
        }
        let examples = field_set_to(registers, fields.items(), &label, codes);
        if !examples.is_empty() {
            return examples;
        }
    }
    Vec::new()
}

/// A `modify` that changes nothing.
pub fn modify(sides: Sides<'_, Register>) -> Vec<Example> {
    let action = format!("modify {}", sides.new.item.name.snake);
    on_each_bus(sides.plans(), &action, sides.items(), |wire, _, register| {
        wire.modify(&Elements::one(register, 0), &register.initial);
    })
}

/// Which bits `modify` writes back.
pub fn written_back(sides: Sides<'_, Register>) -> Vec<Example> {
    if !sides.items().all(Register::modifiable) {
        return Vec::new();
    }
    let action = format!("modify {} when every bit is set", sides.new.item.name.snake);
    on_each_bus(sides.plans(), &action, sides.items(), |wire, _, register| {
        wire.modify(&Elements::one(register, 0), &ones(register.width()));
    })
}
