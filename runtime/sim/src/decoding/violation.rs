//! What a description does not allow.

use std::fmt::{self, Display, Formatter};

/// Something that the chip's description does not allow. It prints as its kind and a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    kind: ViolationKind,
    message: String,
}

/// The kinds of [`Violation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ViolationKind {
    /// No register or command has the address.
    ReservedAddress,
    /// A write changes bits that are in no field, or that must always be written alike.
    ReservedBits,
    /// A write to a register that can only be read.
    ReadOnly,
    /// A read of a register that can only be written.
    WriteOnly,
    /// A page change with no unlock of its own.
    LockedPage,
    /// The page does not exist, or none has been selected since a reset.
    UnknownPage,
    /// A field or a command gets a code that the datasheet rules out.
    ForbiddenCode,
    /// The settings break a rule.
    BrokenRule,
    /// A transfer has too many or too few bytes, or they mean nothing to the chip.
    Framing,
    /// A wait or a latch pulse is too short.
    Timing,
    /// A checksum is wrong or missing.
    Checksum,
    /// The register exists only in another mode.
    WrongMode,
    /// A transfer is longer than a buffer, or reads more than the buffer holds.
    BufferLimit,
    /// A step that must come before or after a write is missing, or is not next to it.
    MissingStep,
}

impl Violation {
    pub(crate) fn new(kind: ViolationKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    pub(crate) fn framing(message: impl Into<String>) -> Self {
        Self::new(ViolationKind::Framing, message)
    }

    /// What kind of fault it is.
    pub fn kind(&self) -> ViolationKind {
        self.kind
    }
}

impl Display for Violation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {}", self.kind, self.message)
    }
}

impl std::error::Error for Violation {}
