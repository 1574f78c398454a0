//! Pieces of Rust that both halves of the program use.

use regsmith::model::{Buffer, Bus, BusKind, Chip, Command, Enum, Register};

/// The arguments of the constructor of `Device` for a bus.
pub fn bus_arguments(chip: &Chip, bus: &Bus) -> String {
    let (mut arguments, straps_type) = match bus.kind {
        BusKind::I2c => ("Printer, chip::Address::default()".to_owned(), None),
        BusKind::Spi => ("Printer".to_owned(), Some("SpiStraps")),
        BusKind::Vsb => ("Printer, Printer, Printer".to_owned(), Some("VsbStraps")),
    };
    if let Some(name) = straps_type.filter(|_| !bus.straps.is_empty()) {
        arguments += &format!(", chip::{name} {{ {} }}", strap_members(chip, bus));
    }
    if chip.keeps_delay() && bus.kind != BusKind::Vsb {
        arguments += ", Printer";
    }
    arguments
}

/// Every strap with its first value, as the members of a struct.
pub fn strap_members(chip: &Chip, bus: &Bus) -> String {
    let mut members = String::new();
    for strap in &bus.straps {
        let item = &chip.enums[strap.values];
        let value = item.values[0].name.type_name();
        members += &format!("{}: {}::{value},", strap.name.method(), enum_type(item));
    }
    members
}

pub fn enum_type(item: &Enum) -> String {
    format!("chip::values::{}", item.name.type_name())
}

/// The buffer, or the first of them.
pub fn buffer(buffer: &Buffer) -> String {
    let index = if buffer.count.is_some() { "(0).unwrap()" } else { "()" };
    format!("device.{}{index}", buffer.name.device_method())
}

/// The register or the array, on the first copy of its page.
pub fn accessor(chip: &Chip, register: &Register) -> String {
    let page = if chip.page_copies(register) > 1 { "(0).unwrap()" } else { "()" };
    format!("device.{}{page}", register.name.device_method())
}

/// The register, or the first element of the array.
pub fn element(chip: &Chip, register: &Register) -> String {
    let index = if register.is_array { ".at(0).unwrap()" } else { "" };
    accessor(chip, register) + index
}

pub fn command(command: &Command) -> String {
    let input = if command.input.is_some() { "|_| (), " } else { "" };
    let delay = if command.wait_us > 0 { "&mut Printer" } else { "" };
    format!("device.{}({input}{delay})", command.name.device_method())
}

pub fn register_type(register: &Register) -> String {
    format!("chip::registers::{}", register.name.type_name())
}

/// The bits of the smallest built-in integer that holds `width` bits.
pub fn integer_bits(width: u32) -> u32 {
    width.max(8).next_power_of_two()
}

/// The type that a register's value converts to.
pub fn raw_type(register: &Register) -> String {
    if register.size > 8 {
        format!("[u8; {}]", register.size)
    } else {
        format!("u{}", integer_bits(register.width()))
    }
}
