//! Moves planes between RAM and the chip.

use regsmith_transport::chip::{Bytes, set_byte, tail};

use super::transport::{Interface, Link, twin};
use crate::bitset::mark;
use crate::chip::{MatrixChip, Plane};
use crate::frame::Frame;
use crate::plan::{Burst, Pass, TransferCost, join_under_limit};

/// Sends the dirty units of a frame.
pub struct Sender<'a, C: MatrixChip, B, P: Plane, const N: usize> {
    pub link: &'a mut Link<C, B, N>,
    pub frame: &'a mut Frame<P, N>,
    /// [`plan`](Self::plan) has marked the gaps that are worth sending, so no others are joined.
    pub planned: bool,
}

#[twin(AFIT)]
impl<C: MatrixChip, B: Interface, P: Plane, const N: usize> Sender<'_, C, B, P, N> {
    const OVERHEAD: usize = Link::<C, B, N>::OVERHEAD;

    /// The units that one transfer can carry.
    pub fn max_units(&self) -> usize {
        self.link.state.max_data_len(C::BURST_WRITES, P::UNIT) / P::UNIT
    }

    pub fn plan(&mut self) {
        let cost = TransferCost {
            overhead_bytes: Self::OVERHEAD,
            unit_bytes: P::UNIT,
            max_units: self.max_units(),
        };
        join_under_limit::<C>(self.frame.dirty.as_mut(), P::BLOCKS, cost);
    }

    #[inline]
    pub fn new_pass(&self) -> Pass {
        Pass::new(P::BLOCKS, self.link.state.page())
    }

    /// Sends the next burst, and says whether there was one. It sets `latch_due` just before.
    #[inline]
    pub async fn send_next(
        &mut self,
        pass: &mut Pass,
        max_units: Option<usize>,
        latch_due: &mut bool,
    ) -> Result<bool, B::Error> {
        let joins_gaps = C::BURST_WRITES && !self.planned;
        let max_gap = if joins_gaps { Self::OVERHEAD / P::UNIT } else { 0 };
        let dirty = self.frame.dirty.as_ref();
        let Some(Burst { place, units }) = pass.next(P::BLOCKS, dirty, max_gap, max_units) else {
            return Ok(false);
        };
        *latch_due |= C::LATCH.is_some();
        let start = units.start * P::UNIT;
        let len = (units.end - units.start) * P::UNIT;
        let data = self.frame.bytes.each_ref().map(|bytes| tail(bytes.as_ref(), start));
        self.link.write(place, len, P::UNIT, data).await?;
        for unit in units {
            mark(self.frame.dirty.as_mut(), unit, false);
        }
        Ok(true)
    }

    #[inline]
    pub async fn send_all(mut self, latch_due: &mut bool) -> Result<(), B::Error> {
        let mut pass = self.new_pass();
        while self.send_next(&mut pass, None, latch_due).await? {}
        Ok(())
    }
}

/// Gives every byte of a plane on the chip the same value.
#[twin(AFIT)]
#[inline]
pub async fn fill_plane<C: MatrixChip, B: Interface, P: Plane, const N: usize>(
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

/// Reads a plane from each chip.
#[twin(AFIT)]
pub async fn read_plane<C: MatrixChip, B: Interface, P: Plane, const N: usize>(
    link: &mut Link<C, B, N>,
) -> Result<[P::Bytes; N], B::Error> {
    let mut planes = [P::Bytes::ZERO; N];
    for block in P::BLOCKS {
        let start = usize::from(block.first) * P::UNIT;
        let len = usize::from(block.end - block.first) * P::UNIT;
        let take = |chip: usize, index: usize, byte| {
            set_byte(Bytes::flatten(&mut planes), chip * P::Bytes::LEN + start + index, byte);
        };
        link.read(block.place, len, P::UNIT, take).await?;
    }
    Ok(planes)
}
