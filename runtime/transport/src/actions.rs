//! Bits that a write does not simply send as the getters show them.
//!
//! Some bits make the chip act: flags that a write clears, and write-only fields beside readable
//! ones. A getter must show what a read gave for such a bit. Writing that back would clear a flag
//! that nobody has handled, or start something. So the value of such a register remembers which of
//! these bits the program has asked for. A register in a group with such a one remembers whether
//! a setter has run. The values of other registers remember nothing.

use crate::Register;
use crate::chip::Bytes;

/// The value of a register that has special bits.
pub trait Special: Register {
    const MASKS: Masks<Self::Bytes>;

    /// `Some` if the value remembers what the program has asked for.
    fn actions_of(_value: &mut Self) -> Option<&mut Actions<Self::Bytes>> {
        None
    }
}

/// The special bits of a register, in wire order.
pub struct Masks<B> {
    pub cleared_by_one: B,
    pub cleared_by_zero: B,
    pub write_only: B,
    /// The bits of `write_only` that a read gives another meaning.
    pub shared: B,
    /// The bits that only a read can tell: every kind of flag, and `shared`.
    pub reported: B,
    /// Settings that the chip changes too.
    pub volatile: B,
    /// Bits that every write sends as 0.
    pub always_zero: B,
    /// Bits that every write sends as 1.
    pub always_one: B,
}

impl<B: Bytes> Masks<B> {
    pub const NONE: Self = Self {
        cleared_by_one: B::ZERO,
        cleared_by_zero: B::ZERO,
        write_only: B::ZERO,
        shared: B::ZERO,
        reported: B::ZERO,
        volatile: B::ZERO,
        always_zero: B::ZERO,
        always_one: B::ZERO,
    };
}

/// Which bits of a value a write keeps from acting, whatever the getters show.
#[derive(Clone, Copy)]
pub struct Actions<B> {
    withheld: B,
    /// Until a value is changed, a write clears the `cleared_by_one` flags that it saw.
    changed: bool,
}

impl<B: Bytes> Actions<B> {
    /// Those of a value in which nothing has been asked for.
    #[inline]
    pub fn new(masks: Masks<B>) -> Self {
        Self { withheld: with(masks.cleared_by_one, masks.cleared_by_zero), changed: false }
    }

    /// Called by the setter of an ordinary field.
    #[inline]
    pub fn mark_changed(&mut self) {
        self.changed = true;
    }

    /// Called by the setter of a field that acts. `mask` has its bits.
    #[inline]
    pub fn request(&mut self, mask: B) {
        self.withheld = without(self.withheld, mask);
        self.changed = true;
    }
}

/// Two values of a register are equal if their bits are, so this takes no part in a comparison.
impl<B> PartialEq for Actions<B> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<B> Eq for Actions<B> {}

// The next six functions are those of the same names in `Register`.

#[inline]
pub fn from_bytes<R: Special>(bytes: R::Bytes) -> R {
    decode_withholding(bytes, R::MASKS.write_only)
}

#[inline]
pub fn to_bytes<R: Special>(mut value: R) -> R::Bytes {
    let mut bytes = R::encode(value);
    if let Some(&mut Actions { withheld, changed }) = R::actions_of(&mut value) {
        // What a read gave for a shared bit never asks for its action.
        let zeros = if changed { withheld } else { within(withheld, R::MASKS.shared) };
        let ones = within(withheld, R::MASKS.cleared_by_zero);
        bytes = with(without(bytes, zeros), ones);
    }
    with_fixed_bits::<R>(bytes)
}

#[inline]
pub fn at_rest<R: Special>(value: R) -> R::Bytes {
    let zeros = with(R::MASKS.reported, R::MASKS.write_only);
    let bytes = with(without(R::encode(value), zeros), R::MASKS.cleared_by_zero);
    with_fixed_bits::<R>(bytes)
}

#[inline]
pub fn with_flags_of<R: Special>(kept: R, read: R) -> R {
    let from_read = with(R::MASKS.reported, R::MASKS.volatile);
    let settings = without(R::encode(kept), with(from_read, R::MASKS.write_only));
    let flags = within(R::encode(read), from_read);
    decode_withholding(with(settings, flags), R::MASKS.shared)
}

#[inline]
pub fn mark_changed<R: Special>(value: &mut R) {
    if let Some(actions) = R::actions_of(value) {
        actions.mark_changed();
    }
}

#[inline]
pub fn is_changed<R: Special>(mut value: R) -> bool {
    R::actions_of(&mut value).is_some_and(|actions| actions.changed)
}

/// The value for `bytes`, in which the bits of `mask` were read and not asked for.
#[inline]
fn decode_withholding<R: Special>(bytes: R::Bytes, mask: R::Bytes) -> R {
    let mut value = R::decode(bytes);
    if let Some(actions) = R::actions_of(&mut value) {
        actions.withheld = with(actions.withheld, mask);
    }
    value
}

#[inline]
fn with_fixed_bits<R: Special>(bytes: R::Bytes) -> R::Bytes {
    with(without(bytes, R::MASKS.always_zero), R::MASKS.always_one)
}

/// `bytes` with the bits of `mask` set.
#[inline]
fn with<B: Bytes>(mut bytes: B, mask: B) -> B {
    for (byte, mask) in bytes.as_mut().iter_mut().zip(mask.as_ref()) {
        *byte |= mask;
    }
    bytes
}

/// `bytes` with the bits of `mask` cleared.
#[inline]
fn without<B: Bytes>(mut bytes: B, mask: B) -> B {
    for (byte, mask) in bytes.as_mut().iter_mut().zip(mask.as_ref()) {
        *byte &= !mask;
    }
    bytes
}

/// `bytes` with only the bits of `mask` left.
#[inline]
fn within<B: Bytes>(bytes: B, mask: B) -> B {
    without(bytes, without(bytes, mask))
}
