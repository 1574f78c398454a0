//! Gives each transfer to the follower of its address, and counts those for other chips.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::access::{Access, Times};
use super::choice::{Choice, strap_shift};
use super::entry::Entry;
use super::follower::Follower;
use super::misread_address::may_write_to;
use crate::capture::{Beginning, Byte, CapturedTransfer, Content, Ending, Message, Timing};
use crate::model::{BusKind, ChainFraming, Chip};
use crate::simulation::decoding::decoder::{Decoder, Setup};
use crate::simulation::decoding::framing::chain::Chain;
use crate::simulation::decoding::map::Map;
use crate::simulation::decoding::transfer::{I2cAddress, Listening};
use crate::simulation::{bus_kind, table};

pub struct Router<'a> {
    choice: &'a Choice<'a>,
    map: Arc<Map>,
    /// By address, which is `None` on a bus that has no addresses.
    pub followers: BTreeMap<Option<u8>, Follower>,
    pub other_addresses: BTreeMap<u8, OtherTraffic>,
    /// The capture begins inside an I2C transfer, after its address.
    pub missed_an_address: bool,
    /// The sum of the pauses so far, in a capture that has no times.
    pauses_ns: i64,
}

#[derive(Clone, Copy, Default)]
pub struct OtherTraffic {
    pub transfers: u64,
    pub unacknowledged: u64,
}

impl<'a> Router<'a> {
    pub fn new(chip: &Chip, choice: &'a Choice<'a>) -> Self {
        let mut map = Map::new(table(chip));
        map.is_detailed = true;
        Self {
            choice,
            map: Arc::new(map),
            followers: BTreeMap::new(),
            other_addresses: BTreeMap::new(),
            missed_an_address: false,
            pauses_ns: 0,
        }
    }

    /// One entry for each of the chip's addresses that `transfer` goes to.
    pub fn take(&mut self, transfer: &CapturedTransfer) -> Vec<Entry> {
        let times = self.times(transfer.timing);
        match &transfer.content {
            Content::I2c(messages) => self.take_messages(transfer, messages, times),
            Content::Gap => {
                self.forget_everything();
                Vec::new()
            }
            Content::Serial { mosi, miso } => {
                let access = Access {
                    sent: mosi.clone(),
                    received: miso.clone(),
                    beginning: transfer.beginning,
                    ending: transfer.ending,
                    extra_bits: transfer.extra_bits,
                    times,
                    ..Access::default()
                };
                self.take_whole(transfer, access, mosi, miso)
            }
            Content::Written { sent, received } => {
                let access = self.written_access(sent, received);
                self.take_whole(transfer, Access { times, ..access }, sent, received)
            }
        }
    }

    fn times(&mut self, timing: Timing) -> Times {
        let (start_ns, end_ns) = match timing {
            Timing::Between { start_ns, end_ns } => (Some(start_ns), end_ns),
            Timing::AfterPause { nanoseconds } => {
                self.pauses_ns = self.pauses_ns.saturating_add_unsigned(nanoseconds);
                (Some(self.pauses_ns), self.pauses_ns)
            }
            Timing::Unknown => (None, self.pauses_ns),
        };
        Times { start_ns, end_ns: Some(end_ns), ..Times::default() }
    }

    fn take_messages(
        &mut self,
        transfer: &CapturedTransfer,
        messages: &[Message],
        times: Times,
    ) -> Vec<Entry> {
        self.missed_an_address |= messages.is_empty();
        let mut by_address: BTreeMap<u8, Vec<Access>> = BTreeMap::new();
        let mut order = Vec::new();
        for (index, message) in messages.iter().enumerate() {
            let mut access = Access::of_message(message);
            if index == 0 {
                access.times.start_ns = times.start_ns;
            }
            if index + 1 == messages.len() {
                access.times.end_ns = times.end_ns;
                access.ending = transfer.ending;
                access.extra_bits = transfer.extra_bits;
            }
            if transfer.timing == Timing::Unknown {
                access.times = Times::default();
            }
            if !by_address.contains_key(&message.address) {
                order.push(message.address);
            }
            by_address.entry(message.address).or_default().push(access);
        }

        let mut entries = Vec::new();
        for address in order {
            let accesses = by_address.remove(&address).unwrap_or_default();
            if !self.choice.addresses.contains(&address) {
                self.count(address, accesses.iter().any(Access::is_acknowledged));
                continue;
            }
            let mut entry = Entry::new(accesses[0].times.start_ns, Some(address));
            for message in messages.iter().filter(|message| message.address == address) {
                let bytes = if message.is_read { &mut entry.received } else { &mut entry.sent };
                bytes.extend(&message.bytes);
            }
            self.follower(Some(address)).take(accesses, &mut entry);
            entries.push(entry);
        }
        // An unknown bit and a clock too many can be a restart, and so a message for any chip.
        if transfer.extra_bits > 0 && messages.last().is_some_and(|it| it.bytes.contains(&None)) {
            self.forget_everything();
        }
        for (address, follower) in &mut self.followers {
            if let (Some(address), Some(last)) = (*address, messages.last())
                && may_write_to(address, last, transfer.extra_bits)
            {
                follower.forget_everything();
            }
        }
        entries
    }

    /// The notation has no I2C address, and on a serial bus it leaves out the idle line.
    fn written_access(&self, sent: &[Byte], received: &[Byte]) -> Access {
        let mut access = Access { sent: sent.to_vec(), ..Access::default() };
        if self.choice.bus.kind == BusKind::I2c {
            access.i2c = Some(I2cAddress { address: self.choice.addresses[0], acknowledged: true });
        } else if received.is_empty() {
            access.listening = Listening::Never;
        } else {
            access.listening = Listening::From(sent.len());
            access.sent.resize(sent.len() + received.len(), Some(0));
            access.received.resize(sent.len(), None);
        }
        access.received.extend(received);
        access
    }

    /// Takes a transfer that is one access. The report shows it as `sent` and `received`.
    fn take_whole(
        &mut self,
        transfer: &CapturedTransfer,
        access: Access,
        sent: &[Byte],
        received: &[Byte],
    ) -> Vec<Entry> {
        let address = match access.i2c {
            Some(i2c) => Some(i2c.address),
            None => self.strapped_address(transfer, &access),
        };
        if let Some(other) = address.filter(|it| !self.choice.addresses.contains(it)) {
            self.count(other, true);
            return Vec::new();
        }
        let has_time = matches!(transfer.timing, Timing::Between { .. });
        let mut entry = Entry::new(access.times.start_ns.filter(|_| has_time), address);
        entry.sent = sent.to_vec();
        entry.received = received.to_vec();
        let is_written_i2c = access.i2c.is_some();
        let follower = self.follower(address);
        if is_written_i2c {
            // Text shows no acknowledge, by which a chip could prove that its wait was over.
            follower.decoder.bus.nacks_while_busy = false;
        }
        follower.take(vec![access], &mut entry);
        vec![entry]
    }

    /// The number on the address pins that a serial transfer is for, if the chip has such pins.
    ///
    /// Chips at other addresses forget what the transfer may have done to them too.
    fn strapped_address(&mut self, transfer: &CapturedTransfer, access: &Access) -> Option<u8> {
        let lowest = *self.choice.addresses.first()?;
        let is_readable = transfer.beginning == Beginning::Seen && transfer.ending != Ending::Lost;
        let sent = access.known_sent();
        let Some(first) = sent.first().filter(|_| is_readable) else {
            if !access.sent.is_empty() {
                self.forget_everything();
            }
            return Some(lowest);
        };
        let mask = self.follower(Some(lowest)).decoder.bus.strap_mask;
        let address = (first & mask) >> strap_shift(self.choice.bus);
        for (&own, follower) in &mut self.followers {
            let decoder = &mut follower.decoder;
            let condition = decoder.bus.straps_when.as_ref();
            let may_ignore_pins =
                condition.is_some_and(|it| decoder.chips[0].holds(it) != Some(true));
            if address == 0 && own != Some(0) && may_ignore_pins {
                let sent: Vec<u8> = access.sent.iter().map(|byte| byte.unwrap_or(0)).collect();
                decoder.forget_possible_write(&sent);
            }
        }
        Some(address)
    }

    fn forget_everything(&mut self) {
        self.followers.values_mut().for_each(Follower::forget_everything);
    }

    fn count(&mut self, address: u8, acknowledged: bool) {
        let traffic = self.other_addresses.entry(address).or_default();
        traffic.transfers += 1;
        traffic.unacknowledged += u64::from(!acknowledged);
    }

    fn follower(&mut self, address: Option<u8>) -> &mut Follower {
        let bus = self.choice.bus;
        let chips = self.choice.chain;
        self.followers.entry(address).or_insert_with(|| {
            let number = address.unwrap_or(0);
            let is_i2c = bus.kind == BusKind::I2c;
            let setup = Setup {
                bus: bus_kind(bus.kind),
                i2c_address: number,
                straps: if is_i2c { 0 } else { number << strap_shift(bus) },
                chain: Chain {
                    chips,
                    one_header: bus.chain_framing == Some(ChainFraming::OneCommand),
                },
                is_simulated: false,
            };
            let decoder =
                Decoder::new(Arc::clone(&self.map), setup).expect("the chip has this bus");
            Follower::new(decoder, chips > 1 && bus.chain_framing.is_none())
        })
    }
}
