//! Commands, buffers, groups and splits.

use num_bigint::BigUint;

use super::traffic::on_each_bus;
use crate::diff::change::Example;
use crate::diff::sides::Sides;
use crate::model::{Buffer, Chip, Command, Group, Register, Split};
use crate::wire::{Byte, Direction};
use crate::wording::text::hex;

pub fn command(sides: Sides<'_, Command>) -> Vec<Example> {
    let action = format!("send {}", sides.new.item.name.snake);
    on_each_bus(sides.plans(), &action, sides.items(), |wire, _, command| {
        wire.command(command);
    })
}

/// A write and a read of one byte, as far as both sides allow them.
pub fn buffer(sides: Sides<'_, Buffer>) -> Vec<Example> {
    let mut examples = Vec::new();
    for (direction, is_allowed) in [
        (Direction::Write, sides.items().all(|buffer| buffer.access.writable())),
        (Direction::Read, sides.items().all(|buffer| buffer.access.readable())),
    ] {
        if is_allowed {
            let action = format!("{} a byte of {}", direction.verb(), sides.new.item.name.snake);
            examples.extend(on_each_bus(sides.plans(), &action, sides.items(), |wire, _, item| {
                wire.buffer(direction, item, 0, &Byte::unknown(1));
            }));
        }
    }
    examples
}

/// A read, or else a write.
pub fn group(sides: Sides<'_, Group>) -> Vec<Example> {
    let direction = if sides.items().all(|group| group.readable) {
        Direction::Read
    } else if sides.items().all(|group| group.writable) {
        Direction::Write
    } else {
        return Vec::new();
    };
    let action = format!("{} {}", direction.verb(), sides.new.item.name.snake);
    on_each_bus(sides.plans(), &action, sides.items(), |wire, _, group| {
        wire.group(direction, group, &Byte::unknown(group.size as usize));
    })
}

/// A write, or else a read, of a value whose parts all differ.
pub fn split(sides: Sides<'_, Split>) -> Vec<Example> {
    let width = sides.old.item.width.min(sides.new.item.width).min(u64::BITS);
    let number = (0x1234_5678_9ABC_DEF1_u64 >> (u64::BITS - width)) | 1;
    let writes = sides.items().all(|split| split.writable);
    let direction = if writes { Direction::Write } else { Direction::Read };
    let name = &sides.new.item.name.snake;
    let action = format!("{} {name} as {}", direction.verb(), hex(number, width));
    on_each_bus(sides.plans(), &action, sides.items(), |wire, chip, split| {
        if writes {
            wire.write_split(split, number, &|register| Some(register.initial.clone()));
        } else {
            wire.read_split(split, &|register| Some(holding(chip, split, number, register)));
        }
    })
}

/// The value of `register` when `split` is `number`.
fn holding(chip: &Chip, split: &Split, number: u64, register: &Register) -> BigUint {
    let mut value = register.initial.clone();
    let mut shift = split.width;
    for &part in &split.parts {
        let field = chip.field(part);
        shift -= field.width;
        if chip.registers[part.register].name == register.name {
            let mask = u64::MAX >> (u64::BITS - field.width);
            value = field.insert(&value, (number >> shift) & mask);
        }
    }
    value
}
