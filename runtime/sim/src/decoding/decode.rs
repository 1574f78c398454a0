//! Transfers in, events out. The decoder only listens, and gives no answers of its own.

use super::decoder::Decoder;
use super::event::{Decoded, Event, Unknown};
use super::map::Cell;
use super::state::read::learn;
use super::state::value::Byte;
use super::state::{ChipState, Page};
use super::transfer::Transfer;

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
        if transfer.start_ns.is_none() {
            self.busy = None;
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
        let status = self.take_status(transfer);
        let mut decoded = match self.decode_read(transfer) {
            Some(decoded) => decoded,
            None => self.decode_write(transfer),
        };
        if let Some(end_ns) = transfer.end_ns.filter(|_| self.may_wait_after(&decoded)) {
            self.start_waits(&decoded, end_ns);
        }
        if let Some(steps) = &mut self.steps {
            steps.follow(&self.chips[0], transfer, &mut decoded);
        }
        self.chips.iter_mut().for_each(ChipState::follow_shutdown);
        if let Some(event) = status {
            decoded.push(0, event);
        }
        if self.bus.status.is_some() {
            decoded.status = transfer.received_byte(0).get();
        }
        decoded
    }

    /// The wait for an output comes before it, and shifted bytes are not the program's choice.
    fn may_wait_after(&self, decoded: &Decoded) -> bool {
        !decoded.events.iter().any(|it| match it.event {
            Event::Read { element, .. } => self.map.register(element).is_payload(),
            Event::Shifted => true,
            _ => false,
        })
    }

    /// Notes the status byte, which shows the chip before the transfer. A change is an event.
    fn take_status(&mut self, transfer: &Transfer) -> Option<Event> {
        let element = self.map.element(self.bus.status.as_ref()?);
        let bits = transfer.received_byte(0).get()?;
        learn(&mut self.chips[0], Cell { element, offset: 0 }, Byte::new(bits));
        let has_changed = self.last_status.replace(bits) != Some(bits);
        has_changed.then(|| Event::Status { element, value: vec![Byte::new(bits)] })
    }

    fn not_for_this_chip(&self, transfer: &Transfer) -> Option<Event> {
        let Some(i2c) = transfer.i2c else {
            return self.other_straps(&transfer.sent).filter(|_| self.requested.is_none());
        };
        if !i2c.acknowledged {
            Some(Event::NotAcknowledged(i2c.address))
        } else if i2c.address != self.setup.i2c_address {
            Some(Event::OtherChip(i2c.address))
        } else {
            None
        }
    }

    /// A real chip that was still busy may or may not have taken the transfer.
    pub fn forget_effects_of(&mut self, decoded: &Decoded) {
        for chip_event in &decoded.events {
            let chip = &mut self.chips[chip_event.chip];
            match chip_event.event {
                Event::Wrote { element, .. } => chip.value_mut(element).fill(Byte::UNKNOWN),
                Event::PageSelected(_) => chip.page = Page::Unknown,
                Event::Unlocked | Event::Locked => chip.unlocked = None,
                Event::Command { id, .. } if self.map.changes_state(id) => chip.forget_everything(),
                _ => {}
            }
        }
    }
}
