//! Changes that affect every access: framing, bursts and the I2C address.

use super::traffic::on_each_bus;
use super::{actions, registers};
use crate::diff::change::Example;
use crate::diff::pair::Pair;
use crate::diff::sides::{Plans, Sides};
use crate::diff::{labels, matching};
use crate::model::{Bus, BusKind, ChainFraming, Chip, Register};
use crate::wire::{self, Byte, Chain, Direction, Elements, Location};

fn kept_registers(plans: Plans<'_>) -> Vec<Sides<'_, Register>> {
    let chips = plans.chips();
    let kept = matching::kept(&chips.old.registers, &chips.new.registers);
    kept.into_iter().map(|registers| plans.sides(registers)).collect()
}

/// The first of `examples` that holds for a bus, for that bus alone.
fn on_bus(kind: BusKind, examples: Vec<Example>) -> Option<Example> {
    let label = kind.label();
    let found = examples.into_iter().find(|example| example.buses.contains(&label))?;
    Some(Example { buses: vec![label], ..found })
}

/// The first write, or else command, and the first read that differ on a bus.
pub fn framing(plans: Plans<'_>, kind: BusKind) -> Vec<Example> {
    let chips = plans.chips();
    let first_access = |direction| {
        let mut kept = kept_registers(plans).into_iter();
        kept.find_map(|sides| on_bus(kind, registers::plain(sides, direction, 0)))
    };
    let first_command = || {
        let mut kept = matching::kept(&chips.old.commands, &chips.new.commands).into_iter();
        kept.find_map(|commands| on_bus(kind, actions::command(plans.sides(commands))))
    };
    let write = first_access(Direction::Write).or_else(first_command);
    let read = first_access(Direction::Read);
    if write.is_some() || read.is_some() {
        return write.into_iter().chain(read).collect();
    }

    // A flag may show only in a burst, and another checksum only with known data.
    let with_known_data = || {
        matching::kept_value_types(chips).into_iter().find_map(|registers| {
            let values = Pair::same(1_u8.into());
            on_bus(kind, registers::value(plans.sides(registers), "0x01", values))
        })
    };
    let first_buffer = || {
        let mut kept = matching::kept(&chips.old.buffers, &chips.new.buffers).into_iter();
        kept.find_map(|buffers| on_bus(kind, actions::buffer(plans.sides(buffers))))
    };
    on_bus(kind, bursts(plans)).or_else(with_known_data).or_else(first_buffer).into_iter().collect()
}

/// A write to two chips of a chain, whose framing both sides give.
pub fn chain(sides: Sides<'_, Bus>) -> Vec<Example> {
    let plans = sides.plans();
    let is_written = |item: &Sides<'_, Register>| registers::allows(*item, Direction::Write);
    let framings = sides.items().map(|bus| bus.chain_framing).both();
    let (Some(framings), Some(written)) =
        (framings, kept_registers(plans).into_iter().find(is_written))
    else {
        return Vec::new();
    };
    let action = format!("write {} on two chips", written.new.item.name.snake);
    let inputs = written.items().zip_with(framings, |register, framing| (register, framing));
    let examples = on_each_bus(plans, &action, inputs, |wire, _, (register, framing)| {
        let chain = Chain { chips: 2, one_header: framing == ChainFraming::OneCommand };
        *wire = wire.clone().with_chain(chain);
        let element = Elements::one(register, 0);
        wire.write(&element, &element.unknown());
    });
    on_bus(sides.new.item.kind, examples).into_iter().collect()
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
    if examples.is_empty() {
        let chips = plans.chips();
        let groups = matching::kept(&chips.old.groups, &chips.new.groups);
        examples.extend(groups.first().into_iter().flat_map(|&it| actions::group(plans.sides(it))));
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
        let elements =
            Elements { register, page_copy: 0, range: 0..register.count().min(2) as usize };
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

/// The I2C address byte, or a write on another bus, for the first wiring that gives other bits.
pub fn address(sides: Sides<'_, Bus>) -> Vec<Example> {
    let wirings = sides.describe(wirings);
    let address_byte = |wiring: &Wiring| {
        format!("[{:02X}]", wire::i2c_address_byte(wiring.address, Direction::Write))
    };
    for new in &wirings.new {
        let moved = |old: &&Wiring| old.pins == new.pins && old.address != new.address;
        let Some(old) = wirings.old.iter().find(moved) else { continue };
        let pins = new.pins.as_ref().map(|pins| format!(" with {pins}")).unwrap_or_default();
        let kind = sides.new.item.kind;
        if kind != BusKind::I2c {
            let action = format!("write to address 0{pins}");
            let straps = Pair::new(old.address, new.address);
            let examples = on_each_bus(sides.plans(), &action, straps, |wire, _, straps| {
                *wire = wire.clone().with_straps(straps);
                let location = Location { page: None, address: 0 };
                wire.burst(Direction::Write, location, 1, &Byte::unknown(1));
            });
            return on_bus(kind, examples).into_iter().collect();
        }
        let action = format!("address byte of a write{pins}");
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
