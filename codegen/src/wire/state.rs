//! What the driver knows between transfers, and the single transfers that all else is made of.

use std::collections::BTreeMap;
use std::ops::Range;

use num_bigint::BigUint;

use super::framing::{Chain, Direction, Framer, Location, Target};
use super::transfer::{Byte, Event, Part, Purpose, Role, Traffic, Transfer};
use crate::model::{Bus, Header, Register, RegisterId};
use crate::plan::Plan;

/// One bus of a chip, as its driver uses it. Each call adds to the traffic.
///
/// Like a new `Device`, it starts with the page, the mode and auto-increment unknown. The chip
/// behind it has its power-on values, and its straps give the first of [`Bus::addresses`].
#[derive(Clone)]
pub struct Wire<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) bus: &'a Bus,
    framer: Framer<'a>,
    pub(super) selected_page: Option<u8>,
    pub(super) knows_mode: bool,
    pub(super) knows_auto_increment_is_on: bool,
    /// The shadowed registers that no longer have their power-on values.
    pub(super) held: BTreeMap<RegisterId, BigUint>,
    /// Why the transfers that are being added are made.
    pub(super) purpose: Purpose,
    traffic: Traffic,
}

/// Some elements of a register or an array.
#[derive(Clone)]
pub struct Elements<'a> {
    pub register: &'a Register,
    /// Which copy of a repeated page; 0 on any other page.
    pub page_copy: u8,
    pub range: Range<usize>,
}

impl<'a> Elements<'a> {
    /// The element at `index`, which is 0 for a single register.
    pub fn one(register: &'a Register, index: usize) -> Self {
        Self { register, page_copy: 0, range: index..index + 1 }
    }

    pub fn all(register: &'a Register) -> Self {
        Self { register, page_copy: 0, range: 0..register.count() as usize }
    }

    /// The data of an access in which each element is `value`.
    pub fn holding(&self, value: &BigUint) -> Vec<Byte> {
        Byte::known(&self.register.wire_bytes(value)).repeat(self.range.len())
    }

    /// The data of an access whose values are not known.
    pub fn unknown(&self) -> Vec<Byte> {
        Byte::unknown(self.range.len() * self.register.size as usize)
    }
}

impl<'a> Wire<'a> {
    pub fn new(plan: &'a Plan<'a>, bus: &'a Bus) -> Self {
        let mut straps = bus.base_address;
        for strap in &bus.straps {
            straps |= (plan.chip.enums[strap.values].values[0].codes[0] << strap.lsb) as u8;
        }
        Self {
            plan,
            bus,
            framer: Framer { bus, chain: Chain::SINGLE_CHIP, straps },
            selected_page: None,
            knows_mode: false,
            knows_auto_increment_is_on: false,
            held: BTreeMap::new(),
            purpose: Purpose::Access,
            traffic: Traffic::default(),
        }
    }

    /// The same for a daisy chain, in which every chip gets and gives the same data.
    pub fn with_chain(mut self, chain: Chain) -> Self {
        self.framer.chain = chain;
        self
    }

    /// The same for a chip whose straps give `address`, which is one of [`Bus::addresses`].
    pub fn with_straps(mut self, address: u8) -> Self {
        self.framer.straps = address;
        self
    }

    /// Takes it that a shadowed register holds `value`, without the driver having seen that.
    pub fn assume(&mut self, register: RegisterId, value: BigUint) -> &mut Self {
        self.held.insert(register, value);
        self
    }

    /// The traffic since the last call. What the driver knows stays as it is.
    pub fn take(&mut self) -> Traffic {
        std::mem::take(&mut self.traffic)
    }

    pub fn wait(&mut self, microseconds: u32) -> &mut Self {
        if microseconds > 0 {
            self.traffic.events.push(Event::WaitUs(microseconds));
        }
        self
    }

    /// Selects a page, unless it is selected already. An address in no page needs none.
    pub fn select_page(&mut self, page: Option<u8>) -> &mut Self {
        if let Some(number) = page
            && let Some(paging) = &self.bus.paging
            && page != self.selected_page
        {
            if let Some(unlock) = paging.unlock {
                self.write_page_control(unlock.register, unlock.value);
            }
            self.write_page_control(paging.register, number);
            self.selected_page = page;
        }
        self
    }

    fn write_page_control(&mut self, address: u16, value: u8) {
        let target = Target::single(Header::Address, Location { page: None, address });
        let parts = self.framer.write(target, &[Byte::Known(value)]);
        self.push(Purpose::PageSelection, parts);
    }

    /// One write or read that is not cut, on its page.
    pub(super) fn transfer(&mut self, direction: Direction, target: Target, data: &[Byte]) {
        match direction {
            Direction::Read => self.ask(target, &[], data),
            Direction::Write => {
                self.select_page(target.location.page);
                self.push(self.purpose, self.framer.write(target, data));
            }
        }
    }

    /// One read that sends `input` after its header.
    pub(super) fn ask(&mut self, target: Target, input: &[Byte], data: &[Byte]) {
        self.select_page(target.location.page);
        for parts in self.framer.read(target, input, data) {
            self.push(self.purpose, parts);
        }
    }

    fn push(&mut self, purpose: Purpose, mut parts: Vec<Part>) {
        if self.bus.status.is_some() {
            parts.insert(0, Part { role: Role::Status, bytes: Byte::unknown(1) });
        }
        self.traffic.events.push(Event::Transfer(Transfer { purpose, parts }));
    }
}
