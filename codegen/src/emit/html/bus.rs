//! A bus: the shape of its transfers, its page register, its straps and its addresses.

use serde::Serialize;

use super::values::{Table, Tables};
use super::view::{Item, bus_id, id, paging_id};
use crate::emit::{calls, facts};
use crate::model::{BitRange, Bus, BusKind, Chip, Paging};
use crate::plan::Plan;
use crate::wire::{self, Byte, Direction, Location, Part, Purpose, Role, Wire};
use crate::wording::text::hex;

#[derive(Serialize)]
pub struct View<'a> {
    item: Item<'a>,
    frames: Vec<Frame>,
    paging: Option<Item<'a>>,
    straps: Vec<Strap<'a>>,
    /// Rows of the 7-bit address, its byte for a write and for a read, and each strap's wiring.
    addresses: Vec<Vec<String>>,
}

#[derive(Serialize)]
struct Strap<'a> {
    item: Item<'a>,
    values: Table<'a>,
}

/// A write or a read, drawn as a row of boxes.
#[derive(Serialize)]
struct Frame {
    title: &'static str,
    segments: Vec<Segment>,
}

#[derive(Serialize)]
struct Segment {
    /// A class of the style sheet.
    style: &'static str,
    text: String,
}

impl Segment {
    fn new(style: &'static str, text: &str) -> Self {
        Self { style, text: text.to_owned() }
    }

    /// Something that happens on the pins and is no byte.
    fn signal(text: &str) -> Self {
        Self::new("pin", text)
    }
}

pub fn view<'a>(plan: &Plan<'a>, bus: &'a Bus, tables: &mut Tables<'a>) -> View<'a> {
    let chip = plan.chip;
    let mut item = Item::new(bus_id(bus), &bus.kind.label(), &bus.notes);
    item.facts = facts::framing(plan, bus);
    item.calls = calls::constructors(bus);

    let mut frames =
        vec![Frame { title: "Write", segments: segments(plan, bus, Direction::Write) }];
    if chip.registers.iter().any(|register| register.access.readable()) {
        frames.push(Frame { title: "Read", segments: segments(plan, bus, Direction::Read) });
    }

    let mut straps = Vec::new();
    for strap in &bus.straps {
        let mut item = Item::new(id("strap", &strap.name), &strap.name.method(), &strap.notes);
        let bits = BitRange { lsb: strap.lsb, width: strap.width };
        item.location = format!("address bits {}", bits.label());
        straps.push(Strap { item, values: tables.next_use(strap.values) });
    }
    let paging = bus.paging.as_ref().map(|paging| page_register(bus, paging));
    View { item, frames, paging, straps, addresses: addresses(chip, bus) }
}

fn page_register<'a>(bus: &Bus, paging: &'a Paging) -> Item<'a> {
    let mut item = Item::new(paging_id(bus), "Page register", &paging.notes);
    item.location = hex(paging.register, 8);
    if let Some(unlock) = paging.unlock {
        let value = hex(unlock.value, 8);
        let register = hex(unlock.register, 8);
        item.facts.push(format!("Before each page change, write {value} to {register}."));
    }
    let driver = "The driver selects pages by itself, and only when the page changes.";
    item.facts.push(driver.to_owned());
    item
}

fn addresses(chip: &Chip, bus: &Bus) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    if bus.kind != BusKind::I2c {
        return rows;
    }
    for (address, choices) in bus.addresses(&chip.enums) {
        let mut row = vec![hex(address, 8)];
        for direction in [Direction::Write, Direction::Read] {
            row.push(hex(wire::i2c_address_byte(address, direction), 8));
        }
        for (strap, choice) in bus.straps.iter().zip(choices) {
            row.push(chip.enums[strap.values].values[choice].name.type_name());
        }
        rows.push(row);
    }
    rows
}

/// Draws an access to address 0 of page 0, whose header holds only the bits that every access has.
fn segments(plan: &Plan<'_>, bus: &Bus, direction: Direction) -> Vec<Segment> {
    let location = Location { page: Some(0), address: 0 };
    let traffic = Wire::new(plan, bus).burst(direction, location, 1, &Byte::unknown(1)).take();
    let mut segments = Vec::new();
    for transfer in traffic.only(Purpose::Access).transfers() {
        match bus.kind {
            BusKind::I2c => {
                segments.push(Segment::signal("start"));
                segments.push(Segment::new("c1", "chip address + W"));
            }
            BusKind::Spi => segments.push(Segment::signal("CS low")),
            BusKind::Vsb => {}
        }
        for part in &transfer.parts {
            if bus.kind == BusKind::I2c && part.role.is_from_chip() {
                segments.push(Segment::signal("restart"));
                segments.push(Segment::new("c1", "chip address + R"));
            }
            segments.push(segment(bus, part));
        }
        segments.push(Segment::signal(match bus.kind {
            BusKind::I2c => "stop",
            BusKind::Spi => "CS high",
            BusKind::Vsb => "latch pulse",
        }));
    }
    segments
}

fn segment(bus: &Bus, part: &Part) -> Segment {
    let digits: String = part.bytes.iter().map(Byte::to_string).collect();
    let has_flags = part.bytes.iter().any(|&byte| byte != Byte::Known(0));
    let has_page = bus.command_byte.as_ref().is_some_and(|byte| byte.page_width > 0);
    match part.role {
        Role::Command if has_page => Segment::new("c1", &format!("0x{digits} + page")),
        Role::Command => Segment::new("c1", &format!("0x{digits}")),
        Role::Address if has_flags => Segment::new("c0", &format!("register address + 0x{digits}")),
        Role::Address => Segment::new("c0", "register address"),
        Role::Data => Segment::new("c2", "data"),
        Role::Answer => Segment::new("c3", "data from the chip"),
        _ => Segment::new("c1", &digits),
    }
}
