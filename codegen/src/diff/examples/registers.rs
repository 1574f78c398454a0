//! Reads and writes of one register.

use num_bigint::BigUint;

use super::traffic::on_each_bus;
use crate::diff::change::Example;
use crate::diff::matching;
use crate::diff::pair::Pair;
use crate::diff::sides::Sides;
use crate::model::{Bcd, Chip, Command, Field, FieldKind, Header, Register, ones};
use crate::wire::{Direction, Elements, Wire};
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

/// Reads or writes one element, or sends the command whose input or output the register is.
///
/// A write with no value is of the one that `write` starts from, and such a read has any answer.
pub fn send(
    wire: &mut Wire<'_>,
    chip: &Chip,
    direction: Direction,
    element: Elements<'_>,
    value: Option<&BigUint>,
) {
    let register = element.register;
    let index = element.range.start;
    if index >= register.count() as usize {
        // Only the array on the other side of the comparison has this element.
        return;
    }
    // A chip with no addresses takes and gives nothing but the whole array.
    let elements = if register.header == Header::None { Elements::all(register) } else { element };
    let mut data = Vec::new();
    for at in elements.range.clone() {
        let own = Elements::one(register, at);
        data.extend(match (value.filter(|_| at == index), direction) {
            (Some(value), Direction::Write) => {
                let free_bits = value ^ (value & register.fixed_mask());
                own.holding(&(free_bits | register.fixed_bits()))
            }
            (Some(value), Direction::Read) => own.holding(value),
            (None, Direction::Write) => own.holding(&register.initial_of(at as u32)),
            (None, Direction::Read) => own.unknown(),
        });
    }

    let has_it = |command: &&Command| command.payloads().any(|it| it.name == register.name);
    let Some(command) = chip.commands.iter().find(has_it) else {
        wire.access(direction, &elements, &data);
        return;
    };
    let unknown = |payload: &Option<Register>| {
        payload.as_ref().map(|payload| Elements::all(payload).unknown()).unwrap_or_default()
    };
    match direction {
        Direction::Write => wire.command_with(command, &data, &unknown(&command.output)),
        Direction::Read => wire.command_with(command, &unknown(&command.input), &data),
    };
}

/// A write that sets no field, or a read with any answer.
pub fn plain(sides: Sides<'_, Register>, direction: Direction, index: usize) -> Vec<Example> {
    if !allows(sides, direction) {
        return Vec::new();
    }
    let action = format!("{} {}", direction.verb(), element_name(sides.new.item, index));
    on_each_bus(sides.plans(), &action, sides.items(), |wire, chip, register| {
        send(wire, chip, direction, Elements::one(register, index), None);
    })
}

/// A write of every element.
pub fn whole_array(sides: Sides<'_, Register>) -> Vec<Example> {
    if !allows(sides, Direction::Write) {
        return Vec::new();
    }
    let action = format!("write all of {}", sides.new.item.name.snake);
    on_each_bus(sides.plans(), &action, sides.items(), |wire, _, register| {
        let elements = Elements::all(register);
        wire.write(&elements, &elements.unknown());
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
    on_each_bus(sides.plans(), &action, inputs, |wire, chip, (register, value)| {
        send(wire, chip, direction, Elements::one(register, 0), Some(value));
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
        old: with_field(registers.old.item, fields.old, codes.old),
        new: with_field(registers.new.item, fields.new, codes.new),
    };
    value(registers, &format!("{} = {label}", fields.new.name.snake), values)
}

/// The value that `write` starts from, once the field exists and has `code`.
fn with_field(register: &Register, field: &Field, code: u64) -> BigUint {
    let mut value = register.initial.clone();
    if let Some(when) = field.when.as_ref().filter(|_| !register.has_field_in(field, &value)) {
        value = register.fields[when.field].insert(&value, when.written_code);
    }
    field.insert(&value, code)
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
    if let Some(most) = [old, new].into_iter().filter_map(most_decimal).min() {
        let codes = fields.items().map(|field| match field.kind {
            FieldKind::Bcd(_) => Bcd::encode(most),
            _ => most.into(),
        });
        if codes.all(|code| code >> width.min(u64::BITS - 1) == 0) {
            candidates.push(Candidate { label: most.to_string(), codes });
        }
        return candidates;
    }
    let all_ones = u64::MAX >> (u64::BITS - width);
    for code in [all_ones, 1, 0] {
        let is_bool = new.kind == FieldKind::Bool;
        let label = if is_bool { (code == 1).to_string() } else { hex(code, width) };
        candidates.push(Candidate { label, codes: Pair::same(code) });
    }
    candidates
}

fn most_decimal(field: &Field) -> Option<u32> {
    match field.kind {
        FieldKind::Bcd(range) => Some(range.max),
        _ => None,
    }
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
    if !sides.items().all(Register::modifies_by_reading) {
        return plain(sides, Direction::Write, 0);
    }
    let modify_when = |state: &str, is_set: bool| {
        let action = format!("modify {} when every bit is {state}", sides.new.item.name.snake);
        on_each_bus(sides.plans(), &action, sides.items(), |wire, _, register| {
            let value = if is_set { ones(register.width()) } else { BigUint::ZERO };
            wire.modify(&Elements::one(register, 0), &value);
        })
    };
    let examples = modify_when("set", true);
    if examples.is_empty() { modify_when("clear", false) } else { examples }
}
