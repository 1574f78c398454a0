//! Reads, writes and commands, with the page changes and the cuts that the driver makes.

use std::ops::Range;

use num_bigint::BigUint;

use super::framing::{self, Chain, Direction, Location};
use super::transfer::{Byte, Event, Traffic, Transfer};
use crate::model::{Addressing, Bus, Command, Register};
use crate::plan::Plan;

/// One bus of a chip, as its driver uses it. Each call adds to the traffic.
///
/// Like a new `Device`, it starts with the page unknown and selects a page only when it changes.
#[derive(Clone)]
pub struct Wire<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) bus: &'a Bus,
    chain: Chain,
    pub(super) selected_page: Option<u8>,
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
        let traffic = Traffic::default();
        Self { plan, bus, chain: Chain::SINGLE_CHIP, selected_page: None, traffic }
    }

    /// The same for a daisy chain, in which every chip gets and gives the same data.
    pub fn with_chain(self, chain: Chain) -> Self {
        Self { chain, ..self }
    }

    /// The traffic since the last call. The selected page stays as it is.
    pub fn take(&mut self) -> Traffic {
        std::mem::take(&mut self.traffic)
    }

    /// Writes `data`, which is the bytes of the elements in wire order.
    pub fn write(&mut self, elements: &Elements<'_>, data: &[Byte]) -> &mut Self {
        self.access(Direction::Write, elements, data)
    }

    /// Reads the elements, and gets `data`.
    pub fn read(&mut self, elements: &Elements<'_>, data: &[Byte]) -> &mut Self {
        self.access(Direction::Read, elements, data)
    }

    /// A `modify` that changes nothing, of an element that holds `value`.
    pub fn modify(&mut self, element: &Elements<'_>, value: &BigUint) -> &mut Self {
        let register = element.register;
        if register.modifies_by_reading() {
            self.read(element, &element.holding(value));
        }
        let action_bits = value & register.action_mask();
        self.write(element, &element.holding(&(value ^ action_bits)))
    }

    /// Sends a command, and waits for as long as it needs.
    pub fn command(&mut self, command: &Command) -> &mut Self {
        let page = self.plan.chip.page_number(command.page);
        if command.resets {
            // The chip may have lost power since the page was selected.
            self.selected_page = None;
        }
        self.select_page(page);
        let location = Location { page, address: command.address };
        let data = Byte::known(command.value.as_slice());
        self.push(framing::write(self.bus, self.chain, location, &data));
        if command.resets {
            self.selected_page = None;
        }
        self.wait(command.wait_us)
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
            && self.bus.paging.is_some()
            && page != self.selected_page
        {
            for transfer in framing::page_selection(self.bus, number) {
                self.push(transfer);
            }
            self.selected_page = page;
        }
        self
    }

    /// Reads or writes `data` at consecutive addresses, in as few transfers as the plan allows.
    ///
    /// A cut falls between elements of `element_bytes` each, unless not even one of them fits.
    pub fn burst(
        &mut self,
        direction: Direction,
        mut location: Location,
        element_bytes: usize,
        data: &[Byte],
    ) -> &mut Self {
        let bytes_per_address = match self.plan.chip.addressing {
            Addressing::Byte => 1,
            Addressing::Register => element_bytes,
        };
        let room = self.plan.max_data_bytes(self.bus) as usize;
        let bytes_per_transfer = if !self.auto_increments(direction) {
            bytes_per_address
        } else if room < element_bytes {
            room
        } else {
            room - room % element_bytes
        };

        self.select_page(location.page);
        for piece in data.chunks(bytes_per_transfer) {
            let transfers = match direction {
                Direction::Write => vec![framing::write(self.bus, self.chain, location, piece)],
                Direction::Read => framing::read(self.bus, self.chain, location, piece),
            };
            for transfer in transfers {
                self.push(transfer);
            }
            // It wraps only after the last piece of a burst that ends at the highest address.
            let addresses = piece.len() / bytes_per_address;
            location.address = location.address.wrapping_add(addresses as u16);
        }
        self
    }

    /// A [`read`](Self::read) or a [`write`](Self::write).
    pub fn access(
        &mut self,
        direction: Direction,
        elements: &Elements,
        data: &[Byte],
    ) -> &mut Self {
        let chip = self.plan.chip;
        let register = elements.register;
        let element_bytes = register.size as usize;
        assert_eq!(data.len(), elements.range.len() * element_bytes, "the data fits the elements");

        let mut rest = data;
        let mut run_start = 0;
        for run in &register.runs {
            let run_end = run_start + run.count as usize;
            let wanted = elements.range.start.max(run_start)..elements.range.end.min(run_end);
            let is_packed = run.stride == chip.addresses_per_element(register);
            let elements_per_burst = if is_packed { wanted.len().max(1) } else { 1 };
            let first_address = match direction {
                Direction::Write => run.address,
                Direction::Read => register.read_address.unwrap_or(run.address),
            };
            for index in wanted.step_by(elements_per_burst) {
                let location = Location {
                    page: chip.page_number(run.page).map(|number| number + elements.page_copy),
                    address: first_address + ((index - run_start) * run.stride as usize) as u16,
                };
                let (piece, after) = rest.split_at(elements_per_burst * element_bytes);
                self.burst(direction, location, element_bytes, piece);
                rest = after;
            }
            run_start = run_end;
        }
        self
    }

    fn auto_increments(&self, direction: Direction) -> bool {
        match direction {
            Direction::Write => self.plan.chip.burst_writes,
            Direction::Read => self.plan.chip.burst_reads,
        }
    }

    fn push(&mut self, transfer: Transfer) {
        self.traffic.events.push(Event::Transfer(transfer));
    }
}
