//! Registers at consecutive addresses, which one transfer reads or writes together.

use crate::Error;
use crate::chip::{Bytes, Chip, Kind};
use crate::state::State;
use crate::value::{Register, bytes_at, put_bytes};

/// The values of neighbouring registers of the chip `C`, lowest address first.
///
/// A group is one register, or a register and a group. So three registers are `(A, (B, C))`.
pub trait Group<C: Chip>: Copy {
    type First: Register;
    /// Bytes in all the registers.
    const LEN: usize;
    /// Whether the driver keeps a copy of any of them.
    const SHADOWED: bool;

    /// The size of the register that starts `offset` bytes into the group.
    fn size_at(offset: usize) -> usize;

    /// The values that a read has left in `bytes`, from `offset` on.
    fn decode(bytes: &[u8], offset: usize) -> Self;

    /// Puts what a write sends into `bytes`, from `offset` on.
    fn encode(self, bytes: &mut [u8], offset: usize);

    /// Puts the values into the shadow one by one, as the chip will get them, and stops at the
    /// first that breaks a rule.
    fn stage<E>(self, state: &mut State<C, 1>, bus: Kind) -> Result<(), Error<E>>;
}

impl<R: Register> Group<R::Chip> for R {
    type First = R;
    const LEN: usize = R::Bytes::LEN;
    const SHADOWED: bool = R::SHADOW.is_some();

    fn size_at(_: usize) -> usize {
        R::Bytes::LEN
    }

    fn decode(bytes: &[u8], offset: usize) -> Self {
        R::from_bytes(bytes_at(bytes, offset))
    }

    fn encode(self, bytes: &mut [u8], offset: usize) {
        put_bytes(bytes, offset, self.to_bytes());
    }

    fn stage<E>(self, state: &mut State<R::Chip, 1>, bus: Kind) -> Result<(), Error<E>> {
        if R::SHADOW.is_some() {
            state.check_rules(&[self], bus, state.is_authoritative())?;
            state.set_shadow_values(&[self]);
        }
        Ok(())
    }
}

impl<R: Register, Rest: Group<R::Chip>> Group<R::Chip> for (R, Rest) {
    type First = R;
    const LEN: usize = R::LEN + Rest::LEN;
    const SHADOWED: bool = R::SHADOWED || Rest::SHADOWED;

    fn size_at(offset: usize) -> usize {
        if offset < R::LEN { R::LEN } else { Rest::size_at(offset - R::LEN) }
    }

    fn decode(bytes: &[u8], offset: usize) -> Self {
        (Group::decode(bytes, offset), Rest::decode(bytes, offset + R::LEN))
    }

    fn encode(self, bytes: &mut [u8], offset: usize) {
        let (first, rest) = self;
        first.encode(bytes, offset);
        rest.encode(bytes, offset + R::LEN);
    }

    fn stage<E>(self, state: &mut State<R::Chip, 1>, bus: Kind) -> Result<(), Error<E>> {
        let (first, rest) = self;
        first.stage(state, bus)?;
        rest.stage(state, bus)
    }
}
