//! Which transfers carry the dirty units in the fewest bytes.
//!
//! A transfer costs a fixed overhead plus its data. With no limit on its length, it is best to join
//! exactly those runs whose gap is no dearer than the overhead, which [`Pass::next`] does as it goes.
//! Under a limit, joining one gap can force a cut elsewhere, so [`join_under_limit`] searches first.

use core::ops::Range;

use regsmith_transport::chip::{Page, Place};

use crate::chip::{Block, MatrixChip};

#[inline]
pub fn is_marked(bits: &[u8], index: usize) -> bool {
    bits.get(index / 8).is_some_and(|byte| byte >> (index % 8) & 1 == 1)
}

#[inline]
pub fn mark(bits: &mut [u8], index: usize, on: bool) {
    if let Some(byte) = bits.get_mut(index / 8) {
        *byte = *byte & !(1 << (index % 8)) | u8::from(on) << (index % 8);
    }
}

/// One walk through all blocks, which can be left and taken up again.
#[derive(Clone, Copy)]
pub struct Pass {
    first_block: u16,
    blocks_done: u16,
    /// Units of the present block that have been dealt with.
    units_done: u16,
}

impl Pass {
    /// Starts on the page that is selected, which saves one page change.
    #[inline]
    pub fn new(blocks: &[Block], page: Page) -> Self {
        let first = blocks.iter().position(|block| block.place.page() == page);
        Self { first_block: first.unwrap_or(0) as u16, blocks_done: 0, units_done: 0 }
    }

    /// The next burst: at most `most` units, with no more than `gap` clean ones in a row.
    #[inline]
    pub fn next(
        &mut self,
        blocks: &[Block],
        dirty: &[u8],
        gap: usize,
        most: Option<usize>,
    ) -> Option<(Place, Range<usize>)> {
        while usize::from(self.blocks_done) < blocks.len() {
            let index = usize::from(self.first_block + self.blocks_done);
            let block = blocks.get(index.checked_sub(blocks.len()).unwrap_or(index))?;
            let (first, end) = (usize::from(block.first), usize::from(block.end));
            // The burst is empty, and moves along with the search, until the first dirty unit.
            let mut start = first + usize::from(self.units_done);
            let (mut stop, mut unit) = (start, start);
            while unit < end && Some(unit - start) != most {
                let marked = is_marked(dirty, unit);
                unit += 1;
                if marked {
                    stop = unit;
                } else if start == stop {
                    (start, stop) = (unit, unit);
                } else if unit - stop > gap {
                    break;
                }
            }
            if start != stop {
                self.units_done = (stop - first) as u16;
                return Some((block.place.offset(0, start - first), start..stop));
            }
            (self.blocks_done, self.units_done) = (self.blocks_done + 1, 0);
        }
        None
    }
}

/// What a transfer costs, and how long it may be.
#[derive(Clone, Copy)]
pub struct Tariff {
    pub overhead_bytes: usize,
    pub unit_bytes: usize,
    pub most_units: usize,
}

/// Marks the gaps that the cheapest plan sends. Cutting the runs at the limit then costs no more.
pub fn join_under_limit<C: MatrixChip>(dirty: &mut [u8], blocks: &[Block], tariff: Tariff) {
    let mut costs = C::NO_COSTS;
    let costs = costs.as_mut();
    for block in blocks {
        let (first, end) = (usize::from(block.first), usize::from(block.end));
        // The cheapest way on from a unit, and where its first transfer stops. Longer wins a tie.
        let best = |costs: &[u16], dirty: &[u8], start: usize| {
            let rest = |stop: usize| costs.get(stop - first).map_or(0, |&cost| usize::from(cost));
            if !is_marked(dirty, start) {
                return (rest(start + 1), start + 1);
            }
            let stops = (start + 1..=end.min(start + tariff.most_units)).rev();
            let plans = stops.map(|stop| {
                (tariff.overhead_bytes + (stop - start) * tariff.unit_bytes + rest(stop), stop)
            });
            plans.min_by_key(|&(cost, _)| cost).unwrap_or((0, end))
        };
        costs.fill(0);
        for start in (first..end).rev() {
            let (cost, _) = best(costs, dirty, start);
            if let Some(slot) = costs.get_mut(start - first) {
                *slot = cost as u16;
            }
        }
        let mut start = first;
        while start < end {
            let (_, stop) = best(costs, dirty, start);
            (start + 1..stop).for_each(|unit| mark(dirty, unit, true));
            start = stop;
        }
    }
}
