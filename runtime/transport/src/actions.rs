//! Bits that make the chip act when they are written as 1: flags that writing 1 clears, and
//! write-only fields beside readable ones.
//!
//! A read can give 1 for such a bit, and a getter must show that. Writing the 1 back would clear a
//! flag that nobody has handled, or start something. So the value of such a register remembers
//! which of these bits the program has asked for. The values of other registers do not.

use crate::chip::Bytes;

/// Which bits of a register act, in wire order.
#[derive(Clone, Copy)]
pub struct ActionMasks<B> {
    pub flags: B,
    pub write_only: B,
}

impl<B: Bytes> ActionMasks<B> {
    #[inline]
    pub fn has_flags(&self) -> bool {
        self.flags.as_ref().iter().any(|&byte| byte != 0)
    }

    /// `bytes` without any bit that acts.
    #[inline]
    pub fn strip(&self, bytes: B) -> B {
        without(bytes, with(self.flags, self.write_only))
    }

    /// `bytes`, which have no flag set, with the flags that are set in `source`.
    #[inline]
    pub fn add_flags(&self, bytes: B, source: B) -> B {
        let flags = without(source, without(source, self.flags));
        with(bytes, flags)
    }
}

/// Which bits of a value a write leaves at 0, whatever the getters show.
#[derive(Clone, Copy)]
pub struct Actions<B> {
    withheld: B,
    /// Until a value is changed it is written as it is, so that it clears the flags that it saw.
    changed: bool,
}

impl<B: Bytes> Actions<B> {
    #[inline]
    pub fn withholding(mask: B) -> Self {
        Self { withheld: mask, changed: false }
    }

    /// Withholds the bits of `mask` as well.
    #[inline]
    pub fn withhold(&mut self, mask: B) {
        self.withheld = with(self.withheld, mask);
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

    /// What a write sends for a value whose getters show `bytes`.
    #[inline]
    pub fn bytes_to_send(&self, bytes: B) -> B {
        if self.changed { without(bytes, self.withheld) } else { bytes }
    }
}

/// Two values of a register are equal if their bits are, so this takes no part in a comparison.
impl<B> PartialEq for Actions<B> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<B> Eq for Actions<B> {}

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
pub fn without<B: Bytes>(mut bytes: B, mask: B) -> B {
    for (byte, mask) in bytes.as_mut().iter_mut().zip(mask.as_ref()) {
        *byte &= !mask;
    }
    bytes
}
