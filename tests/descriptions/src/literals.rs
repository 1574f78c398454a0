//! Rust expressions for the names and values of a generated crate, which is in scope as `driver`.

use regsmith::Chip;
use regsmith::model::{Field, FieldKind, Register};

pub fn register_type(register: &Register) -> String {
    format!("driver::registers::{}", register.name.type_name())
}

/// The integer of `width` bits that has the low bits of `bits`.
pub fn integer(bits: u64, width: u32, signed: bool) -> String {
    let unused = u64::BITS - width;
    let (prefix, number) = if signed {
        ('i', ((bits << unused).cast_signed() >> unused).to_string())
    } else {
        ('u', format!("{:#X}", (bits << unused) >> unused))
    };
    if [8, 16, 32, 64].contains(&width) {
        format!("{number}_{prefix}{width}")
    } else {
        format!("driver::arbitrary_int::{prefix}{width}::new({number})")
    }
}

/// What the setter of `field` takes for one copy that is to have `code`.
pub fn field_value(chip: &Chip, field: &Field, code: u64) -> String {
    match field.kind {
        FieldKind::Bool => (code & 1 == 1).to_string(),
        FieldKind::Unsigned => integer(code, field.width, false),
        FieldKind::Signed => integer(code, field.width, true),
        FieldKind::Enum(id) => {
            let named = &chip.enums[id];
            let value = named.value_of(code).expect("a named code");
            format!("driver::values::{}::{}", named.name.type_name(), value.name.type_name())
        }
        FieldKind::Bcd(_) => {
            let width = field.width.next_power_of_two().max(8);
            format!("{code:x}_u{width}.try_into().unwrap()")
        }
        FieldKind::Bytes => format!("std::array::from_fn(|at| (at as u8) ^ {:#X})", code as u8),
    }
}
