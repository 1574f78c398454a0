//! Moves planes between RAM and the chip.

use regsmith_transport::chip::Bytes;

use super::transport::{Interface, Link, twin};
use crate::chip::{MatrixChip, Plane};
use crate::frame::Frame;
use crate::plan::{Pass, Planner, Tariff, mark};

/// Sends the dirty units of a frame.
pub struct Sender<'a, C: MatrixChip, B, P: Plane, const N: usize> {
    pub link: &'a mut Link<C, B, N>,
    pub frame: &'a mut Frame<P, N>,
    pub planner: Option<Planner>,
}

#[twin(AFIT)]
impl<C: MatrixChip, B: Interface, P: Plane, const N: usize> Sender<'_, C, B, P, N> {
    const OVERHEAD: usize = Link::<C, B, N>::OVERHEAD;

    /// The units that one transfer can carry.
    pub fn room(&self) -> usize {
        self.link.state.room(C::BURST_WRITES, P::UNIT) / P::UNIT
    }

    #[inline]
    pub fn plan(&mut self) -> Pass {
        if let Some(planner) = self.planner {
            let tariff = Tariff {
                overhead_bytes: Self::OVERHEAD,
                unit_bytes: P::UNIT,
                most_units: self.room(),
            };
            planner(self.frame.dirty.as_mut(), P::BLOCKS, tariff);
        }
        Pass::new(P::BLOCKS, self.link.state.page)
    }

    /// Sends the next burst of at most `most` units, if there is one. It sets `sending` just before.
    #[inline]
    pub async fn step(
        &mut self,
        pass: &mut Pass,
        most: usize,
        sending: &mut bool,
    ) -> Result<bool, B::Error> {
        let joins = C::BURST_WRITES && self.planner.is_none();
        let gap = if joins { Self::OVERHEAD / P::UNIT } else { 0 };
        let Some((place, units)) = pass.next(P::BLOCKS, self.frame.dirty.as_ref(), gap, most)
        else {
            return Ok(false);
        };
        *sending = true;
        let data = self
            .frame
            .bytes
            .each_ref()
            .map(|bytes| bytes.as_ref().get(units.start * P::UNIT..).unwrap_or_default());
        self.link.write(place, units.len() * P::UNIT, P::UNIT, data).await?;
        units.for_each(|unit| mark(self.frame.dirty.as_mut(), unit, false));
        Ok(true)
    }

    #[inline]
    pub async fn finish(mut self, sending: &mut bool) -> Result<(), B::Error> {
        let mut pass = self.plan();
        while self.step(&mut pass, usize::MAX, sending).await? {}
        Ok(())
    }
}

/// Gives every byte of a plane on the chip the same value.
#[twin(AFIT)]
pub async fn fill<C: MatrixChip, B: Interface, P: Plane, const N: usize>(
    link: &mut Link<C, B, N>,
    byte: u8,
) -> Result<(), B::Error> {
    for block in P::BLOCKS {
        let len = usize::from(block.end - block.first) * P::UNIT;
        link.write(block.place, len, P::UNIT, [&[byte]; N]).await?;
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
