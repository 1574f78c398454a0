//! Typed access to an array of registers.

use core::marker::PhantomData;

use super::interface::Interface;
use super::link::Link;
use super::register::Reg;
use super::twin;
use crate::access::{Readable, Writable};
use crate::chip::{Bytes, Chip, Place, byte_at, set_byte};
use crate::error::{Error, OutOfRange};
use crate::value::Register;

/// Elements of an array with no gap between them.
#[derive(Clone, Copy)]
struct Burst {
    place: Place,
    count: usize,
}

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
        let burst = self.burst_from(index).ok_or(OutOfRange::Index)?;
        Ok(Reg::at(self.link, burst.place))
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
        self.check_range(first, values.len())?;
        let value = |index: usize| {
            debug_assert!(index < values.len());
            values.get(index).map_or_else(R::default, |&value| value.into())
        };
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
        // Repeating one byte shares its code with the writes of single registers.
        let mut done = 0;
        while let Some(burst) = self.burst_from(done) {
            self.link.repeat(burst.place, burst.count, 1, byte).await?;
            done += burst.count;
        }
        Ok(())
    }

    /// Writes `value(0)` to the element `first`, and so on for `len` elements.
    #[inline]
    async fn write(
        self,
        first: usize,
        len: usize,
        value: impl Fn(usize) -> R,
    ) -> Result<(), B::Error> {
        let mut done = 0;
        while let Some(burst) = self.burst_of_at_most(first + done, len - done) {
            let mut bytes_sent = [0; N];
            let next_byte = |chip: usize| {
                debug_assert!(chip < N);
                let Some(sent) = bytes_sent.get_mut(chip) else { return 0 };
                let bytes = value(done + *sent / Self::SIZE).to_bytes();
                let byte = byte_at(bytes.as_ref(), *sent % Self::SIZE);
                *sent += 1;
                byte
            };
            let byte_count = burst.count * Self::SIZE;
            self.link.write_with(burst.place, byte_count, Self::SIZE, next_byte).await?;
            done += burst.count;
        }
        Ok(())
    }

    fn check_range(&self, first: usize, len: usize) -> Result<(), OutOfRange> {
        match first.checked_add(len) {
            Some(end) if end <= self.count() => Ok(()),
            _ => Err(OutOfRange::Index),
        }
    }

    /// The longest burst that starts at an element. `None` past the end of the array.
    #[inline]
    fn burst_from(&self, mut index: usize) -> Option<Burst> {
        let gapless_stride = if R::Chip::BYTE_ADDRESSED { Self::SIZE } else { 1 };
        for run in R::RUNS {
            if index < run.count {
                let place = run.place.offset(self.page, index * run.stride);
                let count = if run.stride == gapless_stride { run.count - index } else { 1 };
                return Some(Burst { place, count });
            }
            index -= run.count;
        }
        None
    }

    #[inline]
    fn burst_of_at_most(&self, index: usize, max_count: usize) -> Option<Burst> {
        if max_count == 0 {
            return None;
        }
        let burst = self.burst_from(index)?;
        Some(Burst { place: burst.place, count: burst.count.min(max_count) })
    }
}

#[twin(AFIT)]
impl<R: Register, B: Interface> RegArray<'_, R, B> {
    /// Fills `values` from the elements from `first` on. `From` turns each into its raw bits.
    pub async fn read_burst(self, first: usize, values: &mut [R]) -> Result<(), Error<B::Error>>
    where
        R::Access: Readable,
    {
        self.check_range(first, values.len())?;
        let mut done = 0;
        let mut bytes = R::Bytes::ZERO;
        while let Some(burst) = self.burst_of_at_most(first + done, values.len() - done) {
            let take = |_, index: usize, byte| {
                set_byte(bytes.as_mut(), index % Self::SIZE, byte);
                if let Some(value) = values.get_mut(done + index / Self::SIZE) {
                    *value = R::from_bytes(bytes);
                }
            };
            let byte_count = burst.count * Self::SIZE;
            self.link.read(burst.place, byte_count, Self::SIZE, take).await.map_err(Error::Bus)?;
            done += burst.count;
        }
        Ok(())
    }
}
