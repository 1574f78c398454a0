use core::fmt::{self, Debug, Display, Formatter};

/// Why an operation failed. Only [`Error::Bus`] and [`Error::Checksum`] can come after a transfer
/// that changes what was asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// The bus failed.
    Bus(E),
    /// An argument is out of range.
    OutOfRange(OutOfRange),
    /// The chip cannot have this I2C address.
    Address(AddressError),
    /// The settings would break the rule of this name; the chip's manual explains it.
    Forbidden(&'static str),
    /// The transfer limit is too low for this chip, or for something that cannot be cut.
    TransferLimit {
        /// The lowest limit that works.
        least: usize,
    },
    /// The chip does not have this function.
    Unsupported,
    /// What the chip sent does not match its checksum.
    Checksum,
    /// The register does not exist in the chip's present mode.
    WrongMode,
    /// After a raw transfer, the driver cannot know the value that it would have to change.
    UnknownValue,
    /// The register exists only in some mode, which can be neither read nor known. Write the mode.
    UnknownMode,
}

/// The argument that is out of range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum OutOfRange {
    /// An index is past the end of an array, a layout or a repeated page.
    Index,
    /// A dot is outside the matrix.
    Dot,
    /// A level, a scaling or a current is above the chip's maximum.
    Level,
    /// A slice does not have one item for each dot, or is not a length that the chip takes.
    Length,
    /// A number is outside the range of its field.
    Value,
}

/// Why a number is not an I2C address of the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum AddressError {
    /// It includes the read/write bit.
    EightBit {
        /// The address that was meant.
        seven_bit: u8,
    },
    /// No wiring of the chip's address pins gives it.
    NotThisChip,
}

impl<E> From<OutOfRange> for Error<E> {
    fn from(error: OutOfRange) -> Self {
        Self::OutOfRange(error)
    }
}

impl<E> From<AddressError> for Error<E> {
    fn from(error: AddressError) -> Self {
        Self::Address(error)
    }
}

// embedded-hal promises only `Debug` for a bus error.
impl<E: Debug> Display for Error<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(f, "the bus failed: {error:?}"),
            Self::OutOfRange(error) => Display::fmt(error, f),
            Self::Address(error) => Display::fmt(error, f),
            Self::Forbidden(rule) => write!(f, "the settings would break the rule `{rule}`"),
            Self::TransferLimit { least } => write!(f, "the chip needs transfers of {least} bytes"),
            Self::Unsupported => f.write_str("the chip does not have this function"),
            Self::Checksum => f.write_str("the chip's answer has a wrong checksum"),
            Self::WrongMode => f.write_str("the chip is not in the mode that has this register"),
            Self::UnknownMode => f.write_str("the chip's mode is not known: write it first"),
            Self::UnknownValue => f.write_str("a raw transfer has left the register unknown"),
        }
    }
}

impl Display for OutOfRange {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Index => "the index is past the end",
            Self::Dot => "the dot is outside the matrix",
            Self::Level => "the value is above the chip's maximum",
            Self::Length => "the slice has the wrong length",
            Self::Value => "the number is outside the range of its field",
        })
    }
}

impl Display for AddressError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::EightBit { seven_bit } => {
                write!(f, "this is an 8-bit I2C address; use {seven_bit:#04X}")
            }
            Self::NotThisChip => f.write_str("the chip cannot have this I2C address"),
        }
    }
}

impl<E: Debug> core::error::Error for Error<E> {}
impl core::error::Error for OutOfRange {}
impl core::error::Error for AddressError {}
