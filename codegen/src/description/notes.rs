//! The keys that most tables share.

use schemars::JsonSchema;
use serde::Deserialize;

use super::lint::Lint;
use super::shapes::Either;
use super::words::AssumptionCheck;

/// Declares a table that takes the prose keys and `allow` as well as its own. `#[serde(flatten)]`
/// would do the same, but it loses spans and lets misspelt keys through.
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
            pub assumptions: Vec<$crate::description::notes::TextOrAssumption>,
            /// The warnings of `regsmith check` that do not apply here.
            #[serde(default)]
            pub allow: Vec<$crate::description::lint::Lint>,
        }

        impl $crate::description::notes::HasNotes for $name {
            fn notes(&self) -> $crate::description::notes::Notes<'_> {
                $crate::description::notes::Notes {
                    doc: self.doc.as_deref(),
                    mnemonic: self.mnemonic.as_deref(),
                    source: self.source.as_deref(),
                    warnings: &self.warnings,
                    errata: &self.errata,
                    assumptions: &self.assumptions,
                    allow: &self.allow,
                }
            }
        }
    };
}

pub(super) use with_notes;

pub type TextOrAssumption = Either<String, Assumption>;

/// The shared keys of any table.
pub struct Notes<'a> {
    pub doc: Option<&'a str>,
    pub mnemonic: Option<&'a str>,
    pub source: Option<&'a str>,
    pub warnings: &'a [String],
    pub errata: &'a [String],
    pub assumptions: &'a [TextOrAssumption],
    pub allow: &'a [Lint],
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
