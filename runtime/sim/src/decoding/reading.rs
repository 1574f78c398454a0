//! Which byte of which chip comes next in an answer.

use super::event::Event;
use super::map::{Cell, Direction, Location};
use super::state::ChipState;
use super::violation::Violation;

/// Where one chip has got to in a read.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    location: Location,
    /// Bytes already given from this address.
    given: usize,
    /// The address has moved on by itself.
    has_moved: bool,
}

impl Cursor {
    pub fn at(location: Location) -> Self {
        Self { location, given: 0, has_moved: false }
    }

    /// Where a later read that names no address starts.
    pub fn resumed(self, auto_increments: bool) -> Self {
        let mut location = self.location;
        if self.has_moved && !auto_increments {
            location.address -= 1;
        }
        Self::at(location)
    }

    fn advance(&mut self, chip: &ChipState) -> Result<Cell, Event> {
        let map = &chip.map;
        if self.has_moved && !map.table.burst_reads {
            let message = "a read goes on to the next address, with no auto-increment";
            return Err(Violation::framing(message).into());
        }
        let Some(first) = map.cell(self.location, Direction::Read) else {
            return Err(chip.refusal(self.location, Direction::Read));
        };
        let cell = Cell { offset: first.offset + self.given, ..first };
        self.given += 1;
        if map.table.byte_addressed || self.given == map.register(cell.element).size {
            self.location.address += 1;
            self.given = 0;
            self.has_moved = true;
        }
        Ok(cell)
    }
}

/// The answer of a chip or a chain. The farthest chip's bytes come first.
#[derive(Clone, Debug)]
pub struct Reading {
    /// By chip; `None` for one that was not asked.
    pub cursors: Vec<Option<Cursor>>,
    /// The bytes that a chip gives before the next one's follow.
    pub bytes_per_chip: usize,
    given: usize,
}

/// One byte of an answer.
pub struct Source {
    pub chip: usize,
    pub cell: Cell,
}

impl Reading {
    pub fn new(cursors: Vec<Option<Cursor>>, bytes_per_chip: usize) -> Self {
        Self { cursors, bytes_per_chip, given: 0 }
    }

    /// Moves on by one byte. It is `None` in the turn of a chip that was not asked.
    pub fn advance(&mut self, chips: &[ChipState]) -> Result<Option<Source>, Event> {
        let farthest = self.cursors.len() - 1;
        let chip = farthest.saturating_sub(self.given / self.bytes_per_chip);
        self.given += 1;
        let Some(cursor) = &mut self.cursors[chip] else {
            return Ok(None);
        };
        Ok(Some(Source { chip, cell: cursor.advance(&chips[chip])? }))
    }
}
