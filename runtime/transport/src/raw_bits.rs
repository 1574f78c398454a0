//! A register's raw bits, to and from its bytes on the wire.

/// Which byte of a register is sent first.
#[derive(Clone, Copy)]
pub enum ByteOrder {
    /// The most significant.
    Big,
    /// The least significant.
    Little,
}

impl ByteOrder {
    /// Where a register of `size` bytes sends the byte that is `rank` places above its lowest.
    #[inline(always)]
    fn index(self, rank: usize, size: usize) -> usize {
        match self {
            Self::Big => size - 1 - rank,
            Self::Little => rank,
        }
    }
}

/// Holds a register whose bytes on the wire are a `B`: an integer, or above 64 bits the bytes.
pub trait Raw<B> {
    fn from_wire(bytes: B, order: ByteOrder) -> Self;
    fn to_wire(self, order: ByteOrder) -> B;
}

impl<const SIZE: usize> Raw<[u8; SIZE]> for [u8; SIZE] {
    #[inline(always)]
    fn from_wire(bytes: Self, _: ByteOrder) -> Self {
        bytes
    }

    #[inline(always)]
    fn to_wire(self, _: ByteOrder) -> Self {
        self
    }
}

// Each step moves by a constant, because a Cortex-M0 needs a library to shift a `u64` by a variable.
macro_rules! raw_integers {
    ($($integer:ty),*) => {$(
        impl<const SIZE: usize> Raw<[u8; SIZE]> for $integer {
            #[inline(always)]
            fn from_wire(bytes: [u8; SIZE], order: ByteOrder) -> Self {
                let mut raw: Self = 0;
                for rank in (0..SIZE).rev() {
                    raw = raw.rotate_left(8) | Self::from(bytes[order.index(rank, SIZE)]);
                }
                raw
            }

            #[inline(always)]
            fn to_wire(mut self, order: ByteOrder) -> [u8; SIZE] {
                let mut bytes = [0; SIZE];
                for rank in 0..SIZE {
                    bytes[order.index(rank, SIZE)] = self as u8;
                    self = self.rotate_right(8);
                }
                bytes
            }
        }
    )*};
}

raw_integers!(u8, u16, u32, u64);
