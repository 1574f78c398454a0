//! What comes before the data of a transfer.

/// How the `address` of a register, command or buffer is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Header {
    /// With all of the bus's framing: page, command and control bytes, flags and dummy bytes.
    Address,
    /// As it is, in 1 or 2 bytes with the high one first. The item has no page.
    Opcode { bytes: u32 },
    /// A write-only register whose whole transfer is the one byte `address | value`.
    ValueInOpcode,
    /// Not at all: a transfer is the whole register or array, and `address` is 0.
    None,
}

impl Header {
    /// Whether the item's `address` is an opcode.
    pub fn is_opcode(self) -> bool {
        matches!(self, Self::Opcode { .. } | Self::ValueInOpcode)
    }
}
