//! What a chip's crate does around the accesses to a register: it checks the mode, turns
//! auto-increment on, and obeys write rules. Most registers need none of that, and have `()`.

use super::{Interface, Link, twin};
use crate::Error;
use crate::chip::{Chip, Place};

#[doc(hidden)]
#[twin]
pub trait Guard<C: Chip, const N: usize> {
    /// Whether every write has to go through [`write`](Self::write).
    const HAS_WRITE_RULES: bool = false;

    /// Runs before each access. `is_burst` says that the chip will have to step.
    async fn prepare<B: Interface>(
        _link: &mut Link<C, B, N>,
        _is_burst: bool,
    ) -> Result<(), Error<B::Error>> {
        Ok(())
    }

    /// Gets the bytes that a single register is known to hold, or `None` while that is in doubt.
    fn note(_memory: &mut C::Memory, _bytes: Option<&[u8]>) {}

    /// As [`Link::write_with`].
    #[inline(always)]
    async fn write<B: Interface>(
        link: &mut Link<C, B, N>,
        place: Place,
        len: usize,
        element: usize,
        fill: impl FnMut(usize, usize, &mut [u8]),
    ) -> Result<(), Error<B::Error>> {
        link.write_with(place, len, element, fill).await.map_err(Error::Bus)
    }
}

impl<C: Chip, const N: usize> Guard<C, N> for () {}
