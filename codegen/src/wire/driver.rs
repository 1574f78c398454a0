//! The driver, its single transfers, and what has to come before them: a page, a wait that is owed,
//! or the end of an interrupted transfer.
//!
//! Before a transfer it records the worst that could come of it, and only success takes that back.

use std::collections::{BTreeMap, VecDeque};

use num_bigint::BigUint;

use super::framing::{Chain, Location, PerChip, Target, Wiring};
use super::picture::Picture;
use super::port::{Error, Outcome, Port};
use super::state::State;
use super::transfer::{Byte, Part, Purpose, Role, Transfer};
use crate::model::{Bus, BusKind, Header, RegisterId};
use crate::plan::{BusPlan, Direction, Plan};

/// A chip's driver on one bus, run from its plan. It makes the transfers of the generated one.
///
/// The straps give the first of [`Bus::addresses`], unless others are given.
#[derive(Clone)]
pub struct Driver<'a, P> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) bus: &'a BusPlan,
    pub port: P,
    pub(super) wiring: Wiring,
    pub(super) state: State<'a>,
    /// What a matrix keeps in RAM.
    pub(super) picture: Option<Picture<'a>>,
    pub(super) transfer_limit: Option<usize>,
    /// The most data bytes for one chip in one transfer.
    pub(super) data_limit: usize,
    /// Why the next transfers are made.
    pub(super) purpose: Purpose,
    pub(super) guesses: Guesses,
    /// A write that would break a rule is refused.
    pub(super) checks_rules: bool,
}

/// What the driver hands a port as the answer. It stands if the port has no chip.
#[derive(Clone, Default)]
pub(super) struct Guesses {
    /// The data of the next reads.
    pub answers: VecDeque<Byte>,
    /// What some registers were last seen to hold. The others have their power-on values.
    pub held: BTreeMap<RegisterId, BigUint>,
}

/// What will be true of the chip if the transfer that has begun succeeds.
struct OnSuccess {
    page: Option<u8>,
    is_stale: bool,
}

impl<'a, P: Port> Driver<'a, P> {
    pub fn new(plan: &'a Plan<'a>, bus: &Bus, port: P) -> Self {
        let mut straps = bus.base_address;
        for strap in &bus.straps {
            straps |= (plan.chip.enums[strap.values].values[0].codes[0] << strap.lsb) as u8;
        }
        let bus = plan.bus(bus.kind);
        Self {
            plan,
            bus,
            port,
            wiring: Wiring { kind: bus.kind, chain: Chain::SINGLE_CHIP, straps },
            state: State::new(plan, 1),
            picture: None,
            transfer_limit: None,
            data_limit: bus.sizes.max_data_bytes as usize,
            purpose: Purpose::Access,
            guesses: Guesses::default(),
            checks_rules: true,
        }
    }

    /// The same for a daisy chain.
    pub fn with_chain(mut self, chain: Chain) -> Self {
        self.wiring.chain = chain;
        self.state.wanted.resize(chain.chips, self.plan.shadow.power_on.clone());
        self
    }

    /// The same for a chip whose straps give `address`, which is one of [`Bus::addresses`].
    pub fn with_straps(mut self, address: u8) -> Self {
        self.wiring.straps = address;
        self
    }

    pub fn with_transfer_limit(mut self, bytes: usize) -> Outcome<P, Self> {
        let (sizes, framing) = (self.bus.sizes, self.bus.framings.addressed());
        let chips = self.wiring.chain.chips;
        let header_bytes = framing.header_bytes() as usize;
        let all_headers = self.wiring.chain.headers() * header_bytes;
        let least =
            (all_headers + chips * sizes.least_data_bytes as usize).max(sizes.least_limit as usize);
        if bytes < least {
            return Err(Error::TransferLimit { least });
        }
        let room = header_bytes + (bytes - all_headers) / chips;
        let fits = |&data: &u32| {
            data.is_multiple_of(framing.word_bytes()) && framing.room(data) as usize <= room
        };
        self.data_limit = (0..=sizes.max_data_bytes).rfind(fits).unwrap_or(0) as usize;
        self.transfer_limit = Some(bytes);
        Ok(self)
    }

    pub(super) fn for_each_chip(&self, data: &[Byte]) -> PerChip {
        vec![data.to_vec(); self.wiring.chain.chips]
    }

    /// One transfer that writes `data`.
    pub(super) fn send(&mut self, target: Target, data: &PerChip) -> Outcome<P> {
        let pattern = &self.bus.framings.of(target.header).write;
        self.send_parts(target, self.wiring.parts(pattern, target, data, &Vec::new())).map(drop)
    }

    /// One read that sends `input`, and gets `len` bytes from each chip.
    pub(super) fn ask(
        &mut self,
        target: Target,
        input: &[Byte],
        len: usize,
    ) -> Outcome<P, PerChip> {
        let guessed = self.guesses.answers.len().min(len);
        let mut guess: Vec<_> = self.guesses.answers.drain(..guessed).collect();
        guess.extend((guessed..len).map(Byte::Unknown));
        let (input, guess) = (self.for_each_chip(input), self.for_each_chip(&guess));
        let patterns = &self.bus.framings.of(target.header).read;
        let wiring = self.wiring;
        let last_pattern = patterns.last().expect("a read has a transfer");

        let answer = match &patterns[..] {
            [request, answer] => {
                let on_success = self.begin(target)?;
                let mut answer = Transfer {
                    purpose: self.purpose,
                    parts: wiring.parts(answer, target, &input, &guess),
                };
                self.state.unread = answer.received().len() / wiring.chain.chips;
                self.carry(self.purpose, wiring.parts(request, target, &input, &guess))?;
                self.port.transfer(&mut answer).map_err(Error::Bus)?;
                self.end(on_success);
                answer
            }
            _ => self.send_parts(target, wiring.parts(last_pattern, target, &input, &guess))?,
        };
        let data: PerChip =
            answer.bytes_of(Role::Answer).chunks(len).rev().map(<[_]>::to_vec).collect();
        let expected =
            Transfer { parts: wiring.parts(last_pattern, target, &input, &data), ..answer };
        if answer.bytes_of(Role::AnswerChecksum) != expected.bytes_of(Role::AnswerChecksum) {
            return Err(Error::Checksum);
        }
        Ok(data)
    }

    /// One transfer of these parts, which it gives back with the chip's answer.
    pub(super) fn send_parts(&mut self, target: Target, parts: Vec<Part>) -> Outcome<P, Transfer> {
        if !parts.is_empty() && parts.iter().all(|part| part.role.is_from_chip()) {
            // If the chip has an answer waiting, this is the read that takes it.
            self.state.unread = 0;
        }
        let on_success = self.begin(target)?;
        let transfer = self.carry(self.purpose, parts)?;
        self.end(on_success);
        Ok(transfer)
    }

    pub(super) fn select_page(&mut self, page: Option<u8>) -> Outcome<P> {
        if page.is_some() && page != self.state.page && !self.bus.page_selection.is_empty() {
            let on_success =
                self.begin(Target::single(Header::Address, Location { page, address: 0 }))?;
            self.end(on_success);
        }
        Ok(())
    }

    fn carry(&mut self, purpose: Purpose, parts: Vec<Part>) -> Outcome<P, Transfer> {
        let mut transfer = Transfer { purpose, parts };
        self.port.transfer(&mut transfer).map_err(Error::Bus)?;
        Ok(transfer)
    }

    pub(super) fn end_open_transfer(&mut self) -> Outcome<P> {
        if self.state.is_transfer_open {
            self.port.end_transfer().map_err(Error::Bus)?;
            self.state.is_transfer_open = false;
        }
        Ok(())
    }

    fn begin(&mut self, target: Target) -> Outcome<P, OnSuccess> {
        let bus = self.bus;
        let mut on_success =
            OnSuccess { page: self.state.page.take(), is_stale: self.state.is_stale };
        self.state.is_stale |= bus.is_shift_register;
        self.end_open_transfer()?;
        self.state.is_transfer_open = bus.kind != BusKind::I2c;
        if self.plan.keeps_delay && std::mem::replace(&mut self.state.owes_wait, true) {
            self.port.wait_us(self.plan.longest_wait_us());
        }
        if bus.drain.bytes > 0 {
            self.drain()?;
            if bus.drain.follows_any_failure || target.header != Header::Address {
                self.expect_answer();
            }
        }
        let page = target.location.page.filter(|_| !bus.page_selection.is_empty());
        if let Some(number) = page.filter(|_| page != on_success.page) {
            for write in &bus.page_selection {
                let target = Target::single(
                    Header::Address,
                    Location { page: None, address: write.address },
                );
                let data = vec![vec![Byte::Known(write.value.unwrap_or(number))]];
                let parts =
                    self.wiring.parts(&bus.framings.addressed().write, target, &data, &Vec::new());
                self.carry(Purpose::PageSelection, parts)?;
            }
            on_success.page = page;
        }
        Ok(on_success)
    }

    fn end(&mut self, on_success: OnSuccess) {
        self.state.page = on_success.page;
        self.state.is_stale = on_success.is_stale;
        self.state.is_transfer_open = false;
        self.state.owes_wait = false;
        self.state.unread = 0;
    }

    fn drain(&mut self) -> Outcome<P> {
        if self.state.unread > 0 {
            let len = self.state.unread.max(self.bus.drain.least_bytes as usize);
            let bytes = Byte::unknown(len * self.wiring.chain.chips);
            self.carry(Purpose::Preparation, vec![Part { role: Role::Dummy, bytes }])?;
            self.state.unread = 0;
        }
        Ok(())
    }

    pub(super) fn expect_answer(&mut self) {
        self.state.unread = self.bus.drain.bytes as usize;
        // The transfer limit cuts only reads of addresses.
        if !self.plan.has_unaddressed_items() {
            self.state.unread = self.state.unread.min(self.data_limit);
        }
    }

    /// Fails if an access that cannot be cut is too long for the transfer limit.
    pub(super) fn require_room(
        &self,
        header: Header,
        access: Direction,
        data_bytes: usize,
    ) -> Outcome<P> {
        let least = self.bus.framings.of(header).access_bytes(access, data_bytes as u32) as usize;
        if self.transfer_limit.is_some_and(|limit| limit < least) {
            return Err(Error::TransferLimit { least });
        }
        Ok(())
    }
}
