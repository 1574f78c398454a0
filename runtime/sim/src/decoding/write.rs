//! What a write does to one chip: to a register, a command or a page control.

use std::sync::Arc;

use super::event::{Event, Unknown};
use super::judge::{self, Written};
use super::map::{Cell, Direction, Location};
use super::names;
use super::state::{ChipState, Page};
use super::table::Command;
use super::value::Byte;
use super::violation::{Violation, ViolationKind};

/// One write to one chip.
#[derive(Clone, Copy)]
pub struct Write<'a> {
    pub location: Location,
    pub data: &'a [u8],
    /// The transfer was cut, so too little data is not the program's fault.
    pub may_be_short: bool,
}

impl ChipState {
    /// The data bytes that one write to `location` takes, if anything there can be written.
    pub fn write_len(&self, location: Location) -> Option<usize> {
        if self.bus.is_page_control(location.address) {
            return Some(1);
        }
        if let Some(&id) = self.map.commands_at(location).first() {
            return Some(usize::from(self.map.table.commands[id].value.is_some()));
        }
        let cell = self.map.cell(location, Direction::Write)?;
        Some(self.map.register(cell.element).size)
    }

    pub fn write(&mut self, write: Write<'_>) -> Vec<Event> {
        let address = write.location.address;
        let Some(wanted) = self.write_len(write.location) else {
            let refusal = self.refusal(write.location, Direction::Write);
            self.forget_targets(write);
            return vec![refusal];
        };
        if write.data.is_empty() && wanted > 0 {
            if write.may_be_short {
                return Vec::new();
            }
            let message = format!("a write to {address:#04X} has no data");
            return vec![Violation::framing(message).into()];
        }

        let is_page_control = self.bus.is_page_control(address);
        if !is_page_control && self.map.commands_at(write.location).is_empty() {
            return self.write_registers(write);
        }
        if write.data.len() > wanted {
            self.forget_targets(write);
            let given = write.data.len();
            let message = format!("{address:#04X} takes {wanted} bytes of data, not {given}");
            return vec![Violation::framing(message).into()];
        }
        if is_page_control {
            vec![self.write_page_control(address as u16, write.data[0])]
        } else {
            vec![self.write_command(write)]
        }
    }

    fn write_registers(&mut self, mut rest: Write<'_>) -> Vec<Event> {
        let mut writes = Vec::new();
        let mut problem = None;
        while !rest.data.is_empty() && problem.is_none() {
            match self.write_next_element(&mut rest, writes.is_empty()) {
                Ok(written) => writes.push(written),
                Err(event) => problem = Some(event),
            }
        }
        let violations = judge::violations(self, &writes);

        let mut events = Vec::new();
        for written in writes {
            events.push(Event::Wrote { element: written.element, value: written.intended });
        }
        events.extend(violations.into_iter().map(Event::Violation));
        if let Some(problem) = problem {
            self.forget_targets(rest);
            events.push(problem);
        }
        events
    }

    /// Takes one element's bytes from the front of `rest`.
    fn write_next_element(&mut self, rest: &mut Write, is_first: bool) -> Result<Written, Event> {
        let byte_addressed = self.map.table.byte_addressed;
        let auto_increments = self.map.table.burst_writes;
        if !is_first && !auto_increments {
            let message = "a write goes on to the next address, with no auto-increment";
            return Err(Violation::framing(message).into());
        }
        let Some(cell) = self.map.cell(rest.location, Direction::Write) else {
            if self.write_len(rest.location).is_none() {
                return Err(self.refusal(rest.location, Direction::Write));
            }
            let address = rest.location.address;
            let message = format!("a burst runs into the command at {address:#04X}");
            return Err(Violation::framing(message).into());
        };

        let size = self.map.register(cell.element).size;
        let room = if byte_addressed && !auto_increments { 1 } else { size - cell.offset };
        if rest.data.len() < room && !byte_addressed && !rest.may_be_short {
            let name = names::element_name(&self.map, cell.element);
            let message = format!("`{name}` takes {room} bytes, not {}", rest.data.len());
            return Err(Violation::framing(message).into());
        }
        let (bytes, after) = rest.data.split_at(room.min(rest.data.len()));
        rest.data = after;
        rest.location.address += if byte_addressed { bytes.len() } else { 1 };
        Ok(self.store(cell, bytes))
    }

    fn store(&mut self, first: Cell, bytes: &[u8]) -> Written {
        let element = first.element;
        let before = self.value(element).to_vec();
        let mut intended = before.clone();
        let offsets = first.offset..first.offset + bytes.len();
        for (offset, &byte) in offsets.clone().zip(bytes) {
            let position = self.map.register(element).reorder(offset);
            let masks = self.map.masks[element.register][position];
            masks.apply_write(&mut self.value_mut(element)[position], byte);
            self.written_mut(element)[position] = true;
            intended[position] = Byte::new(byte);
        }
        if offsets.end == before.len() {
            self.holds_garbage[element.register] = false;
        }
        Written { element, offsets, before, intended }
    }

    fn write_command(&mut self, write: Write<'_>) -> Event {
        let map = Arc::clone(&self.map);
        let candidates = map.commands_at(write.location);
        for &id in candidates {
            let command = &map.table.commands[id];
            if command.any_value || command.value == write.data.first().copied() {
                return Event::Command { id, obeyed: self.run(command) };
            }
        }
        self.forget_targets(write);
        let name = &map.table.commands[candidates[0]].name;
        let message = format!("`{name}` does not take {:#04X}", write.data[0]);
        Violation::new(ViolationKind::ForbiddenCode, message).into()
    }

    /// Returns whether the chip obeyed, if that is known.
    fn run(&mut self, command: &Command) -> Option<bool> {
        let obeyed = if command.needs_running { self.is_running() } else { Some(true) };
        if obeyed == Some(false) {
            return obeyed;
        }
        let is_certain = obeyed.is_some();
        let latch = self.map.table.matrix.as_ref().and_then(|matrix| matrix.latch.as_ref());
        let latches = latch == Some(&command.name);

        if command.resets && is_certain {
            self.reset();
        } else if command.resets {
            self.forget_everything();
        }
        for name in &command.clears {
            let register = self.map.register_id(name).expect("a table names its own registers");
            self.fill(register, if is_certain { Byte::new(0) } else { Byte::UNKNOWN });
        }
        if latches && is_certain {
            self.latch_levels();
        } else if latches {
            self.latched.fill(None);
        }
        obeyed
    }

    fn write_page_control(&mut self, address: u16, byte: u8) -> Event {
        if let Some(unlock) = self.bus.unlock {
            if address == unlock.register {
                self.unlocked = Some(byte == unlock.key);
                self.mirror_page_control(address, byte);
                return if byte == unlock.key { Event::Unlocked } else { Event::Locked };
            }
            match self.unlocked.replace(false) {
                Some(true) => self.mirror_page_control(unlock.register, 0),
                Some(false) => {
                    let page = names::page_name(&self.map, byte).unwrap_or(byte.to_string());
                    let message = format!(
                        "page `{page}` needs {:#04X} in {:#04X} first",
                        unlock.key, unlock.register
                    );
                    return Violation::new(ViolationKind::LockedPage, message).into();
                }
                None => {
                    self.page = Page::Unknown;
                    return Event::Unknown(Unknown::Lock { page: byte });
                }
            }
        }
        if names::page_name(&self.map, byte).is_none() {
            if !self.is_simulated {
                self.page = Page::Unknown;
            }
            let message = format!("there is no page {byte}");
            return Violation::new(ViolationKind::UnknownPage, message).into();
        }
        self.page = Page::Selected(byte);
        self.mirror_page_control(address, byte);
        Event::PageSelected(byte)
    }

    /// Forgets whatever a real chip could have changed on a write that was not understood.
    pub fn forget_targets(&mut self, write: Write<'_>) {
        if self.is_simulated {
            return;
        }
        let mut pages = vec![write.location.page];
        if write.location.page.is_none() {
            pages.extend(self.map.table.page_numbers().into_iter().map(Some));
        }
        let first = write.location.address;
        for page in pages {
            for address in first..first + write.data.len().max(1) {
                let location = Location { page, address };
                if self.bus.is_page_control(address) || !self.map.commands_at(location).is_empty() {
                    self.forget_everything();
                    return;
                }
                if let Some(cell) = self.map.cell(location, Direction::Write) {
                    self.value_mut(cell.element).fill(Byte::UNKNOWN);
                }
            }
        }
    }
}
