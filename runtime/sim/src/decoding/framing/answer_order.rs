//! Which byte of which chip comes next in an answer.

use super::super::event::Event;
use super::super::state::ChipState;
use super::super::state::cursor::{Cursor, Origin};
use super::super::violation::Violation;
use super::checksum::Crc;

/// The answer of a chip or a chain. The farthest chip's bytes come first.
#[derive(Clone, Debug)]
pub struct Reading {
    /// By chip; `None` for one that was not asked.
    pub cursors: Vec<Option<Cursor>>,
    /// The bytes that a chip gives before the next one's follow.
    pub bytes_per_chip: usize,
    /// Those that have yet to come before the data.
    pub dummy_bytes: usize,
    /// The next checksum, as far as it has got.
    pub crc: Option<Crc>,
    /// The bytes before the answer are a write or a command of their own.
    pub follows_write: bool,
    given: usize,
    /// The checksum that ends the transfer has been given.
    is_over: bool,
}

/// One byte of an answer.
pub enum Source {
    Data {
        chip: usize,
        origin: Origin,
    },
    /// A checksum, with its right value.
    Checksum(u8),
    /// A dummy byte, or one in the turn of a chip that was not asked.
    Nothing,
}

impl Reading {
    pub fn new(cursors: Vec<Option<Cursor>>, bytes_per_chip: usize) -> Self {
        Self {
            cursors,
            bytes_per_chip,
            dummy_bytes: 0,
            crc: None,
            follows_write: false,
            given: 0,
            is_over: false,
        }
    }

    /// Moves on by one byte, which `is_last` if the controller reads no more.
    ///
    /// Give each byte of data to `note` before the next call.
    pub fn advance(&mut self, chips: &[ChipState], is_last: bool) -> Result<Source, Event> {
        if self.is_over {
            return Err(Violation::framing("a read goes on past its checksum").into());
        }
        if self.dummy_bytes > 0 {
            self.dummy_bytes -= 1;
            return Ok(Source::Nothing);
        }
        if let Some(crc) = self.crc.filter(|crc| self.is_due(crc, &chips[0], is_last)) {
            self.is_over = crc.checksum.word_bytes.is_none();
            self.crc = Some(Crc::new(crc.checksum));
            return Ok(Source::Checksum(crc.result()));
        }
        let farthest = self.cursors.len() - 1;
        let chip = farthest.saturating_sub(self.given / self.bytes_per_chip);
        self.given += 1;
        let Some(cursor) = &mut self.cursors[chip] else {
            return Ok(Source::Nothing);
        };
        Ok(Source::Data { chip, origin: cursor.advance(&chips[chip])? })
    }

    pub fn note(&mut self, byte: u8) {
        if let Some(crc) = &mut self.crc {
            crc.add(&[byte]);
        }
    }

    fn is_due(&self, crc: &Crc, chip: &ChipState, is_last: bool) -> bool {
        match crc.checksum.word_bytes {
            Some(size) => crc.bytes == size,
            None => self.cursors[0].is_some_and(|cursor| cursor.ends_data(chip, is_last)),
        }
    }
}
