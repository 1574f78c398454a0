//! Keys whose value is one of a few words. The model uses these types as they are.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A kind of bus.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum BusKind {
    /// I2C, with a 7-bit address.
    I2c,
    /// SPI, with a chip select.
    Spi,
    /// SPI's bytes with a latch pulse after each transfer in place of a chip select.
    Vsb,
}

impl BusKind {
    /// The key under `[bus]`, and the constructor of `Device`.
    pub fn key(self) -> &'static str {
        match self {
            Self::I2c => "i2c",
            Self::Spi => "spi",
            Self::Vsb => "vsb",
        }
    }

    /// As it is written in messages and manuals.
    pub fn label(self) -> String {
        self.key().to_uppercase()
    }
}

/// What one address holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Addressing {
    /// One byte: a 16-bit register covers two addresses.
    #[default]
    Byte,
    /// One whole register, however wide.
    Register,
}

impl Addressing {
    /// How many addresses a register of `size` bytes covers.
    pub fn span(self, size: u32) -> u32 {
        match self {
            Self::Byte => size,
            Self::Register => 1,
        }
    }
}

/// Which byte of a wide register is sent first.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ByteOrder {
    /// The most significant.
    Big,
    /// The least significant.
    Little,
}

/// What the bus may do with a register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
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
    /// Whether the register can be read.
    pub fn readable(self) -> bool {
        self != Self::Write
    }

    /// Whether the register can be written.
    pub fn writable(self) -> bool {
        self != Self::Read
    }

    /// As it is written in messages and manuals.
    pub fn label(self) -> &'static str {
        match self {
            Self::ReadWrite => "read/write",
            Self::Read => "read-only",
            Self::Write => "write-only",
        }
    }
}

/// What the bus may do with a field.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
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
    /// A flag that the chip sets, and that writing 0 clears.
    #[serde(rename = "w0c", alias = "W0C")]
    ClearedByZero,
    /// Read only, and a read clears it.
    #[serde(rename = "rc", alias = "RC")]
    ClearedByRead,
}

impl FieldAccess {
    /// As it is written in messages and manuals.
    pub fn label(self) -> &'static str {
        match self {
            Self::ReadWrite => Access::ReadWrite.label(),
            Self::Read => Access::Read.label(),
            Self::Write => Access::Write.label(),
            Self::ClearedByOne => "write 1 to clear",
            Self::ClearedByZero => "write 0 to clear",
            Self::ClearedByRead => "cleared by a read",
        }
    }

    /// Whether it is a flag that a write clears.
    pub fn is_flag(self) -> bool {
        matches!(self, Self::ClearedByOne | Self::ClearedByZero)
    }

    /// Whether a write has no effect on the field.
    pub fn is_read_only(self) -> bool {
        matches!(self, Self::Read | Self::ClearedByRead)
    }
}

/// How one transfer reaches every chip of a chain.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ChainFraming {
    /// Each chip gets its own address and data.
    CommandPerChip,
    /// One address is followed by the data of each chip.
    OneCommand,
}

/// The bring-up test that confirms an assumption on a real board.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum AssumptionCheck {
    /// After a reset, the readable registers hold their power-on values.
    ReadBack,
    /// One of the two chain framings reads those values from every chip.
    ChainFraming,
    /// The dots light in the order in which they are walked.
    Picture,
}
