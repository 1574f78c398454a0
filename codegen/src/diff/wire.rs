//! For each kind of change, an action whose bytes show it. An example with no difference is dropped.

use num_bigint::BigUint;

use super::change::Wire;
use super::comparison::Sides;
use super::matching;
use super::transfers::{self, Data};
use crate::emit::facts;
use crate::emit::text::{hex, transfer};
use crate::model::{Bus, BusKind, Chip, Command, DotMap, Register, Split, ones};

/// `bytes` on each bus that both sides have. It is given the side: 0 for old and 1 for new.
pub fn on_buses(
    chips: [&Chip; 2],
    action: &str,
    bytes: impl Fn(usize, &Chip, &Bus) -> Option<String>,
) -> Vec<Wire> {
    let mut examples: Vec<Wire> = Vec::new();
    for bus in &chips[1].buses {
        let Some(old) = chips[0].bus(bus.kind) else { continue };
        let [before, after] = [bytes(0, chips[0], old), bytes(1, chips[1], bus)]
            .map(|bytes| bytes.unwrap_or_else(|| "nothing".to_owned()));
        let label = bus.kind.label();
        match examples.iter_mut().find(|seen| seen.before == before && seen.after == after) {
            Some(seen) => seen.buses.push(label),
            None if before == after => {}
            None => {
                examples.push(Wire { buses: vec![label], action: action.to_owned(), before, after })
            }
        }
    }
    examples
}

fn chips<T>(sides: Sides<'_, T>) -> [&Chip; 2] {
    sides.map(|(chip, _)| chip)
}

fn can_write(sides: Sides<'_, Register>) -> bool {
    sides.iter().all(|(_, register)| register.access.writable())
}

fn can_read(sides: Sides<'_, Register>) -> bool {
    sides.iter().all(|(_, register)| register.access.readable())
}

fn access(sides: Sides<'_, Register>, index: usize, detail: &str, data: [Data; 2]) -> Vec<Wire> {
    let verb = if matches!(data[1], Data::Write(_)) { "write" } else { "read" };
    let register = sides[1].1;
    let element = if register.is_array { format!("[{index}]") } else { String::new() };
    let action = format!("{verb} {}{element}{detail}", register.name.snake);
    on_buses(chips(sides), &action, |side, chip, bus| {
        transfers::element(chip, bus, sides[side].1, index, data[side])
    })
}

fn plain_write(sides: Sides<'_, Register>, index: usize) -> Vec<Wire> {
    let data = sides.map(|(_, register)| Data::Write(&register.initial));
    if can_write(sides) { access(sides, index, "", data) } else { Vec::new() }
}

fn plain_read(sides: Sides<'_, Register>, index: usize) -> Vec<Wire> {
    if can_read(sides) { access(sides, index, "", [Data::Read(None); 2]) } else { Vec::new() }
}

/// A write that sets no field, and a read if that shows more.
pub fn register(sides: Sides<'_, Register>, index: usize) -> Vec<Wire> {
    let mut examples = plain_write(sides, index);
    if examples.is_empty() || sides[0].1.read_address != sides[1].1.read_address {
        examples.extend(plain_read(sides, index));
    }
    examples
}

/// A write of `values`, which both mean `label`, or a read that gives them.
pub fn value(sides: Sides<'_, Register>, label: &str, values: [BigUint; 2]) -> Vec<Wire> {
    let values = values.each_ref();
    if can_write(sides) {
        return access(sides, 0, &format!(" with {label}"), values.map(Data::Write));
    }
    let data = values.map(|value| Data::Read(Some(value)));
    if can_read(sides) { access(sides, 0, &format!(" and get {label}"), data) } else { Vec::new() }
}

pub fn byte_order(sides: Sides<'_, Register>) -> Vec<Wire> {
    value(sides, "0x1234", [0x1234_u16.into(), 0x1234_u16.into()])
}

pub fn dot(
    maps: Sides<'_, DotMap>,
    (x, y): (u32, u32),
    state: &str,
    levels: [u32; 2],
) -> Vec<Wire> {
    let registers = maps.map(|(chip, map)| (chip, &chip.registers[map.register]));
    let writes = can_write(registers);
    let action = format!("{} dot ({x}, {y}) {state}", if writes { "write" } else { "read" });
    on_buses(chips(maps), &action, |side, chip, bus| {
        let (element, ranges) = maps[side].1.locate(x, y);
        let (mut value, mut level) = (BigUint::ZERO, BigUint::from(levels[side]));
        for range in ranges.iter().rev() {
            value |= (&level & ones(range.width)) << range.lsb;
            level >>= range.width;
        }
        let data = if writes { Data::Write(&value) } else { Data::Read(Some(&value)) };
        transfers::element(chip, bus, registers[side].1, element as usize, data)
    })
}

/// A `modify` that changes nothing, of a register that holds `held`.
fn modify_from(
    sides: Sides<'_, Register>,
    state: &str,
    held: fn(&Register) -> BigUint,
) -> Vec<Wire> {
    let action = format!("modify {}{state}", sides[1].1.name.snake);
    on_buses(chips(sides), &action, |side, chip, bus| {
        let register = sides[side].1;
        let held = held(register);
        let written = &held ^ (&held & register.action_mask());
        if !register.modifies_by_reading() {
            return transfers::element(chip, bus, register, 0, Data::Write(&written));
        }
        let read = transfers::element(chip, bus, register, 0, Data::Read(Some(&held)));
        let write = transfers::elements(chip, bus, register, 0..1, Data::Write(&written));
        transfers::join(read.into_iter().chain(write))
    })
}

pub fn modify(sides: Sides<'_, Register>) -> Vec<Wire> {
    modify_from(sides, "", |register| register.initial.clone())
}

/// Which bits `modify` writes back.
pub fn written_back(sides: Sides<'_, Register>) -> Vec<Wire> {
    match sides.iter().all(|(_, register)| register.modifiable()) {
        true => modify_from(sides, " when every bit is set", |register| ones(register.width())),
        false => Vec::new(),
    }
}

pub fn command(sides: Sides<'_, Command>) -> Vec<Wire> {
    on_buses(chips(sides), &format!("send {}", sides[1].1.name.snake), |side, chip, bus| {
        Some(facts::command_bytes(chip, bus, sides[side].1))
    })
}

/// A value whose parts all differ. A `modify` of a part is shown as its write.
pub fn split(sides: Sides<'_, Split>) -> Vec<Wire> {
    let width = sides[0].1.width.min(sides[1].1.width).min(64);
    let number = 0x1234_5678_9ABC_DEF1_u64 >> (64 - width) | 1;
    let writes = sides.iter().all(|(_, split)| split.writable);
    let verb = if writes { "write" } else { "read" };
    let action = format!("{verb} {} as {}", sides[1].1.name.snake, hex(number, width));
    on_buses(chips(sides), &action, |side, chip, bus| {
        let (split, mut rest) = (sides[side].1, BigUint::from(number));
        let parts = split.parts.iter().rev().filter_map(|&at| {
            let (register, field) = (&chip.registers[at.register], chip.field(at));
            let value =
                field.insert(&register.initial, (&rest & ones(field.width)).try_into().ok()?);
            rest >>= field.width;
            let data = if writes { Data::Write(&value) } else { Data::Read(Some(&value)) };
            transfers::element(chip, bus, register, 0, data)
        });
        let mut parts: Vec<String> = parts.collect();
        if !split.low_first {
            parts.reverse();
        }
        transfers::join(parts)
    })
}

fn registers(chips: [&Chip; 2]) -> impl Iterator<Item = Sides<'_, Register>> {
    matching::kept(chips.map(|chip| &chip.registers[..]))
        .map(move |[old, new]| [(chips[0], old), (chips[1], new)])
}

/// The first write, or else command, and the first read that differ on a bus.
pub fn framing(chips: [&Chip; 2], kind: BusKind) -> Vec<Wire> {
    let label = kind.label();
    let on_bus = |examples: Vec<Wire>| {
        let found = examples.into_iter().find(|example| example.buses.contains(&label))?;
        Some(Wire { buses: vec![label.clone()], ..found })
    };
    let write = registers(chips).find_map(|sides| on_bus(plain_write(sides, 0))).or_else(|| {
        matching::kept(chips.map(|chip| &chip.commands[..]))
            .find_map(|[old, new]| on_bus(command([(chips[0], old), (chips[1], new)])))
    });
    let read = registers(chips).find_map(|sides| on_bus(plain_read(sides, 0)));
    write.into_iter().chain(read).collect()
}

/// The first write and the first read of several addresses that differ.
pub fn burst(chips: [&Chip; 2]) -> Vec<Wire> {
    let first = |verb: &str, allowed: fn(Sides<'_, Register>) -> bool| {
        let mut examples = registers(chips).filter(|&sides| allowed(sides)).map(|sides| {
            let range = if sides[1].1.count() > 1 { "[0..2]" } else { "" };
            let action = format!("{verb} {}{range}", sides[1].1.name.snake);
            on_buses(chips, &action, |side, chip, bus| {
                let register = sides[side].1;
                let data =
                    if verb == "write" { Data::Write(&register.initial) } else { Data::Read(None) };
                transfers::elements(chip, bus, register, 0..2, data)
            })
        });
        examples.find(|examples| !examples.is_empty()).unwrap_or_default()
    };
    [first("write", can_write), first("read", can_read)].concat()
}

/// The I2C address byte of the first wiring that gives another address.
pub fn address(sides: Sides<'_, Bus>) -> Vec<Wire> {
    let [old, new] = sides.map(|(chip, bus)| {
        let wirings = bus.addresses(&chip.enums).into_iter().map(|(address, choices)| {
            let pins = bus.straps.iter().zip(choices).map(|(strap, choice)| {
                let value = &chip.enums[strap.values].values[choice];
                format!("{} = {}", strap.name.snake, value.name.snake)
            });
            (super::comparison::sorted(pins, ", "), transfer(&[address << 1]))
        });
        wirings.collect::<Vec<_>>()
    });
    let example = new.into_iter().find_map(|(wiring, after)| {
        let (_, before) =
            old.iter().find(|(other, before)| *other == wiring && *before != after)?;
        let wiring = wiring.map(|pins| format!(" with {pins}")).unwrap_or_default();
        let action = format!("address byte of a write{wiring}");
        Some(Wire { buses: vec![BusKind::I2c.label()], action, before: before.clone(), after })
    });
    example.into_iter().collect()
}
