//! Hands a write to what it is for: registers, a buffer, a command or a page control.

use super::super::event::Event;
use super::super::framing::header::Header;
use super::super::map::{Direction, Location, Target};
use super::super::table::BusKind;
use super::super::violation::{Violation, ViolationKind};
use super::ChipState;
use super::burst::Burst;
use super::cursor::Cursor;

/// One write to one chip.
#[derive(Clone, Copy)]
pub struct Write<'a> {
    pub header: Header,
    /// Without checksums.
    pub data: &'a [u8],
    /// The transfer was cut, so too little data is not the program's fault.
    pub may_be_short: bool,
}

pub struct Outcome {
    pub events: Vec<Event>,
    /// Where a read that names no address would start now, if that is known.
    pub pointer: Option<Cursor>,
}

impl Outcome {
    fn of(event: impl Into<Event>) -> Self {
        Self { events: vec![event.into()], pointer: None }
    }
}

impl ChipState {
    pub fn write(&mut self, write: Write<'_>) -> Outcome {
        let location = write.header.location;
        let given = write.data.len();
        let Some(wanted) = self.write_len(location) else {
            let refusal = self.refusal(location, Direction::Write);
            self.forget_targets(location, given);
            return Outcome::of(refusal);
        };
        let is_command = !self.map.addresses.commands_at(location).is_empty();
        let is_control = is_command || self.is_page_control(location);
        let is_buffer = matches!(self.target(location, Direction::Write), Some(Target::Buffer(_)));
        let is_short = given < wanted && (given == 0 || is_control);
        if is_short && (write.may_be_short || is_buffer) {
            return Outcome { events: Vec::new(), pointer: None };
        }
        if is_short && given == 0 {
            let message = format!("a write to {:#04X} has no data", location.address);
            return Outcome::of(Violation::framing(message));
        }
        if is_control && given != wanted {
            self.forget_targets(location, given);
            let address = location.address;
            let message = format!("{address:#04X} takes {wanted} bytes of data, not {given}");
            return Outcome::of(Violation::framing(message));
        }
        if self.bus.is_addressless() && !self.takes_payload(write, wanted) {
            self.forget_targets(location, wanted);
            let message = format!("a transfer has {wanted} bytes, not {given}");
            return Outcome::of(Violation::framing(message));
        }

        if self.is_page_control(location) {
            Outcome::of(self.write_page_control(location.address as u16, write.data[0]))
        } else if is_command {
            self.write_command(location, write.data)
        } else {
            let mut burst = Burst::new(self, write.header, write.data, write.may_be_short);
            let pointer = burst.carry_out();
            Outcome { events: burst.into_events(), pointer }
        }
    }

    /// On I2C, a chip with no addresses takes one payload after another.
    fn takes_payload(&self, write: Write<'_>, size: usize) -> bool {
        let given = write.data.len();
        let repeats = self.bus.kind == BusKind::I2c && given % size == 0;
        given == size || repeats || write.may_be_short
    }

    fn write_command(&mut self, location: Location, data: &[u8]) -> Outcome {
        let Some(id) = self.command_for(location, data) else {
            self.forget_targets(location, data.len());
            let name = &self.map.table.commands[self.map.addresses.commands_at(location)[0]].name;
            let message = format!("`{name}` does not take {:#04X}", data[0]);
            return Outcome::of(Violation::new(ViolationKind::ForbiddenCode, message));
        };
        let mut outcome = Outcome::of(self.run(id));
        outcome.events.extend(self.take_input(id, data));
        if let Some(output) = &self.map.table.commands[id].output {
            outcome.pointer = Some(Cursor::at_output(location, self.map.element(output)));
        }
        outcome
    }
}
