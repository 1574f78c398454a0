//! A bus: its frames, its straps, and the bytes of an access.

use serde::Serialize;
use serde_json::json;

use super::values::{Table, Tables};
use super::view::{Item, Wire, id};
use crate::emit::{calls, facts, text};
use crate::model::{Addressing, BitRange, Bus, BusKind, Chip, Command, Register};

#[derive(Serialize)]
pub struct View<'a> {
    item: Item<'a>,
    /// A title, and each part of the frame with its style.
    frames: Vec<(&'static str, Vec<(&'static str, String)>)>,
    paging: Option<Item<'a>>,
    straps: Vec<(Item<'a>, Table<'a>)>,
    /// The 7-bit address, its byte for a write and for a read, and each strap's wiring.
    addresses: Vec<Vec<String>>,
}

pub fn bus_id(bus: &Bus) -> String {
    format!("bus-{}", bus.kind.key())
}

pub fn view<'a>(chip: &'a Chip, bus: &'a Bus, tables: &mut Tables<'a>) -> View<'a> {
    let straps = bus.straps.iter().map(|strap| {
        let bits = BitRange { lsb: strap.lsb, width: strap.width }.label();
        let item = Item::new(id("strap", &strap.name), &strap.name.method(), &strap.notes);
        (Item { place: format!("address bits {bits}"), ..item }, tables.next_use(strap.values))
    });
    let addresses = bus.addresses(&chip.enums).into_iter().filter(|_| bus.kind == BusKind::I2c);
    let addresses = addresses.map(|(address, choices)| {
        let wiring = bus.straps.iter().zip(choices);
        let wiring =
            wiring.map(|(strap, choice)| chip.enums[strap.values].values[choice].name.type_name());
        let bytes = [address, address << 1, address << 1 | 1].map(|byte| text::hex(byte, 8));
        bytes.into_iter().chain(wiring).collect()
    });
    let paging = bus.paging.as_ref().map(|paging| {
        let unlock = paging.unlock.map(|unlock| {
            let (value, register) = (text::hex(unlock.value, 8), text::hex(unlock.register, 8));
            format!("Before each page change, write {value} to {register}.")
        });
        let driver = "The driver selects pages by itself, and only when the page changes.";
        Item {
            place: text::hex(paging.register, 8),
            facts: unlock.into_iter().chain([driver.to_owned()]).collect(),
            ..Item::new(bus_id(bus) + "-paging", "Page register", &paging.notes)
        }
    });
    View {
        item: Item {
            facts: facts::framing(chip, bus),
            calls: calls::constructors(bus),
            data: framing_data(chip, bus),
            ..Item::new(bus_id(bus), &bus.kind.label(), &bus.notes)
        },
        frames: frames(chip, bus),
        paging,
        straps: straps.collect(),
        addresses: addresses.collect(),
    }
}

fn frames(chip: &Chip, bus: &Bus) -> Vec<(&'static str, Vec<(&'static str, String)>)> {
    let part = |style, text: &str| vec![(style, text.to_owned())];
    let header = |read: bool| {
        let command = bus.command_byte.as_ref().map(|command| {
            let byte = text::hex(if read { command.read } else { command.write }, 8);
            ("c1", if command.page_width > 0 { byte + " + page" } else { byte })
        });
        let address = match if read { bus.read_flag } else { bus.write_flag } {
            0 => "register address".to_owned(),
            flag => format!("register address + {}", text::hex(flag, 8)),
        };
        command.into_iter().chain([("c0", address)]).collect::<Vec<_>>()
    };
    let (open, close) = match bus.kind {
        BusKind::I2c => {
            ([part("pin", "start"), part("c1", "chip address + W")].concat(), part("pin", "stop"))
        }
        BusKind::Spi => (part("pin", "CS low"), part("pin", "CS high")),
        BusKind::Vsb => (Vec::new(), part("pin", "latch pulse")),
    };
    let turn = match bus.kind {
        BusKind::I2c => [part("pin", "restart"), part("c1", "chip address + R")].concat(),
        _ if bus.two_step_read => [close.clone(), open.clone()].concat(),
        _ => Vec::new(),
    };
    let write = [open.clone(), header(false), part("c2", "data"), close.clone()].concat();
    let read = [open, header(true), turn, part("c3", "data from the chip"), close].concat();
    let reads = chip.registers.iter().any(|register| register.access.readable());
    [("Write", write)].into_iter().chain(reads.then_some(("Read", read))).collect()
}

/// Whether each byte of a wide register needs a transfer of its own.
fn is_bytewise(chip: &Chip, read: bool) -> bool {
    chip.addressing == Addressing::Byte && !if read { chip.burst_reads } else { chip.burst_writes }
}

/// What the decoder needs to frame any element's value as `register_wires` does the first's.
fn framing_data(chip: &Chip, bus: &Bus) -> String {
    let direction = |read: bool| {
        let command = bus.command_byte.as_ref();
        json!({
            "bytewise": is_bytewise(chip, read),
            "command": command.map(|command| if read { command.read } else { command.write }),
            "flag": if read { bus.read_flag } else { bus.write_flag },
        })
    };
    let unlock = bus.paging.as_ref().and_then(|paging| paging.unlock);
    let data = json!({
        "addressBytes": bus.address_bytes,
        "pageLsb": bus.command_byte.as_ref().map(|command| command.page_lsb),
        "pageRegister": bus.paging.as_ref().map(|paging| paging.register),
        "read": direction(true),
        "unlock": unlock.map(|unlock| (unlock.register, unlock.value)),
        "unpagedPage": bus.command_byte.as_ref().map(|command| command.unpaged_page),
        "write": direction(false),
    });
    data.to_string()
}

fn wire(bus: &Bus, page: Option<u8>, verb: &'static str, bytes: String) -> Wire {
    let selection: Vec<String> =
        bus.page_selection(page).iter().map(|bytes| text::transfer(bytes)).collect();
    Wire { bus: bus.kind.key(), verb, selection: selection.join(" "), bytes }
}

/// A write and a read of the first element on each bus.
pub fn register_wires(chip: &Chip, register: &Register) -> Vec<Wire> {
    let (page, first) = (chip.page_number(register.runs[0].page), register.runs[0].address);
    let access = |bus: &Bus, read: bool| {
        let address = register.read_address.filter(|_| read).unwrap_or(first);
        let size = if is_bytewise(chip, read) { 1 } else { register.size };
        let data = if size == 1 { "1 byte".to_owned() } else { format!("{size} bytes") };
        let transfers = (0..register.size / size).map(|offset| {
            let header = text::transfer(&bus.header(page, address + offset as u16, read));
            if read {
                format!("{header} → {data}")
            } else {
                header.replace(']', &format!(" + {data}]"))
            }
        });
        let bytes = transfers.collect::<Vec<_>>().join(if read { ", " } else { " " });
        wire(bus, page, if read { "read" } else { "write" }, bytes)
    };
    let both = chip.buses.iter().flat_map(|bus| {
        let write = register.access.writable().then(|| access(bus, false));
        write.into_iter().chain(register.access.readable().then(|| access(bus, true)))
    });
    both.collect()
}

pub fn command_wires(chip: &Chip, command: &Command) -> Vec<Wire> {
    let page = chip.page_number(command.page);
    let on = |bus: &Bus| {
        let mut bytes = bus.header(page, command.address, false);
        bytes.extend(command.value);
        wire(bus, page, "write", text::transfer(&bytes))
    };
    chip.buses.iter().map(on).collect()
}
