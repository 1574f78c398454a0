//! Whether the chips answer after some bytes, and with what. The responder asks before each byte.

use super::super::decoder::Decoder;
use super::super::event::{Event, Unknown};
use super::super::map::{Direction, Target};
use super::super::state::cursor::Cursor;
use super::super::table::BusKind;
use super::super::violation::Violation;
use super::answer_order::Reading;
use super::checksum::Crc;
use super::header::Header;
use super::writes::Sequel;

/// A command that has an output, as the controller sent it.
pub struct Question {
    pub command: usize,
    /// Its value or input, without checksums.
    pub data: Vec<u8>,
    header: Header,
}

impl Decoder {
    /// The read that is answered from the byte after `sent` on, if one starts there.
    ///
    /// `listening` says whether the controller keeps that byte, if that is known.
    pub fn read_after(
        &self,
        sent: &[u8],
        listening: Option<bool>,
    ) -> Result<Option<Reading>, Event> {
        if self.bus.kind == BusKind::I2c {
            return if listening == Some(true) { self.i2c_read(sent).map(Some) } else { Ok(None) };
        }
        if sent.is_empty() && self.requested.is_some() {
            // Without two-step reads, a controller can leave an output unread and send on.
            if self.has_two_steps() || listening == Some(true) {
                return Ok(self.requested.clone());
            }
        }
        if self.has_two_steps() || sent.len() > self.longest_request {
            return Ok(None);
        }
        if let Some(event) = self.other_straps(sent) {
            return Err(event);
        }
        if let Some(question) = self.question(sent) {
            return Ok(Some(self.output_of(&question, sent)));
        }
        let header = match self.header(0, sent) {
            Ok(Some(header)) if sent.len() == self.transfer_len(header, 0) => header,
            Ok(_) => return Ok(None),
            Err(violation) => return Err(violation.into()),
        };
        let is_read = match self.direction_of(header) {
            Some(direction) => direction == Direction::Read,
            // Nothing is at this address, so the access is refused whichever way it goes.
            None if listening.is_none() && self.chips[0].write_len(header.location).is_none() => {
                false
            }
            None => {
                let address = header.location.address;
                listening.ok_or(Event::Unknown(Unknown::Direction { address }))?
            }
        };
        Ok(is_read.then(|| self.reading_at(header, sent)))
    }

    /// With no mark in the header, a chip can only go by what the address holds.
    fn direction_of(&self, header: Header) -> Option<Direction> {
        // Nothing says that a page control can be read, so with no mark it is written.
        let source = self.chips[0].target(header.location, Direction::Read);
        let is_readable = source.is_some_and(|it| !matches!(it, Target::PageControl(_)));
        let is_writable = self.chips[0].write_len(header.location).is_some();
        header.direction.or(match (is_readable, is_writable) {
            (true, false) => Some(Direction::Read),
            (false, true) => Some(Direction::Write),
            _ => None,
        })
    }

    fn i2c_read(&self, sent: &[u8]) -> Result<Reading, Event> {
        if let Some(question) = self.question(sent) {
            return Ok(self.output_of(&question, sent));
        }
        match self.header(0, sent)? {
            Some(header) if self.bus.is_addressless() => {
                let mut reading = self.reading_at(header, sent);
                reading.follows_write = !sent.is_empty();
                Ok(reading)
            }
            Some(header) if header.len == sent.len() => {
                if header.direction == Some(Direction::Write) {
                    return Err(Violation::framing("a read follows the address of a write").into());
                }
                Ok(self.reading_at(header, sent))
            }
            Some(header) if header.location.is_opcode() => {
                // A bad checksum says more than the read that follows it.
                self.checked_data(sent, header, Sequel::Answer)?;
                Err(Violation::framing("a read follows bytes that ask for no answer").into())
            }
            _ => match self.pointer {
                Some(pointer) if sent.is_empty() => Ok(self.reading_from(pointer, sent)),
                _ => Err(self.nothing_to_read(sent)),
            },
        }
    }

    fn nothing_to_read(&self, sent: &[u8]) -> Event {
        let has_addresses = self.map.addresses.highest.is_some();
        match (has_addresses, sent.is_empty() && !self.setup.is_simulated) {
            (true, true) => Event::Unknown(Unknown::Pointer),
            (false, true) => Event::Unknown(Unknown::Command),
            (true, false) => Violation::framing("a read does not follow a register address").into(),
            (false, false) => Violation::framing("a read follows no command with an output").into(),
        }
    }

    /// `sent` as a whole command that has an output, if it is one.
    pub fn question(&self, sent: &[u8]) -> Option<Question> {
        let header = self.header(0, sent).ok()??;
        let command = self.chips[0].command_for(header.location, &sent[header.len..])?;
        let row = &self.map.table.commands[command];
        row.output.as_ref()?;
        let data = self.checked_data(sent, header, self.sequel_of(command)).ok()?.into_owned();
        (data.len() == self.map.data_len(row)).then_some(Question { command, data, header })
    }

    /// A command with a wait is a whole transfer as far as its checksum goes.
    pub(crate) fn sequel_of(&self, command: usize) -> Sequel {
        if self.map.table.commands[command].wait_us > 0 { Sequel::Nothing } else { Sequel::Answer }
    }

    fn output_of(&self, question: &Question, sent: &[u8]) -> Reading {
        let name = self.map.table.commands[question.command].output.as_ref();
        let output = self.map.element(name.expect("a question has an output"));
        let mut reading =
            self.reading_from(Cursor::at_output(question.header.location, output), sent);
        reading.follows_write = true;
        reading
    }

    /// Whether an I2C chip acts on `sent` at a restart, so that the read is a transfer of its own.
    pub fn acts_at_restart(&self, sent: &[u8]) -> bool {
        if self.bus.is_addressless() {
            return !sent.is_empty();
        }
        self.question(sent).is_some_and(|it| self.map.table.commands[it.command].wait_us > 0)
    }

    /// `sent` is what comes before the answer in its own transfer.
    pub(crate) fn reading_at(&self, header: Header, sent: &[u8]) -> Reading {
        let mut reading = self.reading_from(Cursor::at(header.location, header.allows_steps), sent);
        if let Some(cell) = self.chips[0].cell(header.location, Direction::Read) {
            reading.bytes_per_chip = self.map.register(cell.element).size;
        }
        reading
    }

    /// `sent` is what comes before the answer in its own transfer.
    pub(crate) fn reading_from(&self, cursor: Cursor, sent: &[u8]) -> Reading {
        let mut reading = Reading::new(vec![Some(cursor); self.chips.len()], 1);
        if !cursor.is_at_opcode() {
            reading.dummy_bytes = self.bus.dummy_bytes;
        }
        if let Some(checksum) = self.bus.checksum.filter(|checksum| checksum.on_reads) {
            let crc = reading.crc.insert(Crc::new(checksum));
            if checksum.word_bytes.is_none() {
                if !sent.is_empty() {
                    crc.add_i2c_address(self.i2c_address(), Direction::Write);
                    crc.add(sent);
                }
                crc.add_i2c_address(self.i2c_address(), Direction::Read);
            }
        }
        reading
    }
}
