//! The top level of a description, and its smaller tables.

use schemars::JsonSchema;
use serde::Deserialize;

use super::bus::Buses;
use super::located::{At, ByField, Named};
use super::matrix::Matrix;
use super::notes::with_notes;
use super::register::{Enum, Register};
use super::scalar::{Number, Scalar};
use super::shapes::OneOrMany;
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
    pub splits: Named<Split>,
    #[serde(default)]
    pub rules: Named<Rule>,
    pub matrix: Option<At<Matrix>>,
}

with_notes! {
    /// The chip as a whole.
    pub struct Device {
        /// The part number. In lower case it names the crate.
        pub name: At<String>,
        /// The crate's version; 0.1.0 unless given.
        pub version: Option<At<String>>,
        /// The crate's licence, as an SPDX expression.
        pub license: Option<At<String>>,
        pub addressing: Option<Addressing>,
        pub auto_increment: Option<AutoIncrement>,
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
    /// A write that makes the chip act and stores nothing.
    pub struct Command {
        /// The page; leave it out for an address that works on every page.
        pub page: Option<At<String>>,
        /// The register address or command byte.
        pub address: Number,
        /// The byte that follows the address; leave it out if none does.
        pub value: Option<Number>,
        /// The chip takes any byte in place of `value`.
        #[serde(default)]
        pub any_value: bool,
        /// Every register goes back to its power-on value.
        #[serde(default)]
        pub resets: bool,
        /// The chip ignores the command while it is shut down.
        #[serde(default)]
        pub needs_running: bool,
        /// Registers that the command sets to zero.
        #[serde(default)]
        pub clears: Vec<At<String>>,
        /// Microseconds that the chip needs afterwards.
        pub wait_us: Option<Number>,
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
    }
}

with_notes! {
    /// A combination of settings that the chip must not be given.
    pub struct Rule {
        /// The only bus on which the rule applies.
        pub bus: Option<At<BusKind>>,
        /// `register.field = [values]`. The rule is broken when each field has a listed value.
        pub forbid: At<ByField<At<OneOrMany<Scalar>>>>,
    }
}
