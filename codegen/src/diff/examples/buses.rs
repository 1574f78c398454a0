//! Changes that affect every access: framing, bursts and the I2C address.

use super::traffic::on_each_bus;
use super::{actions, registers};
use crate::diff::change::Example;
use crate::diff::sides::{Plans, Sides};
use crate::diff::{labels, matching};
use crate::model::{Bus, BusKind, Chip, Register};
use crate::wire::{self, Direction, Elements};

fn kept_registers(plans: Plans<'_>) -> Vec<Sides<'_, Register>> {
    let chips = plans.chips();
    let kept = matching::kept(&chips.old.registers, &chips.new.registers);
    kept.into_iter().map(|registers| plans.sides(registers)).collect()
}

/// The first write, or else command, and the first read that differ on a bus.
pub fn framing(plans: Plans<'_>, kind: BusKind) -> Vec<Example> {
    let label = kind.label();
    let on_this_bus = |examples: Vec<Example>| {
        let found = examples.into_iter().find(|example| example.buses.contains(&label))?;
        Some(Example { buses: vec![label.clone()], ..found })
    };
    let first_access = |direction| {
        let mut kept = kept_registers(plans).into_iter();
        kept.find_map(|sides| on_this_bus(registers::plain(sides, direction, 0)))
    };
    let first_command = || {
        let chips = plans.chips();
        let mut kept = matching::kept(&chips.old.commands, &chips.new.commands).into_iter();
        kept.find_map(|commands| on_this_bus(actions::command(plans.sides(commands))))
    };
    let write = first_access(Direction::Write).or_else(first_command);
    let read = first_access(Direction::Read);
    write.into_iter().chain(read).collect()
}

/// The first write and the first read of several addresses that differ.
pub fn bursts(plans: Plans<'_>) -> Vec<Example> {
    let mut examples = Vec::new();
    for direction in [Direction::Write, Direction::Read] {
        for sides in kept_registers(plans) {
            let found = burst(sides, direction);
            if !found.is_empty() {
                examples.extend(found);
                break;
            }
        }
    }
    examples
}

/// An access to the first two elements, or to all bytes of a single register.
fn burst(sides: Sides<'_, Register>, direction: Direction) -> Vec<Example> {
    if !registers::allows(sides, direction) {
        return Vec::new();
    }
    let range = if sides.new.item.count() > 1 { "[0..2]" } else { "" };
    let action = format!("{} {}{range}", direction.verb(), sides.new.item.name.snake);
    on_each_bus(sides.plans(), &action, sides.items(), |wire, chip, register| {
        // The page is beside the point here, so its selection is dropped.
        wire.select_page(chip.page_number(register.runs[0].page)).take();
        let elements = Elements { register, page_copy: 0, range: 0..2 };
        match direction {
            Direction::Write => wire.write(&elements, &elements.holding(&register.initial)),
            Direction::Read => wire.read(&elements, &elements.unknown()),
        };
    })
}

/// One way to connect the address pins.
struct Wiring {
    /// Such as `a0 = gnd, a1 = vcc`. `None` on a chip without straps.
    pins: Option<String>,
    address: u8,
}

fn wirings(chip: &Chip, bus: &Bus) -> Vec<Wiring> {
    let mut wirings = Vec::new();
    for (address, choices) in bus.addresses(&chip.enums) {
        let pins = bus.straps.iter().zip(choices).map(|(strap, choice)| {
            let value = &chip.enums[strap.values].values[choice];
            format!("{} = {}", strap.name.snake, value.name.snake)
        });
        wirings.push(Wiring { pins: labels::sorted(pins, ", "), address });
    }
    wirings
}

/// The I2C address byte of the first wiring that gives another address.
pub fn address(sides: Sides<'_, Bus>) -> Vec<Example> {
    let wirings = sides.describe(wirings);
    let address_byte = |wiring: &Wiring| {
        format!("[{:02X}]", wire::i2c_address_byte(wiring.address, Direction::Write))
    };
    for new in &wirings.new {
        let moved = |old: &&Wiring| old.pins == new.pins && old.address != new.address;
        let Some(old) = wirings.old.iter().find(moved) else { continue };
        let mut action = "address byte of a write".to_owned();
        if let Some(pins) = &new.pins {
            action += &format!(" with {pins}");
        }
        let buses = vec![BusKind::I2c.label()];
        return vec![Example {
            buses,
            action,
            before: address_byte(old),
            after: address_byte(new),
        }];
    }
    Vec::new()
}
