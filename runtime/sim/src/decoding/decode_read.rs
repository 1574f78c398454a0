//! Transfers in which the chips answer.

use super::decoder::Decoder;
use super::event::{Decoded, Event, Unknown};
use super::header::Header;
use super::map::Direction;
use super::read::decode_answer;
use super::reading::{Cursor, Reading};
use super::table::BusKind;
use super::transfer::Transfer;
use super::violation::Violation;
use super::write::Write;

impl Decoder {
    /// The read that is answered from the byte after `sent` on, if one starts there.
    ///
    /// `listening` says whether the controller keeps that byte, if that is known.
    pub fn read_after(
        &self,
        sent: &[u8],
        listening: Option<bool>,
    ) -> Result<Option<Reading>, Event> {
        if self.bus.two_step_read {
            return Ok(if sent.is_empty() { self.requested.clone() } else { None });
        }
        if self.bus.kind == BusKind::I2c {
            return if listening == Some(true) { self.i2c_read(sent).map(Some) } else { Ok(None) };
        }
        if sent.len() != self.transfer_len(0) {
            return Ok(None);
        }
        let header = self.header(0, sent)?;
        let is_read = match self.direction_of(header) {
            Some(direction) => direction == Direction::Read,
            None => {
                let address = header.location.address;
                listening.ok_or(Event::Unknown(Unknown::Direction { address }))?
            }
        };
        Ok(is_read.then(|| self.reading_at(header)))
    }

    /// With no mark in the header, a chip can only go by what the address holds.
    fn direction_of(&self, header: Header) -> Option<Direction> {
        let is_readable = self.map.cell(header.location, Direction::Read).is_some();
        let is_writable = self.chips[0].write_len(header.location).is_some();
        header.direction.or(match (is_readable, is_writable) {
            (true, false) => Some(Direction::Read),
            (false, true) => Some(Direction::Write),
            _ => None,
        })
    }

    fn i2c_read(&self, sent: &[u8]) -> Result<Reading, Event> {
        if sent.len() == self.header_len() {
            let header = self.header(0, sent)?;
            if header.direction == Some(Direction::Write) {
                return Err(Violation::framing("a read follows the address of a write").into());
            }
            return Ok(self.reading_at(header));
        }
        match self.pointer {
            Some(pointer) if sent.is_empty() => {
                let cursor = pointer.resumed(self.map.table.burst_reads);
                Ok(Reading::new(vec![Some(cursor)], 1))
            }
            None if sent.is_empty() && !self.setup.is_simulated => {
                Err(Event::Unknown(Unknown::Pointer))
            }
            _ => Err(Violation::framing("a read does not follow a register address").into()),
        }
    }

    fn reading_at(&self, header: Header) -> Reading {
        let cell = self.map.cell(header.location, Direction::Read);
        let size = cell.map_or(1, |cell| self.map.register(cell.element).size);
        Reading::new(vec![Some(Cursor::at(header.location)); self.chips.len()], size)
    }

    /// Decodes `transfer` unless it is a plain write or a request.
    pub(super) fn decode_read(&mut self, transfer: &Transfer) -> Option<Decoded> {
        let answer_start;
        let listening;
        if self.bus.kind == BusKind::I2c {
            answer_start = transfer.sent.len();
            listening = Some(!transfer.received.is_empty());
        } else {
            answer_start = if self.bus.two_step_read { 0 } else { self.transfer_len(0) };
            listening = transfer.listening.at(answer_start);
            if transfer.sent.len() <= answer_start {
                return None;
            }
        }
        let mut reading = match self.read_after(&transfer.sent[..answer_start], listening) {
            Ok(reading) => reading?,
            Err(problem) => {
                self.forget_possible_write(&transfer.sent);
                return Some(Decoded::undecoded(transfer, Some(problem)));
            }
        };

        let mut decoded = Decoded::new(transfer, answer_start);
        let events = &mut decoded.events;
        let outcome = decode_answer(&mut self.chips, &mut reading, &decoded.answer, events);
        if self.requested.take().is_some() {
            // Zeros past the end of the answer do no harm, so `outcome` does not matter.
            if transfer.sent.iter().any(|&byte| byte != 0) {
                let message = "a write is lost, because the chip was still to answer a read";
                decoded.push(0, Violation::framing(message));
            }
        } else if let Err(problem) = outcome {
            self.pointer = None;
            decoded.push(0, problem);
        } else {
            self.pointer = reading.cursors[0];
        }
        Some(decoded)
    }

    fn forget_possible_write(&mut self, sent: &[u8]) {
        if sent.len() <= self.header_len() {
            return;
        }
        if let Ok(header) = self.header(0, sent) {
            let data = &sent[self.header_len()..];
            for chip in &mut self.chips {
                chip.forget_targets(Write { location: header.location, data, may_be_short: true });
            }
        }
    }
}
