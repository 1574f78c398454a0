//! Registers, their fields and named values.

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::{BitRange, Name, Notes, PageId};

pub type RegisterId = usize;
pub type EnumId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FieldId {
    pub register: RegisterId,
    pub field: usize,
}

/// A register, or an array of identical ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Register {
    pub name: Name,
    pub notes: Notes,
    /// Where the elements are, in index order. A single register has one run of one.
    pub runs: Vec<Run>,
    pub is_array: bool,
    /// Where a single register is read, if that is not where it is written.
    pub read_address: Option<u16>,
    /// Bytes in one element.
    pub size: u32,
    /// Always `Big` for one byte.
    pub byte_order: ByteOrder,
    pub access: Access,
    pub read_clears: bool,
    /// The power-on value, if it is defined.
    pub reset: Option<BigUint>,
    /// Where `write` starts: `reset` or zero, with no forbidden code and nothing that acts when written.
    pub initial: BigUint,
    /// The driver keeps a copy of the last value written.
    pub shadowed: bool,
    /// Most significant first; never empty.
    pub fields: Vec<Field>,
}

impl Register {
    pub fn width(&self) -> u32 {
        self.size * 8
    }

    /// The number of elements.
    pub fn count(&self) -> u32 {
        self.runs.iter().map(|run| run.count).sum()
    }

    /// The page and address of each element.
    pub fn places(&self) -> impl Iterator<Item = (Option<PageId>, u16)> + '_ {
        self.runs.iter().flat_map(|run| {
            (0..run.count).map(|index| (run.page, run.address + (index * run.stride) as u16))
        })
    }

    /// Whether `modify` can start from what the chip holds.
    pub fn modifies_by_reading(&self) -> bool {
        self.access == Access::ReadWrite && !self.read_clears
    }

    /// Whether the crate offers `modify`.
    pub fn modifiable(&self) -> bool {
        self.modifies_by_reading() || self.shadowed
    }

    /// `value`, which must fit, in the order in which it is sent.
    pub fn wire_bytes(&self, value: &BigUint) -> Vec<u8> {
        let mut bytes = value.to_bytes_le();
        bytes.resize(self.size as usize, 0);
        if self.byte_order == ByteOrder::Big {
            bytes.reverse();
        }
        bytes
    }

    /// The index on the wire of the byte that holds `bit`.
    pub fn byte_of(&self, bit: u32) -> u32 {
        match self.byte_order {
            ByteOrder::Little => bit / 8,
            ByteOrder::Big => self.size - 1 - bit / 8,
        }
    }

    /// The bits that act when they are written as 1, so `modify` must not write them back.
    pub fn action_mask(&self) -> BigUint {
        let acts = |field: &&Field| match field.access {
            FieldAccess::ClearedByOne => true,
            FieldAccess::Write => self.access == Access::ReadWrite,
            FieldAccess::Read | FieldAccess::ReadWrite => false,
        };
        self.fields.iter().filter(acts).map(Field::mask).sum()
    }
}

/// Elements of an array at even distances on one page.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    pub page: Option<PageId>,
    pub address: u16,
    pub count: u32,
    /// Addresses from one element to the next.
    pub stride: u32,
}

/// Which byte of a wide register is sent first.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ByteOrder {
    /// The most significant.
    Big,
    /// The least significant.
    Little,
}

/// What the bus may do with a register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize, schemars::JsonSchema)]
pub enum Access {
    /// Read and write.
    #[default]
    #[serde(rename = "rw", alias = "RW", alias = "R/W", alias = "r/w")]
    ReadWrite,
    /// Read only.
    #[serde(rename = "r", alias = "R", alias = "RO", alias = "ro")]
    Read,
    /// Write only.
    #[serde(rename = "w", alias = "W", alias = "WO", alias = "wo")]
    Write,
}

impl Access {
    pub fn readable(self) -> bool {
        self != Self::Write
    }

    pub fn writable(self) -> bool {
        self != Self::Read
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::ReadWrite => "read/write",
            Self::Read => "read-only",
            Self::Write => "write-only",
        }
    }
}

/// What the bus may do with a field.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, schemars::JsonSchema)]
pub enum FieldAccess {
    /// Read and write.
    #[serde(rename = "rw", alias = "RW", alias = "R/W", alias = "r/w")]
    ReadWrite,
    /// Read only.
    #[serde(rename = "r", alias = "R", alias = "RO", alias = "ro")]
    Read,
    /// Write only. In a readable register, `modify` starts it from zero.
    #[serde(rename = "w", alias = "W", alias = "WO", alias = "wo")]
    Write,
    /// A flag that the chip sets, and that writing 1 clears.
    #[serde(rename = "w1c", alias = "W1C")]
    ClearedByOne,
}

impl FieldAccess {
    pub fn label(self) -> &'static str {
        match self {
            Self::ReadWrite => Access::ReadWrite.label(),
            Self::Read => Access::Read.label(),
            Self::Write => Access::Write.label(),
            Self::ClearedByOne => "write 1 to clear",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub name: Name,
    pub notes: Notes,
    pub lsb: u32,
    pub width: u32,
    /// `Some` when the field repeats towards the higher bits; in Rust it is then an array.
    pub repeat: Option<Repeat>,
    pub kind: FieldKind,
    /// The register's access unless the field narrows it.
    pub access: FieldAccess,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Repeat {
    pub count: u32,
    /// Bits from one copy to the next.
    pub stride: u32,
}

impl Field {
    /// The lowest bit of each copy.
    pub fn lsbs(&self) -> impl Iterator<Item = u32> + use<> {
        let (lsb, repeat) = (self.lsb, self.repeat);
        let Repeat { count, stride } = repeat.unwrap_or(Repeat { count: 1, stride: 0 });
        (0..count).map(move |index| lsb + index * stride)
    }

    /// Every bit of every copy.
    pub fn mask(&self) -> BigUint {
        self.lsbs().map(|lsb| ones(self.width) << lsb).sum()
    }

    /// The bits of the first copy within the register value `value`.
    pub fn extract(&self, value: &BigUint) -> BigUint {
        (value >> self.lsb) & ones(self.width)
    }

    /// The register value `value` with every copy set to `code`.
    pub fn insert(&self, value: &BigUint, code: u64) -> BigUint {
        let codes: BigUint = self.lsbs().map(|lsb| BigUint::from(code) << lsb).sum();
        (value ^ (value & self.mask())) | codes
    }

    /// `7` or `6:3`, for the first copy.
    pub fn bits_label(&self) -> String {
        BitRange { lsb: self.lsb, width: self.width }.label()
    }

    /// The name of the method that changes the field, if it has one. Every field has a getter.
    pub fn setter(&self) -> Option<String> {
        match self.access {
            FieldAccess::Read => None,
            FieldAccess::ClearedByOne => Some(format!("clear_{}", self.name.snake)),
            FieldAccess::ReadWrite | FieldAccess::Write => Some(format!("set_{}", self.name.snake)),
        }
    }
}

/// A number with its low `width` bits set.
pub fn ones(width: u32) -> BigUint {
    (BigUint::from(1_u8) << width) - 1_u8
}

/// The Rust type of a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FieldKind {
    Bool,
    /// `u8`, or `u5` of arbitrary-int.
    Unsigned,
    /// `i8`, or `i5` of arbitrary-int.
    Signed,
    Enum(EnumId),
    /// Wider than any integer: a byte array, most significant first.
    Bytes,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Enum {
    pub name: Name,
    pub notes: Notes,
    /// The width of every field that uses it.
    pub width: u32,
    /// By first code; never empty.
    pub values: Vec<Value>,
    /// Codes that the datasheet rules out, ascending. No unnamed code can be written.
    pub forbidden: Vec<u64>,
}

impl Enum {
    /// Whether every bit pattern has a name. If not, getters return a `Result`.
    pub fn is_exhaustive(&self) -> bool {
        let named: usize = self.values.iter().map(|value| value.codes.len()).sum();
        named as u128 == 1 << self.width
    }

    pub fn value_of(&self, code: u64) -> Option<&Value> {
        self.values.iter().find(|value| value.codes.contains(&code))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub name: Name,
    pub notes: Notes,
    /// The code that is written, then the others that mean the same, ascending.
    pub codes: Vec<u64>,
}
