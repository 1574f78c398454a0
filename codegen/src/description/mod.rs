//! A description as it was written: serde types with spans. The JSON Schema comes from the same types,
//! so each doc comment on a key is what an editor shows for it.

/// Declares a table that takes the prose keys as well as its own. `#[serde(flatten)]` would do the
/// same, but it loses spans and lets misspelt keys through.
macro_rules! with_notes {
    ($(#[$meta:meta])* pub struct $name:ident { $($keys:tt)* }) => {
        $(#[$meta])*
        #[derive(Debug, serde::Deserialize, schemars::JsonSchema)]
        #[serde(deny_unknown_fields, expecting = "a table")]
        pub struct $name {
            $($keys)*
            /// What it is, as plain text.
            pub doc: Option<String>,
            /// The datasheet's short name, which the manual and rustdoc can be searched for.
            pub mnemonic: Option<String>,
            /// Where the datasheet states it.
            pub source: Option<String>,
            /// Hazards that a user must know of.
            #[serde(default)]
            pub warnings: Vec<String>,
            /// What the datasheet gets wrong here.
            #[serde(default)]
            pub errata: Vec<String>,
            /// What is taken for true without evidence.
            #[serde(default)]
            pub assumptions: Vec<$crate::description::Either<String, $crate::description::Assumption>>,
        }

        impl $crate::description::HasNotes for $name {
            fn notes(&self) -> $crate::description::Notes<'_> {
                $crate::description::Notes {
                    doc: self.doc.as_deref(),
                    mnemonic: self.mnemonic.as_deref(),
                    source: self.source.as_deref(),
                    warnings: &self.warnings,
                    errata: &self.errata,
                    assumptions: &self.assumptions,
                }
            }
        }
    };
}

mod bus;
mod includes;
mod matrix;
mod merge;
mod recover;
mod register;
mod scalars;

use std::path::Path;

use schemars::JsonSchema;
use serde::Deserialize;

pub use bus::*;
pub use matrix::*;
pub use register::*;
pub use scalars::*;

use crate::diagnostic::Diagnostic;
use crate::model::{Addressing, AssumptionCheck, BusKind, ByteOrder};
use crate::source::Sources;

pub type Number = At<Scalar>;

/// Values by register and field, written as `register.field = value`.
pub type ByField<T> = Named<Named<T>>;

/// Reads `path` and its includes. With diagnostics, the description lacks the items that they name.
pub fn read(path: &Path, sources: &mut Sources) -> (Option<Description>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let description = includes::read_all(path, sources, &mut diagnostics)
        .and_then(|()| recover::deserialize(sources, &mut diagnostics));
    (description, diagnostics)
}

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

pub struct Notes<'a> {
    pub doc: Option<&'a str>,
    pub mnemonic: Option<&'a str>,
    pub source: Option<&'a str>,
    pub warnings: &'a [String],
    pub errata: &'a [String],
    pub assumptions: &'a [Either<String, Assumption>],
}

pub trait HasNotes {
    fn notes(&self) -> Notes<'_>;
}

/// An assumption that a bring-up run can test.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Assumption {
    /// What is assumed.
    pub text: String,
    pub check: Option<AssumptionCheck>,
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
        /// `register.field = [values]`. The rule is broken when every field has one of its values.
        pub forbid: At<ByField<At<OneOrMany<Scalar>>>>,
    }
}
