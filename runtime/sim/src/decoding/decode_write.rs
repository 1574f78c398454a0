//! Transfers in which only the controller speaks: writes, commands and requests for a later read.

use super::decoder::Decoder;
use super::event::{ChipEvent, Decoded, Event, Unknown};
use super::header::Header;
use super::map::Direction;
use super::reading::{Cursor, Reading};
use super::transfer::{End, Transfer};
use super::violation::Violation;
use super::write::Write;

impl Decoder {
    pub(super) fn decode_write(&mut self, transfer: &Transfer) -> Decoded {
        let sent = &transfer.sent;
        let mut decoded = Decoded::new(transfer, sent.len());
        let is_short = self.whole_len(sent).is_some_and(|whole| sent.len() < whole);
        let shifts = self.bus.shift_register && is_short && !self.setup.is_simulated;
        if shifts && transfer.end == End::Missing {
            decoded.push(0, Event::Unknown(Unknown::End));
            return decoded;
        }
        if let Err(problem) = self.share_out(sent, transfer.end != End::Complete, &mut decoded) {
            decoded.push(0, problem);
            if self.bus.shift_register && !self.setup.is_simulated {
                self.forget_everything();
            }
        }
        if shifts {
            self.forget_everything();
            decoded.events.retain(|it| matches!(it.event, Event::Violation(_)));
            decoded.push(0, Event::Shifted);
        }
        decoded
    }

    /// The length of the single write or request that starts with `sent`, if its header tells.
    pub fn whole_len(&self, sent: &[u8]) -> Option<usize> {
        let header = self.header(0, sent.get(..self.header_len())?).ok()?;
        let is_bare = sent.len() == self.transfer_len(0);
        let data_len = if self.is_request(header, is_bare) {
            0
        } else {
            self.chips[0].write_len(header.location)?
        };
        Some(self.transfer_len(data_len))
    }

    fn share_out(&mut self, sent: &[u8], is_cut: bool, decoded: &mut Decoded) -> Result<(), Event> {
        let header_len = self.header_len();
        if sent.len() < header_len {
            let problem = Violation::framing("a transfer ends inside its address");
            return if is_cut { Ok(()) } else { Err(problem.into()) };
        }
        if self.is_idle_clocks(sent) {
            decoded.push(0, Event::IdleClocks);
            return Ok(());
        }
        let data_len = match self.chips.len() {
            1 => sent.len() - header_len,
            _ => self.data_len_in_chain(sent, is_cut)?,
        };
        for share in self.setup.chain.shares(header_len, data_len) {
            let Some(header) = sent.get(share.header) else {
                break;
            };
            let header = self.header(share.chip, header)?;
            let data = &sent[share.data.start.min(sent.len())..share.data.end.min(sent.len())];
            for event in self.carry_out(share.chip, header, data, is_cut) {
                decoded.push(share.chip, event);
            }
        }
        Ok(())
    }

    /// A controller that cannot tell whether its request arrived has to clock out an answer.
    fn is_idle_clocks(&self, sent: &[u8]) -> bool {
        if !self.bus.two_step_read || sent.iter().any(|&byte| byte != 0) {
            return false;
        }
        let Ok(header) = self.header(0, sent) else {
            return true;
        };
        let is_request = sent.len() == self.transfer_len(0) && self.is_request(header, true);
        !is_request && self.chips[0].write_len(header.location).is_none()
    }

    /// The data bytes for each chip. A chain takes exactly one register's worth.
    fn data_len_in_chain(&self, sent: &[u8], is_cut: bool) -> Result<usize, Event> {
        let header = self.header(0, sent)?;
        let chip = &self.chips[0];
        let data_len = if self.is_request(header, sent.len() <= self.transfer_len(0)) {
            0
        } else {
            let len = chip.write_len(header.location);
            len.ok_or_else(|| chip.refusal(header.location, Direction::Write))?
        };
        let given = sent.len();
        let wanted = self.transfer_len(data_len);
        if given > wanted || (given < wanted && !is_cut) {
            let message = format!("this chain takes {wanted} bytes here, not {given}");
            return Err(Violation::framing(message).into());
        }
        Ok(data_len)
    }

    /// Whether a transfer only names what is to be read next. `is_bare` says that it has no data.
    fn is_request(&self, header: Header, is_bare: bool) -> bool {
        if let Some(direction) = header.direction {
            return direction == Direction::Read;
        }
        let is_readable = self.map.cell(header.location, Direction::Read).is_some();
        let write_len = self.chips[0].write_len(header.location);
        is_readable && write_len.is_none_or(|len| len > 0 && is_bare)
    }

    fn carry_out(&mut self, chip: usize, header: Header, data: &[u8], is_cut: bool) -> Vec<Event> {
        let location = header.location;
        let write = Write { location, data, may_be_short: is_cut };
        self.pointer = None;
        // A write that is cut after its address looks like a request, which was not meant.
        if !self.is_request(header, data.is_empty() && !is_cut) {
            return self.chips[chip].write(write);
        }
        let Some(cell) = self.map.cell(location, Direction::Read) else {
            return vec![self.chips[chip].refusal(location, Direction::Read)];
        };
        if !data.is_empty() {
            self.chips[chip].forget_targets(write);
            return vec![self.chips[chip].refusal(location, Direction::Write)];
        }
        self.pointer = Some(Cursor::at(location));
        if self.bus.two_step_read {
            let size = self.map.register(cell.element).size;
            let nobody = Reading::new(vec![None; self.chips.len()], size);
            self.requested.get_or_insert(nobody).cursors[chip] = self.pointer;
        }
        vec![Event::Requested(cell.element)]
    }

    /// Lets simulated chips act on what their shift register holds after a cut transfer.
    ///
    /// The program did not choose these bytes, so nothing in them is a violation or starts a wait.
    pub fn act_on_shifted(&mut self, held: &[u8]) -> Vec<ChipEvent> {
        let data_len = (held.len() - self.transfer_len(0)) / self.chips.len();
        let mut events = Vec::new();
        for share in self.setup.chain.shares(self.header_len(), data_len) {
            let chip = share.chip;
            let Ok(header) = self.header(chip, &held[share.header]) else {
                continue;
            };
            let wanted = self.chips[chip].write_len(header.location).unwrap_or(0);
            let data = &held[share.data][..wanted.min(data_len)];
            for event in self.carry_out(chip, header, data, true) {
                if let Event::Wrote { element, .. } = event {
                    self.chips[chip].holds_garbage[element.register] = true;
                }
                if !matches!(event, Event::Violation(_)) {
                    events.push(ChipEvent { chip, event });
                }
            }
        }
        events
    }
}
