//! A transfer on the board, byte by byte from its start to its end.

use super::super::decoding::event::{Decoded, Event};
use super::super::decoding::transfer::{End, I2cAddress, Listening, Transfer};
use super::super::decoding::violation::{Violation, ViolationKind};
use super::super::error::BusError;
use super::super::traffic::Entry;
use super::board::Board;
use super::open_transfer::{OpenTransfer, Phase};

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
    pub fn send_i2c_address(&mut self, address: u8) -> Result<(), BusError> {
        let acknowledged = self.is_powered && address == self.decoder.setup.i2c_address;
        let mut open = self.take_transfer();
        open.address_bytes += 1;
        open.transfer.i2c = Some(I2cAddress { address, acknowledged });
        if !acknowledged {
            open.phase = Phase::Missed(Some(Event::NotAcknowledged(address)));
        }
        self.open = Some(open);
        if acknowledged { Ok(()) } else { Err(BusError::NoAcknowledge) }
    }

    /// One byte each way. `listening` says whether the controller keeps the answer.
    pub fn exchange_byte(&mut self, byte: u8, listening: bool) -> Result<u8, BusError> {
        let mut open = self.take_transfer();
        let outcome = if open.bytes_until_cut == Some(0) {
            open.bytes_until_cut = None;
            open.transfer.end = End::Interrupted;
            Err(BusError::Interrupted)
        } else {
            open.bytes_until_cut = open.bytes_until_cut.map(|bytes| bytes - 1);
            Ok(self.deliver(&mut open, byte, listening))
        };
        self.open = Some(open);
        outcome
    }

    fn deliver(&self, open: &mut OpenTransfer, byte: u8, listening: bool) -> u8 {
        self.update_phase(open, listening);
        let answer = self.answer(&mut open.phase);

        let transfer = &mut open.transfer;
        transfer.start_ns.get_or_insert(self.now_ns);
        if listening && transfer.listening == Listening::Never {
            transfer.listening = Listening::From(transfer.sent.len());
        }
        let is_full_duplex = transfer.i2c.is_none();
        if is_full_duplex || !listening {
            transfer.sent.push(byte);
        }
        if is_full_duplex || listening {
            transfer.received.push(answer);
        }
        answer
    }

    fn update_phase(&self, open: &mut OpenTransfer, listening: bool) {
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
            Ok(Some(reading)) => open.phase = Phase::Answering(reading),
            Ok(None) => {}
            Err(_) => open.phase = Phase::Silent,
        }
    }

    fn answer(&self, phase: &mut Phase) -> u8 {
        let Phase::Answering(reading) = phase else {
            return 0;
        };
        let states = &self.decoder.chips;
        match reading.advance(states) {
            Ok(Some(source)) => self.chips[source.chip].answer(&states[source.chip], source.cell),
            Ok(None) => 0,
            Err(_) => {
                *phase = Phase::Silent;
                0
            }
        }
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
            Phase::Receiving => self.carry_out(&open.transfer, true),
            Phase::Answering(_) | Phase::Silent => self.carry_out(&open.transfer, false),
        };
        self.history.violations.extend(decoded.violations().cloned());
        self.history.entries.push(Entry::Transfer { decoded, address_bytes: open.address_bytes });
        // A test for bad LEDs that has had its time follows each change at once.
        self.wait(0);
        self.record_picture();
        if fails { Err(BusError::Interrupted) } else { Ok(()) }
    }

    /// `is_write` is false if the chips answered or refused the transfer.
    fn carry_out(&mut self, transfer: &Transfer, is_write: bool) -> Decoded {
        for (chip, state) in self.chips.iter_mut().zip(&self.decoder.chips) {
            chip.detector.note_trigger(state);
        }
        let shifted = if is_write { self.shift_in(transfer) } else { None };
        let decoded = shifted.unwrap_or_else(|| self.decoder.decode(transfer));
        for chip_event in &decoded.events {
            let state = &mut self.decoder.chips[chip_event.chip];
            self.chips[chip_event.chip].react(state, &chip_event.event);
        }
        decoded
    }

    /// What shift registers make of a cut transfer. It is `None` for any other transfer.
    fn shift_in(&mut self, transfer: &Transfer) -> Option<Decoded> {
        if !self.decoder.bus.shift_register || transfer.sent.is_empty() {
            return None;
        }
        let whole_len = self.decoder.whole_len(&transfer.sent);
        let held = self.shift_register.shift_in(&transfer.sent, whole_len)?;
        if transfer.end == End::Complete {
            return None;
        }
        let mut decoded = Decoded::new(transfer, transfer.sent.len());
        decoded.events = self.decoder.act_on_shifted(&held);
        decoded.push(0, Event::Shifted);
        Some(decoded)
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
