//! Transfers in which only the controller speaks: writes, commands and requests for a later read.

use std::borrow::Cow;

use super::super::decoder::Decoder;
use super::super::event::{Decoded, Event};
use super::super::map::Direction;
use super::super::state::cursor::Cursor;
use super::super::state::write::Write;
use super::super::table::BusKind;
use super::super::transfer::{End, Transfer};
use super::super::violation::Violation;
use super::checksum::{self, Crc};
use super::header::Header;

/// What comes after the bytes that the controller sent.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sequel {
    /// The end of the transfer.
    Nothing,
    /// Nothing, although more was meant.
    Cut,
    /// An answer, in the same transfer.
    Answer,
}

impl Decoder {
    pub(crate) fn decode_write(&mut self, transfer: &Transfer) -> Decoded {
        let mut decoded = Decoded::new(transfer, transfer.sent.len());
        self.requested = None;
        if self.bus.shift_register && self.decode_shift(transfer, &mut decoded) {
            return decoded;
        }
        let sequel = if transfer.end == End::Complete { Sequel::Nothing } else { Sequel::Cut };
        if let Err(problem) = self.share_out(&transfer.sent, sequel, &mut decoded) {
            decoded.push(0, problem);
            if self.bus.shift_register && !self.setup.is_simulated {
                self.forget_everything();
            }
        }
        decoded
    }

    /// The length of the single write or request that starts with `sent`, if its header tells.
    pub fn whole_len(&self, sent: &[u8]) -> Option<usize> {
        if self.frame_len.is_some() {
            return self.frame_len;
        }
        let header = self.header(0, sent).ok()??;
        let is_bare = sent.len() == self.transfer_len(header, 0);
        let data_len = if self.is_request(header, is_bare) {
            0
        } else {
            self.chips[0].write_len(header.location)?
        };
        Some(self.transfer_len(header, data_len))
    }

    pub(crate) fn share_out(
        &mut self,
        sent: &[u8],
        sequel: Sequel,
        decoded: &mut Decoded,
    ) -> Result<(), Event> {
        let is_cut = sequel == Sequel::Cut;
        let header = self.header(0, sent);
        if matches!(header, Ok(None)) && is_cut {
            return Ok(());
        }
        if self.is_idle_clocks(sent) {
            decoded.push(0, Event::IdleClocks);
            return Ok(());
        }
        self.pointer = None;
        let header = header?.ok_or(Violation::framing("a transfer ends inside its address"))?;
        if self.chips.len() > 1 {
            return self.share_out_in_chain(sent, header, is_cut, decoded);
        }
        match self.checked_data(sent, header, sequel) {
            Ok(data) => self.carry_out(0, header, &data, is_cut, decoded),
            Err(violation) => {
                self.chips[0].forget_targets(header.location, sent.len() - header.len);
                if !is_cut {
                    decoded.push(0, violation);
                }
            }
        }
        Ok(())
    }

    /// `first` is the header at the start of `sent`. A chain takes one register's worth a chip.
    fn share_out_in_chain(
        &mut self,
        sent: &[u8],
        first: Header,
        is_cut: bool,
        decoded: &mut Decoded,
    ) -> Result<(), Event> {
        let chip = &self.chips[0];
        let data_len = if let Some(len) = self.frame_len {
            (len - self.transfer_len(first, 0)) / self.chips.len()
        } else if self.is_request(first, sent.len() <= self.transfer_len(first, 0)) {
            0
        } else {
            let len = chip.write_len(first.location);
            len.ok_or_else(|| chip.refusal(first.location, Direction::Write))?
        };
        let given = sent.len();
        let wanted = self.transfer_len(first, data_len);
        if given > wanted || (given < wanted && !is_cut) {
            return Err(self.wrong_length(wanted, given).into());
        }
        for share in self.setup.chain.shares(first.len, data_len) {
            let Some(bytes) = sent.get(share.header) else {
                break;
            };
            if let Some(header) = self.header(share.chip, bytes)? {
                let data = &sent[share.data.start.min(given)..share.data.end.min(given)];
                self.carry_out(share.chip, header, data, is_cut, decoded);
            }
        }
        Ok(())
    }

    /// The data of a write to one chip, without their checksums.
    pub(crate) fn checked_data<'a>(
        &self,
        sent: &'a [u8],
        header: Header,
        sequel: Sequel,
    ) -> Result<Cow<'a, [u8]>, Violation> {
        let data = &sent[header.len..];
        let Some(checksum) = self.bus.checksum.filter(|checksum| checksum.on_writes) else {
            return Ok(data.into());
        };
        if self.is_request(header, data.is_empty()) {
            return Ok(data.into());
        }
        match checksum.word_bytes {
            Some(size) => checksum::checked_words(checksum, size, data).map(Cow::Owned),
            None if sequel == Sequel::Answer => Ok(data.into()),
            None => {
                let mut crc = Crc::new(checksum);
                crc.add_i2c_address(self.i2c_address(), Direction::Write);
                checksum::checked_transfer(crc, sent, header.len).map(Cow::Owned)
            }
        }
    }

    /// A controller that cannot tell whether its request arrived has to clock out an answer.
    pub(crate) fn is_idle_clocks(&self, sent: &[u8]) -> bool {
        if !self.may_answer_later || sent.iter().any(|&byte| byte != 0) {
            return false;
        }
        let header = match self.header(0, sent) {
            Ok(Some(header)) => header,
            Ok(None) | Err(_) => return true,
        };
        let is_bare = sent.len() == self.transfer_len(header, 0);
        // A read in one transfer that ends after its header takes nothing.
        let reads = self.is_request(header, true) && is_bare == self.has_two_steps();
        let writes = header.direction != Some(Direction::Read)
            && self.chips[0].write_len(header.location).is_some();
        !reads && !writes
    }

    /// Whether a transfer only names what is to be read next. `is_bare` says that it has no data.
    fn is_request(&self, header: Header, is_bare: bool) -> bool {
        if let Some(direction) = header.direction {
            return direction == Direction::Read;
        }
        let is_readable = self.chips[0].target(header.location, Direction::Read).is_some();
        let write_len = self.chips[0].write_len(header.location);
        is_readable && write_len.is_none_or(|len| len > 0 && is_bare)
    }

    pub(crate) fn carry_out(
        &mut self,
        chip: usize,
        header: Header,
        data: &[u8],
        is_cut: bool,
        decoded: &mut Decoded,
    ) {
        // A write that is cut after its address looks like a request, which was not meant.
        if self.is_request(header, data.is_empty() && !is_cut) {
            let event = self.request(chip, header, data);
            decoded.push(chip, event);
            return;
        }
        let outcome = self.chips[chip].write(Write { header, data, may_be_short: is_cut });
        self.pointer = outcome.pointer;
        if self.bus.kind != BusKind::I2c && outcome.events.iter().any(|it| self.answers_later(it)) {
            self.requested = outcome.pointer.map(|cursor| self.reading_from(cursor, &[]));
        }
        for event in outcome.events {
            decoded.push(chip, event);
        }
    }

    /// Whether `event` is a command whose output takes the next transfer.
    fn answers_later(&self, event: &Event) -> bool {
        let Event::Command { id, .. } = *event else {
            return false;
        };
        let command = &self.map.table.commands[id];
        command.output.is_some() && (command.wait_us > 0 || self.has_two_steps())
    }

    fn request(&mut self, chip: usize, header: Header, data: &[u8]) -> Event {
        let location = header.location;
        let state = &mut self.chips[chip];
        self.pointer = None;
        let Some(target) = state.target(location, Direction::Read) else {
            return state.refusal(location, Direction::Read);
        };
        if !data.is_empty() {
            state.forget_targets(location, data.len());
            return state.refusal(location, Direction::Write);
        }
        let cursor = Cursor::at(location, header.allows_steps);
        self.pointer = Some(cursor);
        if self.has_two_steps() {
            let mut nobody = self.reading_at(header, &[]);
            nobody.cursors.fill(None);
            self.requested.get_or_insert(nobody).cursors[chip] = Some(cursor);
        }
        Event::Requested(target)
    }
}
