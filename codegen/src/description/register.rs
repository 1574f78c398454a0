//! The `[registers]` and `[enums]` tables.

use schemars::JsonSchema;
use serde::Deserialize;

use super::located::{At, Named};
use super::matrix::Step;
use super::notes::with_notes;
use super::scalar::{Choice, Conditions, Number, Numbers, Scalar, Switch};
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
        /// A second address at which the chip answers. The driver never uses it.
        pub mirror_address: Option<Number>,
        /// In place of `address`: it is sent as it is, with none of the bus's framing.
        pub opcode: Option<Number>,
        /// The opcode for reads, where it differs from the one for writes.
        pub read_opcode: Option<Number>,
        /// Bits in the opcode, 8 or 16; as under `[device]` unless given.
        pub opcode_width: Option<Number>,
        /// A write is one byte: the opcode, with the fields in its zero bits.
        pub value_in_opcode: Switch,
        /// `register.field = value`. The register exists only in that mode.
        pub when: Option<Conditions>,
        /// Makes this an array of that many elements.
        pub count: Option<Number>,
        /// Addresses from one element to the next; packed unless given.
        pub stride: Option<Number>,
        /// Addresses that the array steps over, singly or in ranges.
        #[serde(default)]
        pub holes: Vec<At<Either<Scalar, HoleRange>>>,
        /// The holes may be written with zeros, so a burst can run through them.
        pub writable_holes: Switch,
        /// An array in several pieces, in place of `address` and `count`.
        pub runs: Option<At<Vec<Run>>>,
        /// Bits, in whole bytes; 8 unless given.
        pub width: Option<Number>,
        pub byte_order: Option<ByteOrder>,
        pub access: Option<At<Access>>,
        /// A read clears the register, so it is only ever read on request.
        #[serde(default)]
        pub read_clears: bool,
        /// The chip changes the register by itself.
        #[serde(default)]
        pub volatile: bool,
        /// A write to this read-only register is harmless.
        pub ignores_writes: Switch,
        /// A write may stop early, and the other bytes keep their value.
        pub partial_writes: Switch,
        /// True: it is a setting, of which the driver may keep a copy. False: writing it is an
        /// action, which a matrix never repeats.
        pub kept: Option<At<bool>>,
        /// The array to whose every element the chip copies what is written here.
        pub sets_all: Option<At<String>>,
        /// A write burst never crosses an address that is a multiple of this.
        pub write_row: Option<Number>,
        /// Microseconds for which the chip is busy after each write.
        pub write_wait_us: Option<Number>,
        /// `register.field = value`. The chip ignores a write unless it holds, so the driver
        /// makes it hold for that long.
        pub write_when: Option<Conditions>,
        /// Steps that the driver runs before each write: `command`, `wait_us` or `write`.
        pub before_write: Option<At<Vec<At<Step>>>>,
        /// Steps that the driver runs after each write.
        pub after_write: Option<At<Vec<At<Step>>>>,
        /// The power-on value, or a list with one for each element; undefined unless given.
        pub reset: Option<Numbers>,
        /// The bitfields. Without any, the register has one called `value`.
        #[serde(default)]
        pub fields: Named<Field>,
    }
}

/// Addresses that an array steps over.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct HoleRange {
    /// The first address.
    pub from: Number,
    /// The last address.
    pub to: Number,
    /// Repeats the range at this distance, to the end of the array.
    pub every: Option<Number>,
}

/// How a field's bits stand for a number.
#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Encoding {
    /// Binary-coded decimal: a digit in each four bits.
    Bcd,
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
        /// One bit or a range, highest first: "7", "6:3" or "D7:D4". A list of them is one
        /// number in pieces, most significant first.
        pub bits: Numbers,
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
        /// The code that every write must send. The field then has no setter.
        pub write_as: Option<Number>,
        /// `{ field = value }`. This field exists only while that one, of the same register, has
        /// the value, or one of a list.
        pub when: Option<At<Named<Choice>>>,
        /// The chip changes the field by itself.
        #[serde(default)]
        pub volatile: bool,
        pub encoding: Option<At<Encoding>>,
        /// The least number of a BCD field; 0 unless given.
        pub min: Option<Number>,
        /// The greatest number of a BCD field; the most that fits unless given.
        pub max: Option<Number>,
        /// The quantity that one count stands for, such as "1.25 mV" or "175/65535 °C".
        pub step: Option<At<String>>,
        /// The quantity that 0 stands for, such as "-45 °C".
        pub offset: Option<At<String>>,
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
