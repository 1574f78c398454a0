//! What the transport needs from the value of a register.

use crate::chip::{Bytes, Chip, Place, Run, bytes_at, put_bytes};

// The functions here take no `self` where they can do without. A method that takes `self` would be
// preferred to the getter of a field with the same name.
//
// The defaults are for plain storage. Generated code replaces them for a register with flags, bits
// that act when they are written, or bits that must always be written alike.

/// The value of a register. Use it as a bound to write code for any register; do not implement it.
pub trait Register: Copy + Default {
    /// The `Chip` of the crate that it is from.
    type Chip: Chip;
    /// One of the types in [`access`](crate::access).
    type Access;
    /// The register on the wire.
    #[doc(hidden)]
    type Bytes: Bytes;

    /// Where a single register is.
    #[doc(hidden)]
    const PLACE: Place = Place::unpaged(0);
    /// Where a single register is read, if that is not where it is written.
    #[doc(hidden)]
    const READ_ADDRESS: Option<u16> = None;
    /// Where the elements of an array are.
    #[doc(hidden)]
    const RUNS: &'static [Run] = &[];
    /// The register's offset in the shadow, if the driver keeps a copy of it.
    #[doc(hidden)]
    const SHADOW: Option<usize> = None;
    /// Whether `modify` has to show bits that only a read can tell: flags, and volatile fields.
    #[doc(hidden)]
    const HAS_FLAGS: bool = false;

    /// A value that the program has made, and whose getters show `bytes`.
    #[doc(hidden)]
    fn decode(bytes: Self::Bytes) -> Self;

    /// The bytes that the getters of `value` show.
    #[doc(hidden)]
    fn encode(value: Self) -> Self::Bytes;

    /// What `write` starts from. It differs from the default if elements have resets of their own.
    #[doc(hidden)]
    fn initial_at(_place: Place) -> Self {
        Self::default()
    }

    /// The value that a read has given.
    #[doc(hidden)]
    fn from_bytes(bytes: Self::Bytes) -> Self {
        Self::decode(bytes)
    }

    /// The bytes that a write sends.
    #[doc(hidden)]
    fn to_bytes(self) -> Self::Bytes {
        Self::encode(self)
    }

    /// The bytes of a write that starts nothing and clears no flag, and so may be sent again.
    #[doc(hidden)]
    fn at_rest(value: Self) -> Self::Bytes {
        Self::encode(value)
    }

    /// What `modify` starts from: the settings of `kept`, the flags of `read`, and no action.
    #[doc(hidden)]
    fn with_flags_of(kept: Self, _read: Self) -> Self {
        kept
    }

    /// Makes a write of `value` clear only the flags that were asked for, even if no setter has run.
    #[doc(hidden)]
    fn mark_changed(_value: &mut Self) {}

    /// Whether a setter has run. Only a value that is written together with flags keeps track.
    #[doc(hidden)]
    fn is_changed(_value: Self) -> bool {
        false
    }

    /// The register's copy in `shadow`.
    #[doc(hidden)]
    #[inline(always)]
    fn from_shadow(shadow: &<Self::Chip as Chip>::Shadow) -> Self {
        debug_assert!(Self::SHADOW.is_some());
        Self::decode(bytes_at(shadow.as_ref(), Self::SHADOW.unwrap_or(0)))
    }

    /// Updates the register's copy in `shadow`, if it has one.
    #[doc(hidden)]
    #[inline(always)]
    fn to_shadow(value: Self, shadow: &mut <Self::Chip as Chip>::Shadow) {
        if let Some(offset) = Self::SHADOW {
            put_bytes(shadow.as_mut(), offset, Self::at_rest(value));
        }
    }
}
