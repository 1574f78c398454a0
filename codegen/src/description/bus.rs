//! The `[bus]` tables.

use schemars::JsonSchema;
use serde::Deserialize;

use super::located::{At, Named};
use super::notes::with_notes;
use super::register::Values;
use super::scalar::{Conditions, Number, Switch};
use super::words::{BusKind, ChainFraming};

/// The buses that the chip has; at least one.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Buses {
    pub i2c: Option<At<I2c>>,
    pub spi: Option<At<Serial>>,
    pub vsb: Option<At<Serial>>,
}

/// Declares a bus's table, which takes the keys of [`Framing`] as well as its own.
macro_rules! with_framing {
    ($(#[$meta:meta])* pub struct $name:ident { $($keys:tt)* }) => {
        with_notes! {
            $(#[$meta])*
            pub struct $name {
                $($keys)*
                /// Bits in a register address: 8 unless given, 16, or 0 on a chip that has none.
                pub register_address_width: Option<Number>,
                /// The bits of the address field that carry the register address, such as "6:0".
                /// Its higher bits are not sent.
                pub address_bits: Option<Number>,
                /// The fastest clock.
                pub max_clock_hz: Option<Number>,
                /// Bits to set in the register address of a read.
                pub read_flag: Option<Number>,
                /// Bits to set in the register address of a write.
                pub write_flag: Option<Number>,
                /// Bits to set in the register address of a transfer over several addresses.
                pub burst_flag: Option<Number>,
                /// Bytes that the chip sends before the data of a read at an address.
                pub dummy_bytes: Option<Number>,
                /// A read is two transfers: the address, then the data.
                pub two_step_read: Switch,
                pub checksum: Option<At<Checksum>>,
                pub paging: Option<Paging>,
            }
        }

        impl $name {
            pub fn framing(&self) -> Framing<'_> {
                Framing {
                    register_address_width: &self.register_address_width,
                    address_bits: &self.address_bits,
                    max_clock_hz: &self.max_clock_hz,
                    read_flag: &self.read_flag,
                    write_flag: &self.write_flag,
                    burst_flag: &self.burst_flag,
                    dummy_bytes: &self.dummy_bytes,
                    two_step_read: &self.two_step_read,
                    checksum: &self.checksum,
                    paging: &self.paging,
                }
            }
        }
    };
}

/// The keys that every kind of bus takes.
#[derive(Clone, Copy)]
pub struct Framing<'a> {
    pub register_address_width: &'a Option<Number>,
    pub address_bits: &'a Option<Number>,
    pub max_clock_hz: &'a Option<Number>,
    pub read_flag: &'a Option<Number>,
    pub write_flag: &'a Option<Number>,
    pub burst_flag: &'a Option<Number>,
    pub dummy_bytes: &'a Option<Number>,
    pub two_step_read: &'a Switch,
    pub checksum: &'a Option<At<Checksum>>,
    pub paging: &'a Option<Paging>,
}

impl Buses {
    /// The table of SPI or of VSB.
    pub fn serial(&self, kind: BusKind) -> Option<&At<Serial>> {
        match kind {
            BusKind::I2c => None,
            BusKind::Spi => self.spi.as_ref(),
            BusKind::Vsb => self.vsb.as_ref(),
        }
    }

    pub fn framing(&self, kind: BusKind) -> Option<Framing<'_>> {
        match kind {
            BusKind::I2c => Some(self.i2c.as_ref()?.framing()),
            BusKind::Spi | BusKind::Vsb => Some(self.serial(kind)?.framing()),
        }
    }
}

with_framing! {
    /// How the chip is reached over I2C.
    pub struct I2c {
        /// The 7-bit address, with the bits that straps set at 0.
        pub address: Number,
        /// Pins that set bits of the address.
        #[serde(default)]
        pub straps: Named<Strap>,
        /// While it is busy after a command or a write, the chip does not acknowledge.
        #[serde(default)]
        pub nacks_while_busy: bool,
    }
}

with_framing! {
    /// How the chip is reached over SPI or VSB. VSB pulses a latch in place of a chip select.
    pub struct Serial {
        /// The SPI mode: 0 unless given.
        pub mode: Option<Number>,
        /// A byte that is sent before the register address.
        pub command_byte: Option<At<CommandByte>>,
        /// A byte that is sent after the register address.
        pub control_byte: Option<At<CommandByte>>,
        /// Pins that set bits of the command byte.
        #[serde(default)]
        pub straps: Named<Strap>,
        /// `register.field = value`. Until it holds, the chip takes every strap for 0.
        pub straps_when: Option<Conditions>,
        /// The one-byte register that the chip sends during the first byte of every transfer.
        pub status: Option<At<String>>,
        /// Several chips can be daisy-chained.
        pub chain: Switch,
        pub chain_framing: Option<At<ChainFraming>>,
        /// The shortest latch pulse. VSB only.
        pub latch_pulse_ns: Option<Number>,
    }
}

/// A CRC-8 that takes the high bit of each byte first.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Checksum {
    /// The polynomial without its highest term, such as 0x31.
    pub polynomial: Number,
    /// The value that it starts from; 0 unless given.
    pub initial: Option<Number>,
    /// Bits that are inverted in the result; none unless given.
    pub final_xor: Option<Number>,
    /// One follows each word of this many data bytes. Unless given, one ends the transfer and
    /// covers all of it, as SMBus PEC does.
    pub word_bytes: Option<Number>,
    #[serde(default)]
    pub direction: ChecksumDirection,
}

/// The transfers that carry a checksum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ChecksumDirection {
    /// Reads and writes.
    #[default]
    Both,
    /// Reads only.
    Read,
    /// Writes only.
    Write,
}

with_notes! {
    /// A pin whose wiring sets some bits of the I2C address, or of the command byte.
    pub struct Strap {
        /// The bits of the 7-bit address or of the command byte, such as "1:0".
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

/// A byte that gives the direction of a transfer, and perhaps its page.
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
