//! Moves planes between RAM and the chip.

use regsmith_transport::chip::{Bytes, tail};

use super::transport::{Interface, Link, twin};
use crate::chip::{MatrixChip, Plane};
use crate::frame::Frame;
use crate::plan::{Pass, Tariff, join_under_limit, mark};

/// Sends the dirty units of a frame.
pub struct Sender<'a, C: MatrixChip, B, P: Plane, const N: usize> {
    pub link: &'a mut Link<C, B, N>,
    pub frame: &'a mut Frame<P, N>,
    /// The gaps that are worth sending have been marked already.
    pub planned: bool,
}

#[twin(AFIT)]
impl<C: MatrixChip, B: Interface, P: Plane, const N: usize> Sender<'_, C, B, P, N> {
    const OVERHEAD: usize = Link::<C, B, N>::OVERHEAD;

    /// The units that one transfer can carry.
    pub fn room(&self) -> usize {
        self.link.state.room(C::BURST_WRITES, P::UNIT) / P::UNIT
    }

    pub fn plan(&mut self) {
        let tariff =
            Tariff { overhead_bytes: Self::OVERHEAD, unit_bytes: P::UNIT, most_units: self.room() };
        join_under_limit::<C>(self.frame.dirty.as_mut(), P::BLOCKS, tariff);
    }

    #[inline]
    pub fn start(&self) -> Pass {
        Pass::new(P::BLOCKS, self.link.state.page)
    }

    /// Sends the next burst of at most `most` units, if there is one. It makes the latch due just before.
    #[inline]
    pub async fn step(
        &mut self,
        pass: &mut Pass,
        most: Option<usize>,
        latch_due: &mut bool,
    ) -> Result<bool, B::Error> {
        let joins = C::BURST_WRITES && !self.planned;
        let gap = if joins { Self::OVERHEAD / P::UNIT } else { 0 };
        let Some((place, units)) = pass.next(P::BLOCKS, self.frame.dirty.as_ref(), gap, most)
        else {
            return Ok(false);
        };
        *latch_due |= C::LATCH.is_some();
        let data =
            self.frame.bytes.each_ref().map(|bytes| tail(bytes.as_ref(), units.start * P::UNIT));
        self.link.write(place, (units.end - units.start) * P::UNIT, P::UNIT, data).await?;
        units.for_each(|unit| mark(self.frame.dirty.as_mut(), unit, false));
        Ok(true)
    }

    #[inline]
    pub async fn finish(mut self, latch_due: &mut bool) -> Result<(), B::Error> {
        let mut pass = self.start();
        while self.step(&mut pass, None, latch_due).await? {}
        Ok(())
    }
}

/// Gives every byte of a plane on the chip the same value.
#[twin(AFIT)]
#[inline]
pub async fn fill<C: MatrixChip, B: Interface, P: Plane, const N: usize>(
    link: &mut Link<C, B, N>,
    byte: u8,
) -> Result<(), B::Error> {
    // By index, because only then does the optimiser drop the loop for a plane of one block.
    for index in 0..P::BLOCKS.len() {
        let Some(block) = P::BLOCKS.get(index) else { break };
        let len = usize::from(block.end - block.first) * P::UNIT;
        link.repeat(block.place, len, P::UNIT, byte).await?;
    }
    Ok(())
}

#[twin(AFIT)]
pub async fn read<C: MatrixChip, B: Interface, P: Plane, const N: usize>(
    link: &mut Link<C, B, N>,
) -> Result<[P::Bytes; N], B::Error> {
    let mut planes = [P::Bytes::ZERO; N];
    for block in P::BLOCKS {
        let (first, end) = (usize::from(block.first) * P::UNIT, usize::from(block.end) * P::UNIT);
        let take = |chip: usize, index: usize, byte| {
            if let Some(slot) =
                Bytes::flatten(&mut planes).get_mut(chip * P::Bytes::LEN + first + index)
            {
                *slot = byte;
            }
        };
        link.read(block.place, end - first, P::UNIT, take).await?;
    }
    Ok(planes)
}
