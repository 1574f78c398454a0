//! Pieces of Rust that both halves of the program use.

use regsmith::model::{Bus, BusKind, Chip, Command, Register};

/// The arguments of the constructor of `Device` for a bus.
pub fn bus_arguments(bus: &Bus) -> &'static str {
    match bus.kind {
        BusKind::I2c => "Printer, chip::Address::default()",
        BusKind::Spi => "Printer",
        BusKind::Vsb => "Printer, Printer, Printer",
    }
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
    let delay = if command.wait_us > 0 { "&mut Printer" } else { "" };
    format!("device.{}({delay})", command.name.device_method())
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
