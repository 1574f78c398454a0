//! What a chip's crate does around the accesses to a register: it checks the mode, turns
//! auto-increment on, and obeys write rules. Most registers need none of that, and have `()`.

use super::{Interface, Link, twin};
use crate::Error;
use crate::chip::{Chip, Fill, Piece};

#[doc(hidden)]
#[twin]
pub trait Guard<C: Chip, const N: usize> {
    /// Whether every write has to go through [`write`](Self::write).
    const HAS_WRITE_STEPS: bool = false;

    /// Runs before each access. `is_burst` says that the chip will have to step.
    async fn before_access<B: Interface>(
        _link: &mut Link<C, B, N>,
        _is_burst: bool,
    ) -> Result<(), Error<B::Error>> {
        Ok(())
    }

    #[inline(always)]
    async fn write<B: Interface>(
        link: &mut Link<C, B, N>,
        piece: Piece,
        fill: impl Fill,
    ) -> Result<(), Error<B::Error>> {
        link.write_piece(piece, &fill).await.map_err(Error::Bus)
    }
}

impl<C: Chip, const N: usize> Guard<C, N> for () {}
