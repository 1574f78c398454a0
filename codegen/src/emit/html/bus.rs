//! A bus: the shape of its transfers, its page register, its straps and its addresses.

use serde::Serialize;

use super::values::{Table, Tables};
use super::view::{Item, Link, Place, bus_id, paging_id, strap_id};
use crate::emit::calls;
use crate::emit::facts::buses as facts;
use crate::emit::frames::{self, Frame};
use crate::model::{Bus, BusKind, Paging};
use crate::plan::Plan;
use crate::wording::text::hex;

#[derive(Serialize)]
pub struct View<'a> {
    item: Item<'a>,
    frames: Vec<Frame>,
    paging: Option<Item<'a>>,
    straps: Vec<Strap<'a>>,
    is_i2c: bool,
    addresses_heading: Link,
    /// Rows of any 7-bit address, the first byte of a write and of a read, and each strap's wiring.
    addresses: Vec<Vec<String>>,
}

#[derive(Serialize)]
struct Strap<'a> {
    item: Item<'a>,
    values: Table<'a>,
}

pub fn view<'a>(plan: &Plan<'a>, bus: &'a Bus, tables: &mut Tables<'a>) -> View<'a> {
    let mut item = Item::new(bus_id(bus), &bus.kind.label(), &bus.notes);
    item.facts = facts::framing(plan, bus);
    item.calls = calls::constructors(plan.chip, bus);

    let mut straps = Vec::new();
    for strap in &bus.straps {
        let mut item = Item::new(strap_id(bus, strap), &strap.name.method(), &strap.notes);
        item.location = vec![Place::unpaged(facts::strap_bits(bus, strap))];
        straps.push(Strap { item, values: tables.next_use(strap.values) });
    }
    View {
        item,
        frames: frames::of(plan, bus),
        paging: bus.paging.as_ref().map(|paging| page_register(bus, paging)),
        straps,
        is_i2c: bus.kind == BusKind::I2c,
        addresses_heading: addresses_heading(bus),
        addresses: addresses(plan, bus),
    }
}

fn page_register<'a>(bus: &Bus, paging: &'a Paging) -> Item<'a> {
    let mut item = Item::new(paging_id(bus), "Page register", &paging.notes);
    item.location = vec![Place::unpaged(hex(paging.register, 8))];
    if let Some(unlock) = paging.unlock {
        let value = hex(unlock.value, 8);
        let register = hex(unlock.register, 8);
        item.facts.push(format!("Before each page change, write {value} to {register}."));
    }
    let driver = "The driver selects pages by itself, and only when the page changes.";
    item.facts.push(driver.to_owned());
    item
}

pub fn addresses_heading(bus: &Bus) -> Link {
    let title = if bus.kind == BusKind::I2c { "Chip addresses" } else { "Command bytes" };
    Link { id: format!("{}-addresses", bus_id(bus)), text: title.to_owned() }
}

pub fn addresses(plan: &Plan<'_>, bus: &Bus) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for wiring in frames::wirings(plan, bus) {
        let bytes = wiring.address.into_iter().chain([wiring.write_byte, wiring.read_byte]);
        let mut row: Vec<String> = bytes.map(|byte| hex(byte, 8)).collect();
        for (strap, choice) in bus.straps.iter().zip(wiring.choices) {
            row.push(plan.chip.enums[strap.values].values[choice].name.type_name());
        }
        rows.push(row);
    }
    rows
}
