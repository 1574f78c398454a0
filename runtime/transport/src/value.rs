//! What the transport needs from the value of a register.

use crate::actions::{ActionMasks, Actions, without};
use crate::chip::{Bytes, Chip, Place, Run};
use crate::raw::{ByteOrder, Raw};

// The functions here take no `self` where they can do without. A method that takes `self` would be
// preferred to the getter of a field with the same name.

/// The value of a register. Use it as a bound to write code for any register; do not implement it.
pub trait Register: Copy + Default {
    /// The `Chip` of the crate that it is from.
    type Chip: Chip;
    /// One of the types in [`access`](crate::access).
    type Access;
    /// The register on the wire.
    #[doc(hidden)]
    type Bytes: Bytes;
    /// What the getters and setters work on.
    #[doc(hidden)]
    type RawBits: Raw<Self::Bytes>;

    /// Where a single register is.
    #[doc(hidden)]
    const PLACE: Place = Place::unpaged(0);
    /// Where a single register is read, if that is not where it is written.
    #[doc(hidden)]
    const READ_ADDRESS: Option<u16> = None;
    /// Where the elements of an array are.
    #[doc(hidden)]
    const RUNS: &'static [Run] = &[];
    #[doc(hidden)]
    const BYTE_ORDER: ByteOrder = ByteOrder::Big;
    /// The register's offset in the shadow, if the driver keeps a copy of it.
    #[doc(hidden)]
    const SHADOW: Option<usize> = None;
    /// `None` unless some bits act when they are written.
    #[doc(hidden)]
    const ACTION_MASKS: Option<ActionMasks<Self::Bytes>> = None;

    /// A value that the program has made, rather than read.
    #[doc(hidden)]
    fn from_raw(raw: Self::RawBits) -> Self;

    #[doc(hidden)]
    fn to_raw(value: Self) -> Self::RawBits;

    /// `Some` exactly if `ACTION_MASKS` is.
    #[doc(hidden)]
    #[inline(always)]
    fn actions_of(_value: &mut Self) -> Option<&mut Actions<Self::Bytes>> {
        None
    }

    /// The value that a read has given.
    #[doc(hidden)]
    #[inline]
    fn from_bytes(bytes: Self::Bytes) -> Self {
        let mut value = decode(bytes);
        if let (Some(masks), Some(actions)) = (Self::ACTION_MASKS, Self::actions_of(&mut value)) {
            actions.withhold(masks.write_only);
        }
        value
    }

    /// The bytes that a write sends.
    #[doc(hidden)]
    #[inline]
    fn to_bytes(mut self) -> Self::Bytes {
        let bytes = encode(self);
        match Self::actions_of(&mut self) {
            Some(actions) => actions.bytes_to_send(bytes),
            None => bytes,
        }
    }

    /// The register's copy in `shadow`.
    #[doc(hidden)]
    fn from_shadow(shadow: &<Self::Chip as Chip>::Shadow) -> Self {
        debug_assert!(Self::SHADOW.is_some());
        decode(bytes_at(shadow.as_ref(), Self::SHADOW.unwrap_or(0)))
    }

    /// Updates the register's copy in `shadow`, if it has one. Bits that act are not kept, because
    /// sending the copy again must not repeat what they did.
    #[doc(hidden)]
    fn to_shadow(value: Self, shadow: &mut <Self::Chip as Chip>::Shadow) {
        let Some(offset) = Self::SHADOW else {
            return;
        };
        let mut bytes = encode(value);
        if let Some(masks) = Self::ACTION_MASKS {
            bytes = masks.strip(bytes);
        }
        put_bytes(shadow.as_mut(), offset, bytes);
    }
}

/// Where the register that is written at `place` is read.
#[inline(always)]
pub(crate) fn read_place<R: Register>(place: Place) -> Place {
    match R::READ_ADDRESS {
        Some(address) => place.with_address(address),
        None => place,
    }
}

/// The value whose getters show `bytes`.
#[inline(always)]
fn decode<R: Register>(bytes: R::Bytes) -> R {
    R::from_raw(Raw::from_wire(bytes, R::BYTE_ORDER))
}

/// The bytes that the getters of `value` show.
#[inline(always)]
fn encode<R: Register>(value: R) -> R::Bytes {
    R::to_raw(value).to_wire(R::BYTE_ORDER)
}

/// `value` with its write-only fields at 0.
#[inline(always)]
pub(crate) fn without_write_only<R: Register>(value: R) -> R {
    match R::ACTION_MASKS {
        Some(masks) => decode(without(encode(value), masks.write_only)),
        None => value,
    }
}

/// `copy`, which is from the shadow, with the flags that are set in `read`.
#[inline(always)]
pub(crate) fn with_flags_of<R: Register>(copy: R, read: R) -> R {
    match R::ACTION_MASKS {
        Some(masks) => decode(masks.add_flags(encode(copy), encode(read))),
        None => copy,
    }
}

/// Makes a write of `value` clear only the flags that were asked for, even if no setter has run.
#[inline(always)]
pub(crate) fn mark_changed<R: Register>(value: &mut R) {
    if let Some(actions) = R::actions_of(value) {
        actions.mark_changed();
    }
}

/// The bytes of `source` from `offset` on.
#[inline(always)]
pub(crate) fn bytes_at<B: Bytes>(source: &[u8], offset: usize) -> B {
    debug_assert!(offset + B::LEN <= source.len());
    let mut bytes = B::ZERO;
    for (slot, &byte) in bytes.as_mut().iter_mut().zip(source.iter().skip(offset)) {
        *slot = byte;
    }
    bytes
}

/// Copies `bytes` into `target` from `offset` on.
#[inline(always)]
pub(crate) fn put_bytes<B: Bytes>(target: &mut [u8], offset: usize, bytes: B) {
    debug_assert!(offset + B::LEN <= target.len());
    for (slot, &byte) in target.iter_mut().skip(offset).zip(bytes.as_ref()) {
        *slot = byte;
    }
}
