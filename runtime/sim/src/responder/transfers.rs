//! A transfer on the board, byte by byte from its start to its end.

use super::super::decoding::event::{ChipEvent, Decoded, Event};
use super::super::decoding::transfer::{End, I2cAddress, Listening, Transfer};
use super::super::decoding::violation::{Violation, ViolationKind};
use super::super::error::BusError;
use super::super::traffic::{Entry, Recorded};
use super::board::Board;
use super::open_transfer::{OpenTransfer, Phase};

/// The time that a poll of a busy chip takes, as at 100 kHz. A loop of them would never end
/// without.
const POLL_NS: u64 = 100_000;

/// What the controller does during one byte.
#[derive(Clone, Copy)]
pub struct OutgoingByte {
    pub bits: u8,
    /// It keeps the answer.
    pub listening: bool,
    /// It has asked for no further byte in this transfer.
    pub is_last: bool,
}

impl Board {
    /// The open transfer, or else a new one. The caller puts it back.
    fn take_transfer(&mut self) -> OpenTransfer {
        if let Some(open) = self.open.take() {
            return open;
        }
        let bytes_until_cut = self.planned_cuts.remove(&self.transfers_begun);
        self.transfers_begun += 1;
        OpenTransfer {
            transfer: Transfer { listening: Listening::Never, ..Transfer::default() },
            address_bytes: 0,
            ends_in_read: false,
            is_announced: false,
            bytes_until_cut,
            phase: if self.is_powered { Phase::Receiving } else { Phase::Missed(None) },
        }
    }

    /// Begins a transfer, or goes on with one. With `cut`, it fails after that many more bytes.
    pub fn begin(&mut self, cut: Option<usize>) {
        let mut open = self.take_transfer();
        if let Some(cut) = cut {
            open.bytes_until_cut = Some(open.bytes_until_cut.map_or(cut, |it| it.min(cut)));
        }
        self.open = Some(open);
    }

    /// The controller has given up on the open transfer, if there is one.
    pub fn abandon(&mut self) {
        if let Some(open) = &mut self.open {
            open.transfer.end = End::Interrupted;
        }
    }

    /// An I2C start or restart.
    pub fn send_i2c_address(&mut self, address: u8, is_read: bool) -> Result<(), BusError> {
        let is_there = self.is_powered && address == self.decoder.setup.i2c_address;
        let is_busy = self.decoder.bus.nacks_while_busy && self.decoder.is_busy(self.now_ns);
        let acknowledged = is_there && !is_busy;
        let mut open = self.take_transfer();
        open.address_bytes += 1;
        open.ends_in_read = is_read;
        open.transfer.i2c = Some(I2cAddress { address, acknowledged });
        open.transfer.start_ns.get_or_insert(self.now_ns);
        if !acknowledged {
            open.phase = Phase::Missed(Some(Event::NotAcknowledged(address)));
        }
        if is_there && is_busy {
            self.now_ns = self.now_ns.saturating_add(POLL_NS);
        }
        self.open = Some(open);
        if acknowledged { Ok(()) } else { Err(BusError::NoAcknowledge) }
    }

    /// Before an I2C restart: ends the write, if the chip acts on it then and not after the read.
    pub fn end_before_restart(&mut self) -> Result<(), BusError> {
        let Some(open) = &mut self.open else {
            return Ok(());
        };
        if !self.decoder.acts_at_restart(&open.transfer.sent) {
            return Ok(());
        }
        // A cut that is still to come falls in the read.
        let cut = open.bytes_until_cut.take();
        self.end()?;
        self.begin(cut);
        Ok(())
    }

    /// Does what comes before the next byte, so that hooks can run in between.
    pub fn prepare_byte(&mut self, listening: bool) {
        let mut open = self.take_transfer();
        if open.bytes_until_cut != Some(0) {
            self.update_phase(&mut open, listening);
        }
        self.open = Some(open);
    }

    /// One byte each way.
    pub fn exchange_byte(&mut self, byte: OutgoingByte) -> Result<u8, BusError> {
        let mut open = self.take_transfer();
        let outcome = if open.bytes_until_cut == Some(0) {
            open.bytes_until_cut = None;
            open.transfer.end = End::Interrupted;
            Err(BusError::Interrupted)
        } else {
            open.bytes_until_cut = open.bytes_until_cut.map(|bytes| bytes - 1);
            Ok(self.deliver(&mut open, byte))
        };
        self.open = Some(open);
        outcome
    }

    fn deliver(&mut self, open: &mut OpenTransfer, byte: OutgoingByte) -> u8 {
        let listening = byte.listening;
        self.update_phase(open, listening);
        let answer = self.answer(open, byte.is_last);

        let transfer = &mut open.transfer;
        transfer.start_ns.get_or_insert(self.now_ns);
        if transfer.answer_ns.is_none() {
            transfer.sent_end_ns = Some(self.now_ns);
        }
        // Keeping the status byte says nothing about the direction of the access.
        let is_status = transfer.sent.is_empty() && self.decoder.bus.status.is_some();
        if listening && !is_status && transfer.listening == Listening::Never {
            transfer.listening = Listening::From(transfer.sent.len());
        }
        let is_full_duplex = transfer.i2c.is_none();
        if is_full_duplex || !listening {
            transfer.sent.push(byte.bits);
        }
        if is_full_duplex || listening {
            transfer.received.push(answer);
        }
        answer
    }

    /// A stop, a chip select that rises, or a latch pulse. It fails if a cut is still to come.
    pub fn end(&mut self) -> Result<(), BusError> {
        let Some(mut open) = self.open.take() else {
            return Ok(());
        };
        let fails = open.bytes_until_cut.is_some();
        open.transfer.end_ns = Some(self.now_ns);
        if fails {
            open.transfer.end = End::Interrupted;
        }
        let decoded = match open.phase {
            Phase::Missed(reason) => Decoded::undecoded(&open.transfer, reason),
            _ => self.carry_out(&open.transfer, open.is_announced),
        };
        self.history.violations.extend(decoded.violations().cloned());
        let may_show = decoded.events.iter().any(|it| self.may_change_picture(&it.event));
        let OpenTransfer { transfer, address_bytes, ends_in_read, .. } = open;
        let recorded = Recorded { transfer, decoded, address_bytes, ends_in_read };
        self.history.entries.push(Entry::Transfer(Box::new(recorded)));
        // A test for bad LEDs that has had its time follows each change at once.
        self.wait(0);
        if may_show {
            self.record_picture();
        }
        if fails { Err(BusError::Interrupted) } else { Ok(()) }
    }

    /// Working out the picture is most of the cost of a transfer, so it is skipped where it can be.
    fn may_change_picture(&self, event: &Event) -> bool {
        let map = &self.decoder.map;
        let Some(matrix) = &map.table.matrix else {
            return false;
        };
        let has_conditions = !matrix.dark_when.is_empty() || !matrix.full_when.is_empty();
        match event {
            Event::Wrote { element, .. } if map.holds_levels(element.register) => {
                matrix.latch.is_none() || has_conditions || matrix.resend_after_wake
            }
            Event::Unlocked | Event::PageSelected(_) | Event::Requested(_) => false,
            _ => true,
        }
    }

    fn carry_out(&mut self, transfer: &Transfer, is_announced: bool) -> Decoded {
        for (chip, state) in self.chips.iter_mut().zip(&self.decoder.chips) {
            chip.detector.note_trigger(state);
        }
        let mut decoded = self.decoder.decode(transfer);
        let mut problems = Vec::new();
        for &ChipEvent { chip, ref event } in &decoded.events {
            let state = &mut self.decoder.chips[chip];
            match *event {
                Event::Command { .. } if is_announced => {}
                Event::Command { id, obeyed: Some(true) } => {
                    self.chips[chip].note_command(state, id);
                    self.tell_hooks(chip, event);
                }
                _ => self.tell_hooks(chip, event),
            }
            if let Err(event) = self.chips[chip].react(&mut self.decoder.chips[chip], event) {
                problems.push(ChipEvent { chip, event });
            }
        }
        decoded.events.extend(problems);
        decoded
    }

    pub fn raise_latch_pin(&mut self) -> Result<(), BusError> {
        self.latch_pin_high_since_ns.get_or_insert(self.now_ns);
        self.end()
    }

    pub fn lower_latch_pin(&mut self) {
        let Some(since_ns) = self.latch_pin_high_since_ns.take() else {
            return;
        };
        let width = self.now_ns - since_ns;
        let least = self.decoder.bus.latch_pulse_ns;
        if width < least {
            let message = format!("the latch pulse lasts {width} ns, and needs {least} ns");
            let violation = Violation::new(ViolationKind::Timing, message);
            self.history.entries.push(Entry::Remark(format!("VIOLATION {violation}")));
            self.history.violations.push(violation);
        }
    }
}
