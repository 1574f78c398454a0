//! Follows the chip, or the chain, at one address through a capture that leaves things out.

use super::access::Access;
use super::entry::{Entry, count};
use super::meaning::add_meaning;
use crate::capture::{Beginning, Byte, Ending};
use crate::simulation::decoding::decoder::Decoder;
use crate::simulation::decoding::event::{Decoded, Event, Unknown};
use crate::simulation::decoding::table::BusKind;
use crate::simulation::decoding::transfer::End;

pub struct Follower {
    pub decoder: Decoder,
    /// Whether any transfer has reached a chip at this address.
    pub has_answered: bool,
    /// Neither the description nor a transfer has shown how the chain is framed.
    framing_is_open: bool,
    /// The transfer before is unknown, so it may have asked for an answer.
    may_owe_an_answer: bool,
}

impl Follower {
    pub fn new(decoder: Decoder, framing_is_open: bool) -> Self {
        Self { decoder, has_answered: false, framing_is_open, may_owe_an_answer: true }
    }

    /// Adds to `entry` the meaning of `accesses`, which are this address's part of one transfer.
    pub fn take(&mut self, accesses: Vec<Access>, entry: &mut Entry) {
        self.has_answered |= accesses.iter().any(Access::is_acknowledged);
        if self.framing_is_open {
            self.find_framing(&accesses[0]);
        }
        let mut accesses = accesses.into_iter().peekable();
        while let Some(mut access) = accesses.next() {
            if let Some(read) = accesses.next_if(|next| self.asks_for(&access, next)) {
                access.add_answer(read);
            }
            match self.flaw(&access) {
                Some(flaw) => self.take_flawed(access, flaw, entry),
                None => self.take_access(access, entry),
            }
        }
    }

    pub fn forget_everything(&mut self) {
        self.decoder.forget_everything();
        self.may_owe_an_answer = true;
    }

    /// The two framings never give one length, so the first whole transfer tells them apart.
    fn find_framing(&mut self, access: &Access) {
        for one_header in [true, false] {
            self.decoder.setup.chain.one_header = one_header;
            if self.has_its_full_length(access) {
                // A part of a transfer can have the length of the other framing.
                self.framing_is_open = access.beginning != Beginning::Seen
                    || access.ending != Ending::Seen
                    || access.extra_bits > 0;
                return;
            }
        }
    }

    pub(super) fn has_its_full_length(&self, access: &Access) -> bool {
        self.decoder.whole_len(&access.known_sent()) == Some(access.sent.len())
    }

    /// Whether an I2C write names what `next` reads, rather than being complete by itself.
    fn asks_for(&self, write: &Access, next: &Access) -> bool {
        let is_whole_write = write.is_acknowledged()
            && !write.is_read
            && !write.has_unknown_acknowledge
            && write.first_refused.is_none()
            && !write.sent.contains(&None);
        is_whole_write
            && next.is_acknowledged()
            && !next.received.is_empty()
            && self.decoder.read_after(&write.known_sent(), Some(true)).is_ok()
    }

    pub(super) fn take_access(&mut self, mut access: Access, entry: &mut Entry) {
        self.fill_in_filler(&mut access);
        let access = &access;
        if !access.is_acknowledged() {
            add_undecoded_bracket(entry, access);
            entry.remarks.push("no acknowledge".to_owned());
            return;
        }
        if access.sent.contains(&None) {
            add_undecoded_bracket(entry, access);
            entry.remarks.push("unknown: the capture does not give every byte".to_owned());
            self.forget_write(access);
            return;
        }
        if access.sent.is_empty() && access.received.is_empty() {
            add_undecoded_bracket(entry, access);
            entry.remarks.push("no data".to_owned());
            return;
        }
        if let Some(refused) = access.first_refused {
            self.take_refused_write(access, refused, entry);
            return;
        }

        let mut transfer = access.for_decoder();
        let is_cut = access.ending == Ending::Missing;
        if is_cut {
            transfer.end = End::Missing;
        } else if access.extra_bits > 0 {
            transfer.end = End::Interrupted;
        }
        let mut decoded = if std::mem::take(&mut self.may_owe_an_answer) && self.only_clocks(access)
        {
            let mut decoded = Decoded::new(&transfer, 0);
            decoded.push(0, Event::Unknown(Unknown::Pointer));
            decoded
        } else {
            self.decoder.decode(&transfer)
        };
        if is_cut {
            self.decoder.forget_effects_of(&decoded);
        }
        decoded.end = End::Complete;
        entry.has_answer |= !decoded.answer.is_empty() || decoded.status.is_some();
        let sent: Vec<Byte> = decoded.sent.iter().copied().map(Some).collect();
        let answer: Vec<Byte> = decoded.answer.iter().map(|byte| byte.get()).collect();
        entry.add_bracket(&sent, &answer);
        add_meaning(entry, &self.decoder, decoded);
        if access.surplus_bytes > 0 {
            let bytes = count(access.surplus_bytes as u64, "byte");
            entry.remarks.push(format!("the controller ended the read, and clocked {bytes} more"));
        }
    }

    /// A chip ignores MOSI while it answers, so an unknown byte there spoils nothing.
    fn fill_in_filler(&self, access: &mut Access) {
        if access.i2c.is_some() || self.decoder.bus.shift_register || !access.sent.contains(&None) {
            return;
        }
        let known = access.known_sent();
        let starts_an_answer = |length: usize| {
            let answer = self.decoder.read_after(&known[..length], access.listening.at(length));
            matches!(answer, Ok(Some(_)))
        };
        if (1..=known.len()).any(starts_an_answer) {
            access.sent[known.len()..].fill(Some(0));
        }
    }

    /// Whether this could be the second step of a read, in which the controller sends filler.
    fn only_clocks(&self, access: &Access) -> bool {
        let bus = &self.decoder.bus;
        let is_all = |filler: u8| access.sent.iter().all(|&byte| byte == Some(filler));
        bus.two_step_read && bus.kind != BusKind::I2c && (is_all(0x00) || is_all(0xFF))
    }

    /// The chip took the bytes before the refused one. What it made of the rest is unknown.
    fn take_refused_write(&mut self, access: &Access, refused: usize, entry: &mut Entry) {
        add_undecoded_bracket(entry, access);
        let mut transfer = access.for_decoder();
        self.decoder.forget_possible_write(&transfer.sent);
        transfer.sent.truncate(refused);
        transfer.end = End::Interrupted;
        let mut decoded = self.decoder.decode(&transfer);
        decoded.end = End::Complete;
        decoded.events.retain(|it| !matches!(it.event, Event::Violation(_)));
        add_meaning(entry, &self.decoder, decoded);
        entry.remarks.push(format!("no acknowledge of byte {}", refused + 1));
        self.decoder.reset_bus_state();
    }

    /// Forgets what a transfer with unknown bytes may have changed.
    pub(super) fn forget_write(&mut self, access: &Access) {
        let mut sent = access.known_sent();
        // In a chain, an unknown byte can be the address for another chip.
        if self.decoder.chips.len() > 1 || !self.decoder.has_header(&sent) {
            self.forget_everything();
            return;
        }
        sent.resize(access.sent.len(), 0);
        self.decoder.forget_possible_write(&sent);
        self.decoder.reset_bus_state();
        self.may_owe_an_answer = true;
    }
}

/// On a serial bus only the meaning would tell which bytes of MISO are an answer.
pub(super) fn add_undecoded_bracket(entry: &mut Entry, access: &Access) {
    let answer = if access.i2c.is_some() { &access.received[..] } else { &[] };
    entry.add_bracket(&access.sent, answer);
}
