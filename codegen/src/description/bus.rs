//! The `[bus]` tables.

use schemars::JsonSchema;
use serde::Deserialize;

use super::located::{At, Named};
use super::notes::with_notes;
use super::register::Values;
use super::scalar::Number;

/// The buses that the chip has; at least one.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Buses {
    pub i2c: Option<At<I2c>>,
    pub spi: Option<At<Serial>>,
    pub vsb: Option<At<Serial>>,
}

with_notes! {
    /// How the chip is reached over I2C.
    pub struct I2c {
        /// The 7-bit address, with the bits that straps set at 0.
        pub address: Number,
        /// Bits in a register address: 8 unless given, or 16.
        pub register_address_width: Option<Number>,
        /// The fastest clock.
        pub max_clock_hz: Option<Number>,
        /// Pins that set bits of the address.
        #[serde(default)]
        pub straps: Named<Strap>,
        pub paging: Option<Paging>,
    }
}

with_notes! {
    /// How the chip is reached over SPI or VSB. VSB pulses a latch in place of a chip select.
    pub struct Serial {
        /// The SPI mode: 0 unless given.
        pub mode: Option<Number>,
        /// Bits in a register address: 8 unless given, or 16.
        pub register_address_width: Option<Number>,
        /// The fastest clock.
        pub max_clock_hz: Option<Number>,
        /// Bits to set in the register address of a read.
        pub read_flag: Option<Number>,
        /// Bits to set in the register address of a write.
        pub write_flag: Option<Number>,
        pub command_byte: Option<CommandByte>,
        pub paging: Option<Paging>,
        /// A read is two transfers: the address, then the data.
        #[serde(default)]
        pub two_step_read: bool,
        /// Several chips can be daisy-chained.
        pub chain: Option<At<bool>>,
        /// The shortest latch pulse. VSB only.
        pub latch_pulse_ns: Option<Number>,
    }
}

with_notes! {
    /// A pin whose wiring sets some bits of the I2C address.
    pub struct Strap {
        /// The bits of the 7-bit address, such as "1:0".
        pub bits: Number,
        /// The wirings and their codes, or the name of an enum.
        pub values: At<Values>,
    }
}

with_notes! {
    /// The register through which pages are chosen.
    pub struct Paging {
        /// Its address.
        pub register: Number,
        /// The page number at power-on.
        pub reset: Option<Number>,
        pub unlock: Option<Unlock>,
    }
}

/// A write that must come before each page change.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Unlock {
    /// The address to write to.
    pub register: Number,
    /// The byte to write.
    pub value: Number,
}

/// A byte that is sent before the register address.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct CommandByte {
    /// The byte for a write, with page 0.
    pub write: Number,
    /// The byte for a read, with page 0.
    pub read: Number,
    /// The bits that carry the page number.
    pub page_bits: Option<Number>,
    /// The page number sent with an address that is in no page; 0 unless given.
    pub unpaged_page: Option<Number>,
}
