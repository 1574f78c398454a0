//! The data of a write, or a part of them.

use crate::Register;
use crate::chip::{Bytes, Place, copy, tail};

/// Where some bytes go. The bytes themselves come from a [`Fill`].
#[derive(Clone, Copy)]
pub struct Piece {
    pub place: Place,
    /// The index of its first byte among those of the `Fill`.
    pub(crate) start: usize,
    pub(crate) len: usize,
    /// The size of the registers.
    pub(crate) element: usize,
    /// The offset in the shadow of the first byte of the `Fill`, if that is a register with a copy.
    pub(crate) shadow: Option<usize>,
}

/// Gets the index of a byte, and room for the bytes from there on.
pub trait Fill: Fn(usize, &mut [u8]) {}

impl<F: Fn(usize, &mut [u8])> Fill for F {}

impl Piece {
    /// All of a single register. A chip whose writes have steps is never in a chain.
    #[inline]
    pub fn of_register<R: Register>(place: Place, value: R) -> (Self, impl Fill) {
        let bytes = value.to_bytes();
        let piece =
            Self { place, start: 0, len: R::Bytes::LEN, element: R::Bytes::LEN, shadow: R::SHADOW };
        (piece, move |start: usize, room: &mut [u8]| _ = copy(room, tail(bytes.as_ref(), start)))
    }

    /// The byte at `index` within the piece.
    pub(crate) fn byte(self, fill: &impl Fill, index: usize) -> Option<u8> {
        (index < self.len).then(|| {
            let mut byte = [0];
            fill(self.start + index, &mut byte);
            byte[0]
        })
    }
}
