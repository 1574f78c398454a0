//! The value types of registers and fields, which use no bus.

pub mod bcd;
pub mod enums;
pub mod field;
pub mod field_bits;
pub mod field_methods;
pub mod index;
pub mod quantity;
pub mod register;
pub mod selection;
pub mod special_bits;
