//! Where the driver cuts an access into transfers. Nothing here obeys write rules or modes.

use super::framing::{Direction, Location, Target};
use super::state::{Elements, Wire};
use super::transfer::Byte;
use crate::model::{Addressing, BusKind, Header};
use crate::plan::{array_runs, dummy_room, header_bytes};

/// Data at consecutive addresses, or all the data of an opcode.
pub(super) struct Burst {
    pub header: Header,
    pub location: Location,
    pub element_bytes: usize,
    pub data: Vec<Byte>,
}

/// What one transfer of a burst carries.
pub(super) struct Piece {
    pub target: Target,
    pub data: Vec<Byte>,
}

impl Wire<'_> {
    /// Reads or writes `data` at consecutive addresses, in as few transfers as the plan allows.
    ///
    /// A cut falls between elements of `element_bytes` each, unless not even one of them fits.
    pub fn burst(
        &mut self,
        direction: Direction,
        location: Location,
        element_bytes: usize,
        data: &[Byte],
    ) -> &mut Self {
        let header = if self.plan.chip.is_addressless() { Header::None } else { Header::Address };
        self.send_burst(direction, &Burst { header, location, element_bytes, data: data.to_vec() });
        self
    }

    /// The transfers that carry `data` to the elements, with nothing before or after them.
    pub fn write_raw(&mut self, elements: &Elements<'_>, data: &[Byte]) -> &mut Self {
        for burst in self.bursts(Direction::Write, elements, data) {
            self.send_burst(Direction::Write, &burst);
        }
        self
    }

    pub(super) fn send_burst(&mut self, direction: Direction, burst: &Burst) {
        for piece in self.pieces(direction, burst, None) {
            self.transfer(direction, piece.target, &piece.data);
        }
    }

    /// The most data bytes in one transfer.
    pub(super) fn room(&self, direction: Direction) -> usize {
        let dummy_room = if direction == Direction::Read { dummy_room(self.bus) } else { 0 };
        (self.plan.max_data_bytes(self.bus) - dummy_room) as usize
    }

    fn bytes_per_address(&self, burst: &Burst) -> usize {
        match self.plan.chip.addressing {
            Addressing::Byte => 1,
            Addressing::Register => burst.element_bytes,
        }
    }

    /// Whether the chip would have to step to the next address, if `burst` were one transfer.
    pub(super) fn needs_auto_increment(&self, direction: Direction, burst: &Burst) -> bool {
        burst.header == Header::Address
            && self.auto_increments(direction)
            && burst.data.len() > self.bytes_per_address(burst)
    }

    /// Cuts a burst to fit the bus, and at each address that is a multiple of `row`.
    pub(super) fn pieces(
        &self,
        direction: Direction,
        burst: &Burst,
        row: Option<u32>,
    ) -> Vec<Piece> {
        let mut target = Target::single(burst.header, burst.location);
        if burst.header != Header::Address || burst.data.is_empty() {
            return vec![Piece { target, data: burst.data.clone() }];
        }
        let bytes_per_address = self.bytes_per_address(burst);
        let room = self.room(direction);
        let bytes_per_transfer = if !self.auto_increments(direction) {
            bytes_per_address
        } else if room < burst.element_bytes {
            room
        } else {
            room - room % burst.element_bytes
        };

        let mut pieces = Vec::new();
        let mut rest = burst.data.as_slice();
        while !rest.is_empty() {
            let mut len = rest.len().min(bytes_per_transfer);
            if let Some(row) = row {
                let addresses_left = row - u32::from(target.location.address) % row;
                len = len.min(addresses_left as usize * bytes_per_address);
            }
            let (data, after) = rest.split_at(len);
            let addresses = len / bytes_per_address;
            target.is_burst = addresses > 1;
            pieces.push(Piece { target, data: data.to_vec() });
            // It wraps only after the last piece of a burst that ends at the highest address.
            target.location.address = target.location.address.wrapping_add(addresses as u16);
            rest = after;
        }
        pieces
    }

    /// The bursts of an access to `elements`. `data` is their bytes in wire order.
    pub(super) fn bursts(
        &self,
        direction: Direction,
        elements: &Elements<'_>,
        data: &[Byte],
    ) -> Vec<Burst> {
        let chip = self.plan.chip;
        let register = elements.register;
        let element_bytes = register.size as usize;
        assert_eq!(data.len(), elements.range.len() * element_bytes, "the data fits the elements");

        let mut bursts: Vec<Burst> = Vec::new();
        let mut rest = data;
        let mut run_start = 0;
        let mut holes_before = 0;
        for entry in array_runs(chip, register) {
            let run = entry.run;
            let run_end = run_start + run.count as usize;
            let wanted = elements.range.start.max(run_start)..elements.range.end.min(run_end);
            let is_packed = run.stride == chip.addresses_per_element(register);
            let elements_per_burst = if is_packed { wanted.len().max(1) } else { 1 };
            let first_address = match direction {
                Direction::Write => run.address,
                Direction::Read => register.read_address.unwrap_or(run.address),
            };
            for index in wanted.step_by(elements_per_burst) {
                let (data, after) = rest.split_at(elements_per_burst * element_bytes);
                rest = after;
                let hole_bytes = holes_before * element_bytes;
                if let Some(last) = bursts.last_mut()
                    && direction == Direction::Write
                    && (1..=self.write_overhead()).contains(&hole_bytes)
                {
                    last.data.extend(Byte::known(&vec![0; hole_bytes]));
                    last.data.extend(data);
                    continue;
                }
                let location = Location {
                    page: chip.page_number(run.page).map(|number| number + elements.page_copy),
                    address: first_address + ((index - run_start) * run.stride as usize) as u16,
                };
                let header = register.header;
                bursts.push(Burst { header, location, element_bytes, data: data.to_vec() });
            }
            run_start = run_end;
            holes_before = entry.holes_after as usize;
        }
        bursts
    }

    /// The bytes that a write costs besides its data. On I2C that includes the chip's address.
    fn write_overhead(&self) -> usize {
        header_bytes(self.bus) as usize + usize::from(self.bus.kind == BusKind::I2c)
    }

    fn auto_increments(&self, direction: Direction) -> bool {
        match direction {
            Direction::Write => self.plan.chip.burst_writes,
            Direction::Read => self.plan.chip.burst_reads,
        }
    }
}
