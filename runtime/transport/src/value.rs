use crate::chip::{Bytes, Chip, Place, Run};

/// The value of a register. Use it as a bound to write code for any register; do not implement it.
pub trait Register: Copy + Default {
    /// The `Chip` of the crate that it is from.
    type Chip: Chip;
    #[doc(hidden)]
    type Bytes: Bytes;
    /// One of the types in [`access`](crate::access).
    type Access;
    /// Where a single register is.
    #[doc(hidden)]
    const PLACE: Place = Place::unpaged(0);
    #[doc(hidden)]
    const READ_ADDRESS: Option<u16> = None;
    /// Where the elements of an array are.
    #[doc(hidden)]
    const RUNS: &'static [Run] = &[];
    /// The register's offset in the shadow.
    #[doc(hidden)]
    const SHADOW: Option<usize> = None;

    #[doc(hidden)]
    fn from_bytes(bytes: Self::Bytes) -> Self;
    #[doc(hidden)]
    fn to_bytes(self) -> Self::Bytes;

    /// Without the bits that act when they are written back.
    #[doc(hidden)]
    fn settled(self) -> Self {
        self
    }

    /// The value that `shadow` holds.
    #[doc(hidden)]
    fn kept(shadow: &<Self::Chip as Chip>::Shadow) -> Self {
        let mut bytes = Self::Bytes::ZERO;
        let kept = shadow.as_ref().iter().skip(Self::SHADOW.unwrap_or(0));
        bytes.as_mut().iter_mut().zip(kept).for_each(|(byte, kept)| *byte = *kept);
        Self::from_bytes(bytes)
    }

    #[doc(hidden)]
    fn keep(self, shadow: &mut <Self::Chip as Chip>::Shadow) {
        let bytes = self.settled().to_bytes();
        let kept = shadow.as_mut().iter_mut().skip(Self::SHADOW.unwrap_or(usize::MAX));
        kept.zip(bytes.as_ref()).for_each(|(kept, byte)| *kept = *byte);
    }
}
