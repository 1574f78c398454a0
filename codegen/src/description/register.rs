//! The `[registers]` and `[enums]` tables.

use schemars::JsonSchema;
use serde::Deserialize;

use super::located::{At, Named};
use super::notes::with_notes;
use super::scalar::{Number, Scalar};
use super::shapes::{Either, OneOrMany};
use super::words::{Access, ByteOrder, FieldAccess};

/// The name of an enum, or values given in place.
pub type Values = Either<String, ValueTable>;

/// Each name with its code, its codes, or a table that also has prose.
pub type ValueTable = Named<At<CodesOrValue>>;

pub type CodesOrValue = Either<OneOrMany<Scalar>, Box<Value>>;

with_notes! {
    /// A register, or an array of identical ones.
    pub struct Register {
        /// The page; leave it out for an address that works on every page.
        pub page: Option<At<String>>,
        /// The register address or command byte.
        pub address: Option<Number>,
        /// The address for reads, where it differs from the one for writes.
        pub read_address: Option<Number>,
        /// Makes this an array of that many elements.
        pub count: Option<Number>,
        /// Addresses from one element to the next; packed unless given.
        pub stride: Option<Number>,
        /// Addresses that the array steps over.
        #[serde(default)]
        pub holes: Vec<Number>,
        /// An array in several pieces, in place of `address` and `count`.
        pub runs: Option<At<Vec<Run>>>,
        /// Bits, in whole bytes; 8 unless given.
        pub width: Option<Number>,
        pub byte_order: Option<ByteOrder>,
        pub access: Option<At<Access>>,
        /// A read clears the register, so it is only ever read on request.
        #[serde(default)]
        pub read_clears: bool,
        /// The power-on value; undefined unless given.
        pub reset: Option<Number>,
        /// The bitfields. Without any, the register has one called `value`.
        #[serde(default)]
        pub fields: Named<Field>,
    }
}

/// One piece of an array.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Run {
    /// The page; the register's unless given.
    pub page: Option<At<String>>,
    /// The address of the first element.
    pub address: Number,
    /// How many elements there are.
    pub count: Number,
    /// Addresses from one element to the next; the register's stride unless given.
    pub stride: Option<Number>,
}

with_notes! {
    /// Some bits of a register.
    pub struct Field {
        /// One bit or a range, highest first: "7", "6:3" or "D7:D4".
        pub bits: Number,
        /// Repeats the field that many times towards the higher bits.
        pub count: Option<Number>,
        /// Bits from one copy to the next; packed unless given.
        pub stride: Option<Number>,
        /// The number is in two's complement.
        #[serde(default)]
        pub signed: bool,
        /// Names and their codes, or the name of an enum. Only named codes can be written.
        pub values: Option<At<Values>>,
        /// Codes that the datasheet rules out, beside `values` given in place.
        #[serde(default)]
        pub forbidden: Vec<Number>,
        pub access: Option<At<FieldAccess>>,
    }
}

with_notes! {
    /// Named values that fields and straps refer to.
    pub struct Enum {
        /// Names and their codes.
        pub values: At<ValueTable>,
        /// Codes that the datasheet rules out.
        #[serde(default)]
        pub forbidden: Vec<Number>,
    }
}

with_notes! {
    /// A named value with prose.
    pub struct Value {
        /// The code, or all codes with this meaning. The first is the one that is written.
        pub code: OneOrMany<Scalar>,
    }
}
