//! Reads and writes of any length, cut into as many transfers as the chip and the limit ask for.

use std::ops::Range;

use num_bigint::BigUint;

use super::driver::Driver;
use super::framing::{Location, PerChip, Target};
use super::port::{Outcome, Port};
use super::transfer::Byte;
use crate::model::{Addressing, Header, Register};
use crate::plan::{Direction, array_runs};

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

/// Data at consecutive addresses, or all the data of an opcode.
#[derive(Clone)]
pub(super) struct Burst {
    pub header: Header,
    pub location: Location,
    /// A cut falls between elements of this size, unless not even one of them fits.
    pub element_bytes: usize,
    /// In a read, only their length counts.
    pub data: PerChip,
    /// Where the data are in the shadow, if they are.
    pub shadow_offset: Option<u32>,
}

impl Burst {
    fn len(&self) -> usize {
        self.data[0].len()
    }
}

impl<P: Port> Driver<'_, P> {
    /// Data for consecutive addresses of a matrix, each of which holds `unit_bytes`.
    pub(super) fn units(&self, location: Location, unit_bytes: usize, data: PerChip) -> Burst {
        let chip = self.plan.chip;
        let header = if chip.is_addressless() { Header::None } else { Header::Address };
        let element_bytes = if chip.addressing == Addressing::Byte { 1 } else { unit_bytes };
        Burst { header, location, element_bytes, data, shadow_offset: None }
    }

    pub(super) fn write_burst(&mut self, burst: &Burst) -> Outcome<P> {
        self.state.doubt(burst.shadow_offset, &burst.data);
        for piece in self.pieces(Direction::Write, burst, None) {
            self.send(self.target(&piece), &piece.data)?;
        }
        self.state.learn(burst.shadow_offset, &burst.data);
        Ok(())
    }

    pub(super) fn read_burst(&mut self, burst: &Burst) -> Outcome<P, PerChip> {
        let mut data = self.for_each_chip(&[]);
        for piece in self.pieces(Direction::Read, burst, None) {
            append(&mut data, self.ask(self.target(&piece), &[], piece.len())?);
        }
        self.state.learn(burst.shadow_offset, &data);
        Ok(data)
    }

    fn target(&self, piece: &Burst) -> Target {
        Target {
            header: piece.header,
            location: piece.location,
            is_burst: self.covers_addresses(piece),
        }
    }

    fn bytes_per_address(&self, element_bytes: usize) -> usize {
        match self.plan.chip.addressing {
            Addressing::Byte => 1,
            Addressing::Register => element_bytes,
        }
    }

    fn covers_addresses(&self, burst: &Burst) -> bool {
        burst.header == Header::Address && burst.len() > self.bytes_per_address(burst.element_bytes)
    }

    fn steps_addresses(&self, direction: Direction) -> bool {
        match direction {
            Direction::Write => self.plan.chip.burst_writes,
            Direction::Read => self.plan.chip.burst_reads,
        }
    }

    /// Whether the chip would have to step to the next address, if `burst` were one transfer.
    pub(super) fn needs_bursts(&self, direction: Direction, burst: &Burst) -> bool {
        self.steps_addresses(direction) && self.covers_addresses(burst)
    }

    /// The most data bytes in one transfer to an address.
    pub(super) fn room(&self, direction: Direction, element_bytes: usize) -> usize {
        let reserved = if direction == Direction::Read { self.bus.sizes.skipped_room } else { 0 };
        let room = self.data_limit - reserved as usize;
        if !self.steps_addresses(direction) {
            self.bytes_per_address(element_bytes)
        } else if room < element_bytes {
            room
        } else {
            room - room % element_bytes
        }
    }

    /// Cuts a burst to fit the bus, and at each address that is a multiple of `row`.
    pub(super) fn pieces(
        &self,
        direction: Direction,
        burst: &Burst,
        row: Option<u32>,
    ) -> Vec<Burst> {
        if burst.header != Header::Address || burst.len() == 0 {
            return vec![burst.clone()];
        }
        let bytes_per_address = self.bytes_per_address(burst.element_bytes);
        let mut pieces = Vec::new();
        let mut done = 0;
        while done < burst.len() {
            let address = burst.location.address + (done / bytes_per_address) as u16;
            let mut len = (burst.len() - done).min(self.room(direction, burst.element_bytes));
            if let Some(row) = row {
                len = len.min((row - u32::from(address) % row) as usize * bytes_per_address);
            }
            pieces.push(Burst {
                location: Location { address, ..burst.location },
                data: burst.data.iter().map(|bytes| bytes[done..done + len].to_vec()).collect(),
                shadow_offset: burst.shadow_offset.map(|offset| offset + done as u32),
                ..*burst
            });
            done += len;
        }
        pieces
    }

    /// The bursts of an access to `elements`. `data` is their bytes in wire order.
    pub(super) fn bursts(
        &self,
        direction: Direction,
        elements: &Elements<'_>,
        data: &PerChip,
    ) -> Vec<Burst> {
        let chip = self.plan.chip;
        let register = elements.register;
        let element_bytes = register.size as usize;
        assert_eq!(
            data[0].len(),
            elements.range.len() * element_bytes,
            "the data fit the elements"
        );

        let mut bursts: Vec<Burst> = Vec::new();
        let mut run_start = 0;
        let mut hole_bytes = 0;
        for entry in array_runs(chip, register) {
            let run = entry.run;
            let run_end = run_start + run.count as usize;
            let wanted = elements.range.start.max(run_start)..elements.range.end.min(run_end);
            let is_packed = run.stride == chip.addresses_per_element(register);
            let per_burst = if is_packed { wanted.len().max(1) } else { 1 };
            for index in wanted.step_by(per_burst) {
                let start = (index - elements.range.start) * element_bytes;
                let data = data
                    .iter()
                    .map(|bytes| bytes[start..][..per_burst * element_bytes].to_vec())
                    .collect();
                // Zeros for the holes are worth it if they cost no more than another transfer.
                let joins = direction == Direction::Write
                    && (1..=self.bus.overhead() as usize).contains(&hole_bytes);
                if let Some(last) = bursts.last_mut().filter(|_| joins) {
                    append(&mut last.data, self.for_each_chip(&Byte::known(&vec![0; hole_bytes])));
                    append(&mut last.data, data);
                    continue;
                }
                let first = register
                    .read_address
                    .filter(|_| direction == Direction::Read)
                    .unwrap_or(run.address);
                let location = Location {
                    page: chip.page_number(run.page).map(|number| number + elements.page_copy),
                    address: first + ((index - run_start) * run.stride as usize) as u16,
                };
                let shadow_offset = self.plan.shadow.offsets[chip.id_of(register)];
                bursts.push(Burst {
                    header: register.header,
                    location,
                    element_bytes,
                    data,
                    shadow_offset,
                });
            }
            run_start = run_end;
            hole_bytes = entry.holes_after as usize * element_bytes;
        }
        bursts
    }
}

pub(super) fn append(data: &mut PerChip, more: PerChip) {
    data.iter_mut().zip(more).for_each(|(bytes, more)| bytes.extend(more));
}
