//! The `[commands]`, `[buffers]` and `[groups]` tables: transfers other than one register.

use schemars::JsonSchema;
use serde::Deserialize;

use super::located::{At, Named};
use super::notes::with_notes;
use super::register::Field;
use super::scalar::{Number, Numbers, Switch};
use super::words::{Access, ByteOrder};

with_notes! {
    /// A transfer that makes the chip act and stores nothing.
    pub struct Command {
        /// The page; leave it out for an address that works on every page.
        pub page: Option<At<String>>,
        /// The register address.
        pub address: Option<Number>,
        /// In place of `address`: it is sent as it is, with none of the bus's framing.
        pub opcode: Option<Number>,
        /// Bits in the opcode, 8 or 16; as under `[device]` unless given.
        pub opcode_width: Option<Number>,
        /// In place of `address`: the `register.field` that resets the chip when it is written.
        pub field: Option<At<String>>,
        /// The byte that follows the address; leave it out if none does. With `field`, the
        /// field's code, which is 1 unless given.
        pub value: Option<Number>,
        /// The chip takes any byte in place of `value`.
        pub any_value: Switch,
        /// The command is a read of one byte at its address.
        pub by_reading: Switch,
        /// The data that the caller sends with the command.
        pub input: Option<At<Payload>>,
        /// The data that the chip answers with, after `wait_us`.
        pub output: Option<At<Payload>>,
        /// Every register goes back to its power-on value.
        #[serde(default)]
        pub resets: bool,
        /// The page that was selected stays selected through the reset.
        pub keeps_page: Switch,
        /// The chip ignores the command while it is shut down.
        #[serde(default)]
        pub needs_running: bool,
        /// Registers that the command sets to zero, and buffers that it empties.
        #[serde(default)]
        pub clears: Vec<At<String>>,
        /// Microseconds that the chip needs afterwards.
        pub wait_us: Option<Number>,
    }
}

/// The input or the output of a command.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Payload {
    /// Bits, in whole bytes and without checksums; 8 unless given.
    pub width: Option<Number>,
    pub byte_order: Option<ByteOrder>,
    /// The value that an input starts from, or that the simulator answers with at first.
    pub reset: Option<Numbers>,
    /// The bitfields. Without any, there is one called `value`.
    #[serde(default)]
    pub fields: Named<Field>,
}

with_notes! {
    /// A buffer or FIFO: bytes of any length in one transfer, with no address step.
    pub struct Buffer {
        /// The page; leave it out for an address that works on every page.
        pub page: Option<At<String>>,
        /// The register address.
        pub address: Option<Number>,
        /// The address for reads, where it differs from the one for writes.
        pub read_address: Option<Number>,
        /// In place of `address`: it is sent as it is, with none of the bus's framing.
        pub opcode: Option<Number>,
        /// The opcode for reads, where it differs from the one for writes.
        pub read_opcode: Option<Number>,
        /// Bits in the opcode, 8 or 16; as under `[device]` unless given.
        pub opcode_width: Option<Number>,
        #[serde(default)]
        pub access: Access,
        /// The most that one transfer carries.
        pub max_bytes: Number,
        /// Makes that many buffers, at consecutive addresses or opcodes.
        pub count: Option<Number>,
    }
}

with_notes! {
    /// Registers that can also be read or written together, always in one transfer.
    pub struct Group {
        /// Registers or packed arrays at consecutive addresses, lowest first.
        pub registers: At<Vec<At<String>>>,
    }
}
