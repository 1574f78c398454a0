//! The Rust types of the generated crate, as a reader would write them.

use crate::model::{Chip, Field, FieldKind, Matrix, Register};
use crate::plan::{is_wide, storage};

/// Such as `u8` or `i5`.
pub fn integer(signed: bool, width: u32) -> String {
    if signed { format!("i{width}") } else { format!("u{width}") }
}

/// The type that the setter of a field takes.
pub fn field(chip: &Chip, field: &Field) -> String {
    let one_copy = match field.kind {
        FieldKind::Bool => "bool".to_owned(),
        FieldKind::Unsigned => integer(false, field.width),
        FieldKind::Bcd(_) => integer(false, field.width), // NEXT
        FieldKind::Signed => integer(true, field.width),
        FieldKind::Enum(id) => chip.enums[id].name.type_name(),
        FieldKind::Bytes => format!("[u8; {}]", field.width / 8),
    };
    match field.repeat {
        Some(repeat) => format!("[{one_copy}; {}]", repeat.count),
        None => one_copy,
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

/// The type of a dot's level.
pub fn level(matrix: &Matrix) -> String {
    match matrix.levels.depth {
        1 => "bool".to_owned(),
        depth => integer(false, storage(depth)),
    }
}
