//! The Rust type that holds the raw bits of a register.

use crate::model::{Chip, Register};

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
    let mut covered = 0;
    for field in &register.fields {
        if chip.values_of(field).is_some_and(|values| !values.is_exhaustive()) {
            return false;
        }
        covered += field.width * field.lsbs().count() as u32;
    }
    let raw_bits = if is_wide(register) { register.width() } else { storage(register.width()) };
    covered == raw_bits
}
