//! Which transfers carry the dirty units in the fewest bytes.
//!
//! A transfer costs a fixed overhead plus its data. So two runs of dirty units are best sent as one
//! if the clean gap between them has no more bytes than that overhead. [`Pass::next`] joins such
//! runs as it goes. If transfers are limited in length, joining one gap can force a cut elsewhere,
//! so [`join_under_limit`] first searches for the gaps that are worth sending.

use core::ops::Range;

use regsmith_transport::chip::{Page, Place};

use crate::bitset::{is_marked, mark};
use crate::chip::{Block, MatrixChip};

/// Some units of a plane, and where the first of them goes.
pub struct Burst {
    pub place: Place,
    pub units: Range<usize>,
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
    /// Starts on the page that is selected, if a block is there, which saves one page change.
    #[inline]
    pub fn new(blocks: &[Block], selected: Page) -> Self {
        let on_page = blocks.iter().position(|block| block.place.page() == selected);
        Self { first_block: on_page.unwrap_or(0) as u16, blocks_done: 0, units_done: 0 }
    }

    /// The next burst. It has at most `max_units`, and no more than `max_gap` clean ones in a row.
    #[inline]
    pub fn next(
        &mut self,
        blocks: &[Block],
        dirty: &[u8],
        max_gap: usize,
        max_units: Option<usize>,
    ) -> Option<Burst> {
        while usize::from(self.blocks_done) < blocks.len() {
            // The walk wraps round from the last block to the first.
            let index = usize::from(self.first_block + self.blocks_done);
            let block = blocks.get(index.checked_sub(blocks.len()).unwrap_or(index))?;
            let first = usize::from(block.first);
            let end = usize::from(block.end);

            // The burst is `start..stop`. Until the first dirty unit it is empty, and moves along.
            let mut start = first + usize::from(self.units_done);
            let mut stop = start;
            let mut unit = start;
            while unit < end && Some(unit - start) != max_units {
                let is_dirty = is_marked(dirty, unit);
                unit += 1;
                if is_dirty {
                    stop = unit;
                } else if start == stop {
                    start = unit;
                    stop = unit;
                } else if unit - stop > max_gap {
                    break;
                }
            }
            if start != stop {
                self.units_done = (stop - first) as u16;
                let place = block.place.offset(0, start - first);
                return Some(Burst { place, units: start..stop });
            }
            self.blocks_done += 1;
            self.units_done = 0;
        }
        None
    }
}

/// What a transfer costs, and how long it may be.
#[derive(Clone, Copy)]
pub struct TransferCost {
    pub overhead_bytes: usize,
    pub unit_bytes: usize,
    pub max_units: usize,
}

/// The cheapest way to send the dirty units from some unit to the end of its block.
struct Choice {
    bytes: usize,
    /// Where its first transfer stops. If the first unit is clean, this is the unit after it.
    stop: usize,
}

/// Marks as dirty the gaps that the cheapest plan sends.
///
/// Sending each run of marked units, cut at the limit, then costs no more than that plan.
pub fn join_under_limit<C: MatrixChip>(dirty: &mut [u8], blocks: &[Block], cost: TransferCost) {
    // For each unit of a block, the bytes of the cheapest way on from there.
    let mut costs = C::NO_COSTS;
    let costs = costs.as_mut();
    for block in blocks {
        let first = usize::from(block.first);
        let end = usize::from(block.end);
        costs.fill(0);
        for start in (first..end).rev() {
            let choice = cheapest(block, start, dirty, costs, cost);
            if let Some(slot) = costs.get_mut(start - first) {
                *slot = choice.bytes as u16;
            }
        }
        let mut start = first;
        while start < end {
            let choice = cheapest(block, start, dirty, costs, cost);
            for unit in start + 1..choice.stop {
                mark(dirty, unit, true);
            }
            start = choice.stop;
        }
    }
}

/// `costs` must be known for the units after `start`.
fn cheapest(
    block: &Block,
    start: usize,
    dirty: &[u8],
    costs: &[u16],
    cost: TransferCost,
) -> Choice {
    let bytes_from = |unit: usize| {
        let index = unit - usize::from(block.first);
        debug_assert!(index < costs.len());
        costs.get(index).map_or(0, |&bytes| usize::from(bytes))
    };
    if !is_marked(dirty, start) {
        return Choice { bytes: bytes_from(start + 1), stop: start + 1 };
    }
    let last_stop = usize::from(block.end).min(start + cost.max_units);
    let mut best = Choice { bytes: usize::MAX, stop: start + 1 };
    for stop in start + 1..last_stop + 1 {
        let bytes = cost.overhead_bytes + (stop - start) * cost.unit_bytes + bytes_from(stop);
        // The longer transfer wins a tie.
        if bytes <= best.bytes {
            best = Choice { bytes, stop };
        }
    }
    best
}
