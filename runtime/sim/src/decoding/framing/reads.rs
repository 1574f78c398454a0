//! Transfers in which the chips answer.

use super::super::decoder::Decoder;
use super::super::event::{Decoded, Event};
use super::super::state::read::decode_answer;
use super::super::table::BusKind;
use super::super::transfer::{Listening, Transfer};
use super::super::violation::Violation;
use super::answer_order::Reading;
use super::writes::Sequel;

struct Answer {
    /// The index of its first byte in the transfer.
    start: usize,
    reading: Reading,
}

impl Decoder {
    /// Decodes `transfer` unless it is a plain write or a request.
    pub(crate) fn decode_read(&mut self, transfer: &Transfer) -> Option<Decoded> {
        let Answer { start, mut reading } = match self.find_answer(transfer) {
            Ok(answer) => answer?,
            Err(problem) => {
                self.forget_possible_write(&transfer.sent);
                return Some(Decoded::undecoded(transfer, Some(problem)));
            }
        };
        let mut decoded = Decoded::new(transfer, start);
        if reading.follows_write {
            self.carry_out_before_answer(transfer, start, &mut decoded);
        }
        let outcome = decode_answer(&mut self.chips, &mut reading, &mut decoded);
        self.pointer = None;
        if self.requested.take().is_some() && start == 0 {
            // Zeros past the end of the answer do no harm, so `outcome` does not matter.
            if self.has_two_steps() && transfer.sent.iter().any(|&byte| byte != 0) {
                let message = "a write is lost, because the chip was still to answer a read";
                decoded.push(0, Violation::framing(message));
            }
        } else if let Err(problem) = outcome {
            decoded.push(0, problem);
        } else {
            self.pointer = reading.cursors[0].and_then(|cursor| cursor.resumed(&self.chips[0]));
        }
        Some(decoded)
    }

    fn find_answer(&self, transfer: &Transfer) -> Result<Option<Answer>, Event> {
        let sent = &transfer.sent;
        if self.bus.kind == BusKind::I2c {
            let reading = self.read_after(sent, Some(!transfer.received.is_empty()))?;
            return Ok(reading.map(|reading| Answer { start: sent.len(), reading }));
        }
        if self.requested.is_none() && self.is_idle_clocks(sent) {
            return Ok(None);
        }
        for start in 0..sent.len().min(self.longest_request + 1) {
            let mut listening = transfer.listening.at(start);
            if start == 0 && self.requested.is_some() && only_clocks(transfer) {
                listening = Some(true);
            }
            if let Some(reading) = self.read_after(&sent[..start], listening)? {
                return Ok(Some(Answer { start, reading }));
            }
        }
        Ok(None)
    }

    /// Carries out the command, or the write with no address, that a transfer starts with.
    fn carry_out_before_answer(&mut self, transfer: &Transfer, len: usize, decoded: &mut Decoded) {
        let sent = &transfer.sent[..len];
        let sequel = self.question(sent).map_or(Sequel::Answer, |it| self.sequel_of(it.command));
        if let Err(problem) = self.share_out(sent, sequel, decoded) {
            decoded.push(0, problem);
        }
        if let (Some(sent_ns), Some(answer_ns)) = (transfer.sent_end_ns, transfer.answer_ns) {
            self.start_waits(decoded, sent_ns);
            if let Some(violation) = self.short_wait(answer_ns) {
                decoded.push(0, violation);
            }
        }
    }

    /// Forgets what `sent` would have changed in real chips, if it was a write.
    pub fn forget_possible_write(&mut self, sent: &[u8]) {
        let Ok(Some(header)) = self.header(0, sent) else {
            return;
        };
        if sent.len() > header.len {
            for chip in &mut self.chips {
                chip.forget_targets(header.location, sent.len() - header.len);
            }
        }
    }
}

/// Whether MOSI has only the filler that a controller sends to get an answer.
fn only_clocks(transfer: &Transfer) -> bool {
    let is_all = |filler: u8| transfer.sent.iter().all(|&byte| byte == filler);
    is_all(0x00) || (is_all(0xFF) && transfer.listening == Listening::Unknown)
}
