//! A register's raw bits, to and from its bytes on the wire.

#![allow(dead_code, reason = "few chips have both byte orders")]

/// Which byte of a register is sent first.
#[derive(Clone, Copy)]
pub enum ByteOrder {
    /// The most significant.
    Big,
    /// The least significant.
    Little,
}

impl ByteOrder {
    /// The lowest bit of the byte that is sent at `index`, in a register of `size` bytes.
    #[inline(always)]
    fn shift(self, index: usize, size: usize) -> usize {
        match self {
            Self::Big => 8 * (size - 1 - index),
            Self::Little => 8 * index,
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

macro_rules! raw_integers {
    ($($integer:ty),*) => {$(
        impl<const SIZE: usize> Raw<[u8; SIZE]> for $integer {
            #[inline(always)]
            fn from_wire(bytes: [u8; SIZE], order: ByteOrder) -> Self {
                let mut raw = 0;
                for (index, &byte) in bytes.iter().enumerate() {
                    raw |= Self::from(byte) << order.shift(index, SIZE);
                }
                raw
            }

            #[inline(always)]
            fn to_wire(self, order: ByteOrder) -> [u8; SIZE] {
                let mut bytes = [0; SIZE];
                for (index, byte) in bytes.iter_mut().enumerate() {
                    *byte = (self >> order.shift(index, SIZE)) as u8;
                }
                bytes
            }
        }
    )*};
}

raw_integers!(u8, u16, u32, u64);
