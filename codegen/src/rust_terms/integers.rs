//! The Rust type that holds the raw bits of a register.

use num_bigint::BigUint;

use crate::model::{Chip, FieldKind, Register, ones};

/// The width of the smallest Rust integer that holds `bits`.
pub fn storage(bits: u32) -> u32 {
    bits.max(8).next_power_of_two()
}

/// Whether the register's value is held as bytes, because it has more than 64 bits.
pub fn is_wide(register: &Register) -> bool {
    register.size > 8
}

/// Whether every value of the raw type is permitted, so that it can be converted without a check.
pub fn takes_any_bits(chip: &Chip, register: &Register) -> bool {
    let mut covered = BigUint::ZERO;
    for field in &register.fields {
        let has_unnamed_codes = chip.values_of(field).is_some_and(|values| !values.is_exhaustive());
        if has_unnamed_codes || matches!(field.kind, FieldKind::Bcd(_)) {
            return false;
        }
        covered |= field.mask();
    }
    let raw_bits = if is_wide(register) { register.width() } else { storage(register.width()) };
    covered == ones(raw_bits)
}
