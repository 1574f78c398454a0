//! The byte that the chips send while they take one in.

use super::super::decoding::event::Event;
use super::super::decoding::framing::answer_order::Source;
use super::super::decoding::map::Cell;
use super::super::decoding::violation::Violation;
use super::board::Board;
use super::open_transfer::{OpenTransfer, Phase};

impl Board {
    /// Works out whether the chips answer from the next byte on.
    pub(super) fn update_phase(&mut self, open: &mut OpenTransfer, listening: bool) {
        if self.latch_pin_high_since_ns.is_some() && self.is_powered {
            let violation = Violation::framing("bytes are sent while the latch pin is high");
            open.phase = Phase::Missed(Some(violation.into()));
        }
        if !matches!(open.phase, Phase::Receiving) {
            return;
        }
        if self.decoder.short_wait(self.now_ns).is_some() {
            open.phase = Phase::Silent;
            return;
        }
        match self.decoder.read_after(&open.transfer.sent, Some(listening)) {
            Ok(Some(reading)) => {
                open.phase = Phase::Answering(reading);
                open.transfer.answer_ns = Some(self.now_ns);
                self.announce_command(open);
            }
            Ok(None) => {}
            Err(_) => open.phase = Phase::Silent,
        }
    }

    /// Tells a test of a command that is answered in its own transfer, before that answer.
    fn announce_command(&mut self, open: &mut OpenTransfer) {
        let Some(question) = self.decoder.question(&open.transfer.sent) else {
            return;
        };
        let id = question.command;
        let state = &mut self.decoder.chips[0];
        state.take_input(id, &question.data);
        self.chips[0].note_command(state, id);
        self.tell_hooks(0, &Event::Command { id, obeyed: Some(true) });
        open.is_announced = true;
    }

    /// `is_last` says that the controller reads no more.
    pub(super) fn answer(&mut self, open: &mut OpenTransfer, is_last: bool) -> u8 {
        let states = &self.decoder.chips;
        let reading = match &mut open.phase {
            Phase::Answering(reading) => reading,
            Phase::Receiving | Phase::Silent if open.transfer.sent.is_empty() => {
                return self.status_byte().unwrap_or(0);
            }
            _ => return 0,
        };
        match reading.advance(states, is_last) {
            Ok(Source::Data { chip, origin }) => {
                let byte = self.chips[chip].answer(&states[chip], origin);
                reading.note(byte);
                byte
            }
            Ok(Source::Checksum(right)) => {
                if std::mem::take(&mut self.corrupts_next_checksum) {
                    !right
                } else {
                    right
                }
            }
            Ok(Source::Nothing) => 0,
            Err(_) => {
                open.phase = Phase::Silent;
                0
            }
        }
    }

    fn status_byte(&self) -> Option<u8> {
        let element = self.decoder.map.element(self.decoder.bus.status.as_ref()?);
        Some(self.chips[0].read_byte(&self.decoder.chips[0], Cell { element, offset: 0 }).bits)
    }
}
