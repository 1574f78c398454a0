//! Which transfers carry the dirty units in the fewest bytes.
//!
//! A transfer costs a fixed overhead plus its data. So two runs of dirty units are best sent as one
//! if the clean gap between them has no more bytes than that overhead.

use core::ops::Range;

use regsmith_transport::chip::{Page, Place};

use crate::{chip::Plane, dirty::Dirty};

/// What a burst may be like.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The most clean bytes in a row.
    pub gap_bytes: usize,
    pub max_units: usize,
    /// The dirty units of a cell go in one burst, even if they are more than `max_units`.
    pub keeps_cells: bool,
}

/// Some units of a plane, and where the first of them goes.
pub struct Burst {
    pub place: Place,
    pub units: Range<usize>,
    /// Where they are in [`Plane::Bytes`].
    pub bytes: Range<usize>,
}

/// One walk through all blocks, which can be left and taken up again.
#[derive(Clone, Copy)]
pub struct Pass {
    first_block: u16,
    blocks_done: u16,
    /// The units of the present block before this one have been dealt with.
    cursor: u16,
}

impl Pass {
    /// Starts on the page that is selected, if a block is there, which saves one page change.
    pub fn new<P: Plane>(selected: Page) -> Self {
        let mut on_page = None;
        if selected != Page::NONE {
            on_page = P::BLOCKS.iter().position(|block| block.place.page() == selected);
        }
        Self { first_block: on_page.unwrap_or(0) as u16, blocks_done: 0, cursor: 0 }
    }

    /// A cell that was cut and then drawn on has to go again, whole, or its parts would not match.
    pub fn go_back_to_redrawn_cell<P: Plane>(&mut self, dirty: &Dirty<P>) -> bool {
        let cursor = usize::from(self.cursor);
        let redrawn = dirty.first_dirty(cursor - cursor % P::CELL..cursor);
        self.cursor = redrawn.unwrap_or(cursor) as u16;
        redrawn.is_some()
    }

    /// A cell that is complete has to be left behind, or drawing on it could hold the pass up.
    pub fn leave_finished_cell<P: Plane>(&mut self, dirty: &Dirty<P>) {
        if !dirty.cuts_cell(self.cursor.into()) {
            self.cursor = self.cursor.next_multiple_of(P::CELL as u16);
        }
    }

    #[inline(always)]
    pub fn next<P: Plane>(&mut self, dirty: &Dirty<P>, limits: Limits) -> Option<Burst> {
        while usize::from(self.blocks_done) < P::BLOCKS.len() {
            if P::BLOCKS.len() > 1 && dirty.is_empty() {
                break;
            }
            // The walk wraps round from the last block to the first.
            let index = usize::from(self.first_block + self.blocks_done);
            let block = P::BLOCKS.get(index.checked_sub(P::BLOCKS.len()).unwrap_or(index))?;
            let end = usize::from(block.end);
            if let Some(start) = dirty.first_dirty(self.cursor.max(block.first).into()..end) {
                let stop = end_of_burst(dirty, start..end, limits);
                self.cursor = stop as u16;
                let place = block.place.offset(0, start - usize::from(block.first));
                let bytes = P::ROOM + start * P::UNIT..P::ROOM + stop * P::UNIT;
                return Some(Burst { place, units: start..stop, bytes });
            }
            self.blocks_done += 1;
            self.cursor = 0;
        }
        None
    }
}

/// Where the burst stops that starts with the first of `units`, which is dirty.
#[inline(always)]
fn end_of_burst<P: Plane>(dirty: &Dirty<P>, units: Range<usize>, limits: Limits) -> usize {
    let mut end = units.end.min(units.start.saturating_add(limits.max_units));
    if limits.keeps_cells && dirty.cuts_cell(end) {
        end = (end - end % P::CELL).max(units.start + 1);
    }
    let mut stop = dirty.end_of_run(units.start..end, limits.gap_bytes / P::UNIT);
    while limits.keeps_cells && dirty.cuts_cell(stop) {
        stop += 1;
    }
    stop
}
