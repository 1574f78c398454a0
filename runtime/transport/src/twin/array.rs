//! Typed access to an array of registers.

use core::marker::PhantomData;

use super::{Guard, Interface, Link, Reg, twin};
use crate::access::{Readable, Writable};
use crate::chip::{Bytes, Chip, Piece, Run, byte_at, set_byte};
use crate::{Error, OutOfRange, Register};

/// An array of registers whose values are `R`. `N` is the number of chips in a daisy chain.
///
/// A burst takes as few transfers as the chip and the transfer limit allow, and touches no address
/// outside the elements that are asked for, except for holes that the chip lets it fill with zeros.
/// One that runs past the end sends nothing. A chip with no addresses takes only the whole array.
///
/// `G` is as for [`Reg`].
#[must_use = "nothing is sent until a method is called"]
pub struct RegArray<'a, R: Register, B, const N: usize = 1, G = ()> {
    link: &'a mut Link<R::Chip, B, N>,
    /// Which copy of a repeated page.
    page: u8,
    value: PhantomData<(R, G)>,
}

#[twin]
impl<'a, R: Register, B: Interface, const N: usize, G: Guard<R::Chip, N>> RegArray<'a, R, B, N, G> {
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
    pub fn at(self, index: usize) -> Result<Reg<'a, R, B, N, G>, OutOfRange> {
        self.check_range(index, 1)?;
        let burst = self.burst_from(index, 1).ok_or(OutOfRange::Index)?;
        Ok(Reg::at(self.link, burst.place))
    }

    /// Writes `values` to the elements from `first` on, in every chip of a chain.
    ///
    /// They are `R`, or its raw bits if every pattern of them is permitted.
    ///
    /// They count as one value: once a setter has run on any of them, the write clears only the
    /// flags whose `clear_NAME` was called.
    pub async fn write_burst<V: Copy + Into<R>>(
        self,
        first: usize,
        values: &[V],
    ) -> Result<(), Error<B::Error>>
    where
        R::Access: Writable,
    {
        self.check_range(first, values.len())?;
        let is_changed = values.iter().any(|&value| R::is_changed(value.into()));
        let value = move |index: usize| {
            debug_assert!(index < values.len());
            let mut value = values.get(index).map_or_else(R::default, |&value| value.into());
            if is_changed {
                R::mark_changed(&mut value);
            }
            value
        };
        self.write(first, values.len(), value).await
    }

    /// Writes `value` to every element, in every chip of a chain.
    pub async fn fill(self, value: impl Into<R>) -> Result<(), Error<B::Error>>
    where
        R::Access: Writable,
    {
        let (count, value) = (self.count(), value.into());
        self.write(0, count, |_| value).await
    }

    /// Writes `value(0)` to the element `first`, and so on for `len` elements.
    #[inline]
    async fn write(
        self,
        first: usize,
        len: usize,
        value: impl Fn(usize) -> R,
    ) -> Result<(), Error<B::Error>> {
        let mut done = 0;
        while let Some(mut burst) = self.burst_from(first + done, len - done) {
            let start = first + done;
            let mut slots = burst.count;
            done += burst.count;
            // Zeros for the holes are worth it if they cost no more than another transfer.
            let most_holes = Link::<R::Chip, B, N>::OVERHEAD / Self::SIZE;
            while Self::has_holes() && (1..=most_holes).contains(&burst.holes) {
                let Some(next) = self.burst_from(first + done, len - done) else { break };
                slots += burst.holes + next.count;
                done += next.count;
                burst.holes = next.holes;
            }
            let bytes_of = |slot| match Self::element_in_slot(start, slot) {
                Some(index) => value(index - first).to_bytes(),
                None => R::Bytes::ZERO,
            };
            let fill = |offset: usize, room: &mut [u8]| {
                for (index, byte) in (offset..).zip(room) {
                    *byte = byte_at(bytes_of(index / Self::SIZE).as_ref(), index % Self::SIZE);
                }
            };
            G::before_access(self.link, R::Chip::BURST_WRITES && Self::steps(slots)).await?;
            let len = slots * Self::SIZE;
            let piece =
                Piece { place: burst.place, start: 0, len, element: Self::SIZE, shadow: None };
            // An interrupted step may have left any register half way.
            let was_stale = G::HAS_WRITE_STEPS.then(|| self.link.state.begin_write());
            G::write(self.link, piece, fill).await?;
            if let Some(was_stale) = was_stale {
                self.link.state.end_write(was_stale);
            }
        }
        Ok(())
    }

    /// Whether a burst over `count` elements covers more than one address.
    fn steps(count: usize) -> bool {
        count > 1 || (R::Chip::BYTE_ADDRESSED && Self::SIZE > 1)
    }

    #[inline(always)]
    fn has_holes() -> bool {
        R::RUNS.len() > 1 && R::RUNS.iter().any(|run| run.holes > 0)
    }

    /// The element that comes `slot` elements and holes after the element `index`. `None` for a hole.
    #[inline(always)]
    fn element_in_slot(mut index: usize, mut slot: usize) -> Option<usize> {
        let mut run_end = 0;
        for run in R::RUNS.iter().filter(|_| Self::has_holes()) {
            run_end += run.count;
            if index < run_end && index + slot >= run_end {
                slot = (index + slot - run_end).checked_sub(run.holes)?;
                index = run_end;
            }
        }
        Some(index + slot)
    }

    fn check_range(&self, first: usize, len: usize) -> Result<(), OutOfRange> {
        if first.checked_add(len).is_none_or(|end| end > self.count()) {
            return Err(OutOfRange::Index);
        }
        let is_bare = R::RUNS.first().is_some_and(|run| !run.place.is_address());
        if is_bare && (1..self.count()).contains(&len) { Err(OutOfRange::Length) } else { Ok(()) }
    }

    /// The elements from `index` on with no gap between them, up to `max_count`. `None` if there
    /// are none.
    #[inline]
    fn burst_from(&self, mut index: usize, max_count: usize) -> Option<Run> {
        if max_count == 0 {
            return None;
        }
        let gapless_stride = if R::Chip::BYTE_ADDRESSED { Self::SIZE } else { 1 };
        for run in R::RUNS {
            if index < run.count {
                let place = run.place.offset(self.page, index * run.stride);
                let count = if run.stride == gapless_stride { run.count - index } else { 1 };
                return Some(Run { place, count: count.min(max_count), ..*run });
            }
            index -= run.count;
        }
        None
    }
}

#[twin]
impl<R: Register, B: Interface, G: Guard<R::Chip, 1>> RegArray<'_, R, B, 1, G> {
    /// Fills `values` from the elements from `first` on. `From` turns each into its raw bits.
    pub async fn read_burst(self, first: usize, values: &mut [R]) -> Result<(), Error<B::Error>>
    where
        R::Access: Readable,
    {
        self.check_range(first, values.len())?;
        let mut done = 0;
        let mut bytes = R::Bytes::ZERO;
        while let Some(burst) = self.burst_from(first + done, values.len() - done) {
            let take = |_, index: usize, byte| {
                set_byte(bytes.as_mut(), index % Self::SIZE, byte);
                if let Some(value) = values.get_mut(done + index / Self::SIZE) {
                    *value = R::from_bytes(bytes);
                }
            };
            let byte_count = burst.count * Self::SIZE;
            G::before_access(self.link, R::Chip::BURST_READS && Self::steps(burst.count)).await?;
            let read = self.link.read(burst.place, byte_count, Self::SIZE, take);
            if !read.await.map_err(Error::Bus)? {
                return Err(Error::Checksum);
            }
            done += burst.count;
        }
        Ok(())
    }
}
