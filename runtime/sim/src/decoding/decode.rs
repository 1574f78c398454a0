//! Transfers in, events out. The decoder only listens, and gives no answers of its own.

use super::decoder::{Busy, Decoder};
use super::event::{Decoded, Event, Unknown};
use super::state::Page;
use super::transfer::Transfer;
use super::value::Byte;
use super::violation::{Violation, ViolationKind};

impl Decoder {
    /// Says what the next transfer means, and brings `chips` up to date.
    pub fn decode(&mut self, transfer: &Transfer) -> Decoded {
        if transfer.start_is_missing {
            self.forget_everything();
            return Decoded::undecoded(transfer, Some(Event::Unknown(Unknown::Start)));
        }
        if let Some(event) = self.not_for_this_chip(transfer) {
            return Decoded::undecoded(transfer, Some(event));
        }
        if transfer.sent.is_empty() && transfer.received.is_empty() {
            return Decoded::undecoded(transfer, None);
        }
        let Some(too_early) = transfer.start_ns.and_then(|time| self.short_wait(time)) else {
            return self.decode_access(transfer);
        };
        if self.setup.is_simulated {
            return Decoded::undecoded(transfer, Some(too_early.into()));
        }
        let mut decoded = self.decode_access(transfer);
        self.forget_effects_of(&decoded);
        decoded.push(0, too_early);
        decoded
    }

    fn decode_access(&mut self, transfer: &Transfer) -> Decoded {
        let decoded = match self.decode_read(transfer) {
            Some(decoded) => decoded,
            None => self.decode_write(transfer),
        };
        if let Some(end_ns) = transfer.end_ns {
            self.start_waits(&decoded, end_ns);
        }
        decoded
    }

    fn not_for_this_chip(&self, transfer: &Transfer) -> Option<Event> {
        let i2c = transfer.i2c?;
        if !i2c.acknowledged {
            Some(Event::NotAcknowledged(i2c.address))
        } else if i2c.address != self.setup.i2c_address {
            Some(Event::OtherChip(i2c.address))
        } else {
            None
        }
    }

    fn start_waits(&mut self, decoded: &Decoded, now_ns: u64) {
        for chip_event in &decoded.events {
            if let Event::Command { id, obeyed: Some(true) } = chip_event.event {
                let wait_ns = self.map.table.commands[id].wait_us.saturating_mul(1000);
                self.busy = Some(Busy { command: id, until_ns: now_ns.saturating_add(wait_ns) });
            }
        }
    }

    /// The violation that a transfer at this time would be, if a command's wait is not over.
    pub fn short_wait(&self, now_ns: u64) -> Option<Violation> {
        let busy = self.busy.as_ref().filter(|busy| now_ns < busy.until_ns)?;
        let name = &self.map.table.commands[busy.command].name;
        let missing_us = (busy.until_ns - now_ns).div_ceil(1000);
        let mut message = format!("`{name}` needs {missing_us} µs more");
        if self.setup.is_simulated {
            message += "; time passes only when the simulator is used as the delay";
        }
        Some(Violation::new(ViolationKind::Timing, message))
    }

    /// A real chip that was still busy may or may not have taken the transfer.
    fn forget_effects_of(&mut self, decoded: &Decoded) {
        for chip_event in &decoded.events {
            let chip = &mut self.chips[chip_event.chip];
            match chip_event.event {
                Event::Wrote { element, .. } => chip.value_mut(element).fill(Byte::UNKNOWN),
                Event::PageSelected(_) => chip.page = Page::Unknown,
                Event::Unlocked | Event::Locked => chip.unlocked = None,
                Event::Command { .. } => chip.forget_everything(),
                _ => {}
            }
        }
    }
}
