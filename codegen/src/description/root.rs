//! The top level of a description, and its smaller tables.

use schemars::JsonSchema;
use serde::Deserialize;

use super::bus::Buses;
use super::located::{At, Named};
use super::matrix::Matrix;
use super::notes::with_notes;
use super::register::{Enum, Register};
use super::scalar::{Conditions, Number};
use super::shapes::OneOrMany;
use super::transfers::{Buffer, Command, Group};
use super::words::{Addressing, BusKind, ByteOrder};

/// A chip for regsmith, or a part of one that other descriptions include.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "regsmith description")]
pub struct Description {
    /// The version of the description format: 1.
    #[expect(dead_code, reason = "read before the files are merged")]
    format: Option<u32>,
    /// Files to merge into this one, as paths from its folder.
    #[expect(dead_code, reason = "read before the files are merged")]
    include: Option<OneOrMany<String>>,
    pub device: Option<Device>,
    #[serde(default)]
    pub bus: Buses,
    #[serde(default)]
    pub pages: Named<Page>,
    #[serde(default)]
    pub enums: Named<Enum>,
    #[serde(default)]
    pub registers: Named<Register>,
    #[serde(default)]
    pub commands: Named<Command>,
    #[serde(default)]
    pub buffers: Named<Buffer>,
    #[serde(default)]
    pub groups: Named<Group>,
    #[serde(default)]
    pub splits: Named<Split>,
    #[serde(default)]
    pub rules: Named<Rule>,
    pub matrix: Option<At<Matrix>>,
}

with_notes! {
    /// The chip as a whole.
    pub struct Device {
        /// The part number. In lower case it names the crate, unless `crate` is given.
        pub name: At<String>,
        /// The crate's name.
        #[serde(rename = "crate")]
        pub crate_name: Option<At<String>>,
        /// The crate's version; 0.1.0 unless given.
        pub version: Option<At<String>>,
        /// The crate's licence, as an SPDX expression.
        pub license: Option<At<String>>,
        pub addressing: Option<Addressing>,
        pub auto_increment: Option<AutoIncrement>,
        /// `register.field = value`. The chip steps to the next address only while it holds.
        pub auto_increment_when: Option<Conditions>,
        /// The address from which a burst wraps to 0.
        pub last_address: Option<Number>,
        /// Bits in an opcode: 8 unless given, or 16 with the high byte first.
        pub opcode_width: Option<Number>,
        /// The byte order of wide registers that give none.
        pub byte_order: Option<ByteOrder>,
    }
}

/// The transfers in which the chip steps to the next address by itself.
#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum AutoIncrement {
    /// Reads and writes.
    #[default]
    Both,
    /// Reads only.
    Read,
    /// Writes only.
    Write,
    /// Neither: one address per transfer.
    None,
}

with_notes! {
    /// A page of registers.
    pub struct Page {
        /// The number that selects the page.
        pub number: Number,
        /// How many identical pages there are, at consecutive numbers.
        pub count: Option<Number>,
    }
}

with_notes! {
    /// One number whose bits are spread over several registers.
    pub struct Split {
        /// Each part as `register.field`, most significant first.
        pub parts: At<Vec<At<String>>>,
        /// The number is in two's complement.
        #[serde(default)]
        pub signed: bool,
        /// Read and write the least significant part first.
        #[serde(default)]
        pub low_first: bool,
        /// The quantity that one count stands for, such as "1.25 mV" or "175/65535 °C".
        pub step: Option<At<String>>,
        /// The quantity that 0 stands for, such as "-45 °C".
        pub offset: Option<At<String>>,
    }
}

with_notes! {
    /// A combination of settings that the chip must not be given.
    pub struct Rule {
        /// The only bus on which the rule applies.
        pub bus: Option<At<BusKind>>,
        /// `register.field = [values]`. The rule is broken when each field has a listed value.
        pub forbid: Conditions,
    }
}
