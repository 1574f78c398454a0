//! Transfers that do not fill a shift register exactly. The chips act on what it then holds.

use super::super::decoder::Decoder;
use super::super::event::{Decoded, Event, Unknown};
use super::super::transfer::{End, Transfer};
use super::super::violation::Violation;
use super::header::Header;

impl Decoder {
    /// Shifts `transfer` in. It returns false if that is a plain write, which is yet to be decoded.
    pub(crate) fn decode_shift(&mut self, transfer: &Transfer, decoded: &mut Decoded) -> bool {
        let given = transfer.sent.len();
        let whole_len = self.whole_len(&transfer.sent);
        let wanted = self.shift_register.shift_in(&transfer.sent, whole_len);
        // Where transfers differ in length, the length of the shift register is only an assumption.
        let is_fixed = self.frame_len.is_some();
        let is_cut = transfer.end != End::Complete;
        let shifts = match self.setup.is_simulated {
            _ if is_fixed => given != wanted,
            true => given < wanted && is_cut,
            false => given < wanted && whole_len.is_some(),
        };
        if !shifts {
            return false;
        }
        if transfer.end == End::Missing {
            decoded.push(0, Event::Unknown(Unknown::End));
            return true;
        }
        let is_followed = self.setup.is_simulated || (is_fixed && self.shift_register.is_full());
        if is_followed {
            self.act_on_shifted(&self.shift_register.held(), decoded);
        } else {
            self.forget_everything();
        }
        if !is_cut {
            decoded.push(0, self.wrong_length(wanted, given));
        }
        decoded.push(0, Event::Shifted);
        true
    }

    pub(crate) fn wrong_length(&self, wanted: usize, given: usize) -> Violation {
        let subject = if self.chips.len() > 1 { "chain" } else { "chip" };
        Violation::framing(format!("this {subject} takes {wanted} bytes here, not {given}"))
    }

    /// The program did not choose these bytes, so nothing in them is a violation or starts a wait.
    fn act_on_shifted(&mut self, held: &[u8], decoded: &mut Decoded) {
        let chain = self.setup.chain;
        let header_len = Header::addressed_len(&self.bus);
        let data_len = (held.len() - chain.transfer_len(header_len, 0)) / chain.chips;
        for share in chain.shares(header_len, data_len) {
            let Ok(Some(header)) = self.header(share.chip, &held[share.header]) else {
                continue;
            };
            let wanted = self.chips[share.chip].write_len(header.location).unwrap_or(0);
            let data = &held[share.data][..wanted.min(data_len)];
            self.carry_out(share.chip, header, data, true, decoded);
        }
        decoded.events.retain(|it| !matches!(it.event, Event::Violation(_)));
        for chip_event in &decoded.events {
            if let Event::Wrote { element, .. } = chip_event.event {
                self.chips[chip_event.chip].holds_garbage[element.register] = true;
            }
        }
    }
}
