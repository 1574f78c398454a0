//! The Rust types of the generated crate, as a reader would write them.

use crate::model::{Bcd, Bus, BusKind, Chip, Field, FieldKind, Matrix, Register};
use crate::rust_terms::{is_wide, storage};

/// Such as `u8` or `i5`.
pub fn integer(signed: bool, width: u32) -> String {
    if signed { format!("i{width}") } else { format!("u{width}") }
}

/// The name of the type that holds a checked number for a field in binary-coded decimal.
pub fn bcd(field: &Field) -> &'static str {
    match storage(field.width) {
        8 => "Bcd",
        16 => "Bcd16",
        _ => "Bcd32",
    }
}

/// The type that the setter of a field takes.
pub fn field(chip: &Chip, field: &Field) -> String {
    let one_copy = match field.kind {
        FieldKind::Bool => "bool".to_owned(),
        FieldKind::Unsigned => integer(false, field.width),
        FieldKind::Bcd(Bcd { min, max }) => format!("{}<{min}, {max}>", bcd(field)),
        FieldKind::Signed => integer(true, field.width),
        FieldKind::Enum(id) => chip.enums[id].name.type_name(),
        FieldKind::Bytes => format!("[u8; {}]", field.width / 8),
    };
    match field.repeat {
        Some(repeat) => format!("[{one_copy}; {}]", repeat.count),
        None => one_copy,
    }
}

/// A register as a member of a group, such as `minutes: Minutes` or `gain: [Gain; 3]`.
pub fn member(register: &Register) -> String {
    let name = register.name.method();
    let value = register.name.type_name();
    if register.is_array {
        format!("{name}: [{value}; {}]", register.count())
    } else {
        format!("{name}: {value}")
    }
}

/// The type that a register's value converts to.
pub fn raw(register: &Register) -> String {
    if is_wide(register) {
        format!("[u8; {}]", register.size)
    } else {
        integer(false, storage(register.width()))
    }
}

/// The type that holds the value of each strap of a bus.
pub fn straps(bus: &Bus) -> &'static str {
    match bus.kind {
        BusKind::I2c => "Straps",
        BusKind::Spi => "SpiStraps",
        BusKind::Vsb => "VsbStraps",
    }
}

/// The type of a dot's level.
pub fn level(matrix: &Matrix) -> String {
    match matrix.levels.depth {
        1 => "bool".to_owned(),
        depth => integer(false, storage(depth)),
    }
}
