//! Reads and writes of registers, groups and buffers, with all that the driver does around them.

use num_bigint::BigUint;

use super::framing::{Direction, Location, Target};
use super::state::{Elements, Wire};
use super::transfer::Byte;
use crate::model::{Buffer, Group, Header, Register};
use crate::plan::uses_wide_register;

impl Wire<'_> {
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
        self.write(element, &element.holding(&register.at_rest(value)))
    }

    /// A [`read`](Self::read) or a [`write`](Self::write).
    pub fn access(
        &mut self,
        direction: Direction,
        elements: &Elements,
        data: &[Byte],
    ) -> &mut Self {
        let register = elements.register;
        for burst in self.bursts(direction, elements, data) {
            if self.needs_auto_increment(direction, &burst)
                || uses_wide_register(self.plan.chip, register)
            {
                self.turn_on_auto_increment();
            }
            self.learn_mode(register);
            match direction {
                Direction::Read => self.send_burst(direction, &burst),
                Direction::Write => self.write_by_rules(register, &burst),
            }
        }
        self.note(register, data);
        self
    }

    /// Reads or writes a group. `data` is the bytes of its registers, end to end.
    pub fn group(&mut self, direction: Direction, group: &Group, data: &[Byte]) -> &mut Self {
        let chip = self.plan.chip;
        let members: Vec<_> = group.registers.iter().map(|&id| &chip.registers[id]).collect();
        let location = Location { page: chip.page_number(group.page), address: group.address };
        self.several_registers(direction, &members, location, data);
        self
    }

    /// One transfer over `registers`, which are at consecutive addresses from `location` on.
    pub(super) fn several_registers(
        &mut self,
        direction: Direction,
        registers: &[&Register],
        location: Location,
        data: &[Byte],
    ) {
        let chip = self.plan.chip;
        let addresses = registers.iter().map(|it| it.count() * chip.addresses_per_element(it));
        let is_burst = addresses.sum::<u32>() > 1;
        if is_burst || registers.iter().any(|register| uses_wide_register(chip, register)) {
            self.turn_on_auto_increment();
        }
        for register in registers {
            self.learn_mode(register);
        }
        self.transfer(direction, Target { header: Header::Address, location, is_burst }, data);
        let mut rest = data;
        for register in registers {
            let (own, after) = rest.split_at((register.count() * register.size) as usize);
            self.note(register, own);
            rest = after;
        }
    }

    /// Reads or writes `data` in the buffer at `index`, which is 0 unless it has a `count`.
    pub fn buffer(
        &mut self,
        direction: Direction,
        buffer: &Buffer,
        index: u16,
        data: &[Byte],
    ) -> &mut Self {
        let first_address = match direction {
            Direction::Write => buffer.address,
            Direction::Read => buffer.read_address.unwrap_or(buffer.address),
        };
        let page = self.plan.chip.page_number(buffer.page);
        let location = Location { page, address: first_address + index };
        if !data.is_empty() {
            self.transfer(direction, Target::single(buffer.header, location), data);
        }
        self
    }
}
