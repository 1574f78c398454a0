//! Typed access to an array of registers.

use core::marker::PhantomData;

use super::{Interface, Link, Reg, twin};
use crate::access::{Readable, Writable};
use crate::chip::{Bytes, Chip, Place, Register};
use crate::{Error, OutOfRange};

/// An array of registers whose values are `R`. `N` is the number of chips in a daisy chain.
///
/// A burst takes as few transfers as the chip and the transfer limit allow, and touches no address
/// outside the elements that are asked for. One that runs past the end sends nothing.
#[must_use = "nothing is sent until a method is called"]
pub struct RegArray<'a, R: Register, B, const N: usize = 1> {
    link: &'a mut Link<R::Chip, B, N>,
    /// Which copy of a repeated page.
    page: u8,
    value: PhantomData<R>,
}

#[twin(AFIT)]
impl<'a, R: Register, B: Interface, const N: usize> RegArray<'a, R, B, N> {
    const SIZE: usize = R::Bytes::LEN;

    #[doc(hidden)]
    pub fn new(link: &'a mut Link<R::Chip, B, N>, page: u8) -> Self {
        Self { link, page, value: PhantomData }
    }

    /// The number of elements.
    pub fn count(&self) -> usize {
        R::RUNS.iter().map(|run| run.count).sum()
    }

    /// The element at `index`, counted from 0.
    pub fn at(self, index: usize) -> Result<Reg<'a, R, B, N>, OutOfRange> {
        let (place, _) = self.locate(index).ok_or(OutOfRange::Index)?;
        Ok(Reg::at(self.link, place))
    }

    /// Writes `values` to the elements from `first` on, in every chip of a chain.
    ///
    /// They are `R`, or its raw bits if every pattern of them is permitted.
    pub async fn write_burst<V: Copy + Into<R>>(
        self,
        first: usize,
        values: &[V],
    ) -> Result<(), Error<B::Error>>
    where
        R::Access: Writable,
    {
        self.check(first, values.len())?;
        let value = |index: usize| values.get(index).map_or_else(R::default, |&value| value.into());
        self.write(first, values.len(), value).await.map_err(Error::Bus)
    }

    /// Writes `value` to every element, in every chip of a chain.
    pub async fn fill(self, value: impl Into<R>) -> Result<(), Error<B::Error>>
    where
        R::Access: Writable,
    {
        self.write_all(value.into()).await.map_err(Error::Bus)
    }

    #[doc(hidden)]
    #[inline]
    pub async fn write_all(self, value: R) -> Result<(), B::Error> {
        let count = self.count();
        let &[byte] = value.to_bytes().as_ref() else {
            return self.write(0, count, |_| value).await;
        };
        let mut done = 0;
        while let Some((place, count)) = self.locate(done) {
            self.link.repeat(place, count, 1, byte).await?;
            done += count;
        }
        Ok(())
    }

    #[inline]
    async fn write(
        self,
        first: usize,
        len: usize,
        value: impl Fn(usize) -> R,
    ) -> Result<(), B::Error> {
        let mut done = 0;
        while let Some((place, count)) = self.stretch(first + done, len - done) {
            let mut sent = [0; N];
            let next = |chip: usize| {
                let index =
                    sent.get_mut(chip).map_or(0, |sent| core::mem::replace(sent, *sent + 1));
                let bytes = value(done + index / Self::SIZE).to_bytes();
                bytes.as_ref().get(index % Self::SIZE).copied().unwrap_or(0)
            };
            self.link.write_with(place, count * Self::SIZE, Self::SIZE, next).await?;
            done += count;
        }
        Ok(())
    }

    fn check(&self, first: usize, len: usize) -> Result<(), OutOfRange> {
        let fits = first.checked_add(len).is_some_and(|end| end <= self.count());
        fits.then_some(()).ok_or(OutOfRange::Index)
    }

    /// The place of an element, and how many from it on have no gap between them.
    #[inline]
    fn locate(&self, mut index: usize) -> Option<(Place, usize)> {
        let packed = if R::Chip::BYTE_ADDRESSED { Self::SIZE } else { 1 };
        for run in R::RUNS {
            if index < run.count {
                let count = if run.stride == packed { run.count - index } else { 1 };
                return Some((run.place.offset(self.page, index * run.stride), count));
            }
            index -= run.count;
        }
        None
    }

    #[inline]
    fn stretch(&self, index: usize, most: usize) -> Option<(Place, usize)> {
        let (place, count) = self.locate(index).filter(|_| most > 0)?;
        Some((place, count.min(most)))
    }
}

#[twin(AFIT)]
impl<R: Register, B: Interface> RegArray<'_, R, B> {
    /// Fills `values` from the elements from `first` on. `From` turns each into its raw bits.
    pub async fn read_burst(self, first: usize, values: &mut [R]) -> Result<(), Error<B::Error>>
    where
        R::Access: Readable,
    {
        self.check(first, values.len())?;
        let (mut done, mut bytes) = (0, R::Bytes::ZERO);
        while let Some((place, count)) = self.stretch(first + done, values.len() - done) {
            let take = |_, index: usize, byte| {
                let slots = (
                    bytes.as_mut().get_mut(index % Self::SIZE),
                    values.get_mut(done + index / Self::SIZE),
                );
                if let (Some(slot), Some(value)) = slots {
                    *slot = byte;
                    *value = R::from_bytes(bytes);
                }
            };
            self.link
                .read(place, count * Self::SIZE, Self::SIZE, take)
                .await
                .map_err(Error::Bus)?;
            done += count;
        }
        Ok(())
    }
}
