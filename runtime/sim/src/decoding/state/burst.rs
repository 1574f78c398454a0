//! A write to registers, address by address.

use std::sync::Arc;

use super::super::event::{Event, Unknown};
use super::super::framing::header::Header;
use super::super::map::names;
use super::super::map::{Cell, Direction, Element, Location, Map, Target};
use super::super::table::Access;
use super::super::violation::{Violation, ViolationKind};
use super::ChipState;
use super::cursor::Cursor;
use super::judge::{self, Written};
use super::value::{self, Byte};

pub struct Burst<'a> {
    chip: &'a mut ChipState,
    map: Arc<Map>,
    /// The address that is being written.
    location: Location,
    allows_steps: bool,
    /// The data that have yet to be written.
    rest: &'a [u8],
    may_be_short: bool,
    writes: Vec<Written>,
    /// All but the writes, which are judged together at the end.
    events: Vec<Event>,
}

impl<'a> Burst<'a> {
    pub fn new(
        chip: &'a mut ChipState,
        header: Header,
        data: &'a [u8],
        may_be_short: bool,
    ) -> Self {
        Self {
            map: Arc::clone(&chip.map),
            chip,
            location: header.location,
            allows_steps: header.allows_steps,
            rest: data,
            may_be_short,
            writes: Vec::new(),
            events: Vec::new(),
        }
    }

    /// Returns where the chip points afterwards, if that is known.
    pub fn carry_out(&mut self) -> Option<Cursor> {
        if let Err(problem) = self.write_all() {
            self.chip.forget_targets(self.location, self.rest.len());
            self.events.push(problem);
            return None;
        }
        if let Some(Target::Buffer(_)) = self.chip.target(self.location, Direction::Write) {
            return Some(Cursor::at(self.location, self.allows_steps));
        }
        Cursor::after(self.chip, self.location, Direction::Write, self.allows_steps)
    }

    pub fn into_events(mut self) -> Vec<Event> {
        let reset = self.take_reset();
        let violations = judge::violations(self.chip, &self.writes);
        let mut events = Vec::new();
        for written in self.writes {
            events.push(Event::Wrote { element: written.element, value: written.intended });
        }
        events.extend(reset.map(|id| self.chip.run(id)));
        events.extend(violations.into_iter().map(Event::Violation));
        events.extend(self.events);
        events
    }

    fn write_all(&mut self) -> Result<(), Event> {
        loop {
            let target = self.target()?;
            match target {
                Target::Cell(cell) => self.write_cell(cell)?,
                Target::Hole { register } => self.write_hole(register)?,
                Target::Buffer(buffer) => {
                    let data = std::mem::take(&mut self.rest);
                    self.events.extend(self.chip.write_buffer(buffer, data));
                }
                Target::Command(_) | Target::PageControl(_) => unreachable!("it is only read"),
            }
            if self.rest.is_empty() {
                return Ok(());
            }
            self.step(target)?;
        }
    }

    fn target(&self) -> Result<Target, Event> {
        if let Some(target) = self.chip.target(self.location, Direction::Write) {
            return Ok(target);
        }
        if self.chip.write_len(self.location).is_none() {
            return Err(self.chip.refusal(self.location, Direction::Write));
        }
        let message = format!("a burst runs into the command at {:#04X}", self.location.address);
        Err(Violation::framing(message).into())
    }

    /// Moves on from `target`, which has just been written.
    fn step(&mut self, target: Target) -> Result<(), Event> {
        let from = self.location;
        let step = self.chip.step(from, Direction::Write, self.allows_steps);
        if step.is_err() && !from.is_opcode() {
            // A real chip may stay, or step after all.
            self.chip.forget_targets(from, 1);
            self.location.address += 1;
        }
        let Some(next) = step? else {
            self.note(Event::DidNotStep);
            return Ok(());
        };
        self.location = next;
        let row = target.register().and_then(|id| self.map.table.registers[id].write_row);
        if let Some(row) = row.filter(|row| (from.address + 1) % row == 0) {
            let start = from.address + 1 - row;
            self.location = from.with_address(start);
            let message = format!("a write passes the end of its row, and wraps to {start:#04X}");
            self.note(Violation::framing(message).into());
        }
        Ok(())
    }

    /// Adds an event, unless the burst has it already.
    fn note(&mut self, event: Event) {
        if !self.events.contains(&event) {
            self.events.push(event);
        }
    }

    /// Takes the bytes for one address of a register from the front of the data.
    fn take_bytes(&mut self, register: usize) -> Result<&'a [u8], Event> {
        let room = self.map.bytes_at(self.location, register);
        let given = self.rest.len();
        let may_be_short = self.may_be_short || self.map.table.registers[register].partial_writes;
        if given < room && !may_be_short {
            let name = match self.chip.cell(self.location, Direction::Write) {
                Some(cell) => names::element_name(&self.map, cell.element),
                None => self.map.table.registers[register].name.clone(),
            };
            let message = format!("`{name}` takes {room} bytes, not {given}");
            return Err(Violation::framing(message).into());
        }
        let (bytes, after) = self.rest.split_at(room.min(given));
        self.rest = after;
        Ok(bytes)
    }

    fn write_hole(&mut self, register: usize) -> Result<(), Event> {
        if self.take_bytes(register)?.iter().any(|&byte| byte != 0) {
            let message = format!("the hole at {:#04X} takes only zeros", self.location.address);
            self.note(Violation::new(ViolationKind::ReservedAddress, message).into());
        }
        Ok(())
    }

    fn write_cell(&mut self, first: Cell) -> Result<(), Event> {
        let element = first.element;
        let bytes = self.take_bytes(element.register)?;
        let register = self.map.register(element);
        let is_taken = match &register.write_when {
            _ if register.access == Access::R => Some(false),
            Some(condition) => self.chip.holds(condition),
            None => Some(true),
        };
        if is_taken == Some(false) {
            self.note(Event::Ignored(element));
            return Ok(());
        }
        self.record(first, bytes);
        if is_taken.is_none() {
            self.chip.value_mut(element).fill(Byte::UNKNOWN);
            self.note(Event::Unknown(Unknown::Condition(element)));
            return Ok(());
        }
        self.chip.store(first, bytes);
        if let Some(array) = &self.map.register(element).sets_all {
            let array = self.map.element(array).register;
            for index in 0..self.map.element_count(array) {
                let cell = Cell { element: Element { register: array, index }, ..first };
                self.chip.store(cell, bytes);
            }
        }
        Ok(())
    }

    /// Adds `bytes` to what was sent to their element. Call it before they are stored.
    fn record(&mut self, first: Cell, bytes: &[u8]) {
        let element = first.element;
        let continues =
            |last: &Written| last.element == element && last.offsets.end == first.offset;
        if !self.writes.last().is_some_and(continues) {
            let before = self.chip.value(element).to_vec();
            let offsets = first.offset..first.offset;
            self.writes.push(Written { element, offsets, intended: before.clone(), before });
        }
        let written = self.writes.last_mut().expect("one was just added");
        let register = self.map.register(element);
        for &byte in bytes {
            let position = register.reorder(written.offsets.end);
            let in_fields = self.map.masks[element.register][position].in_fields;
            let mask = if register.value_in_opcode { in_fields } else { 0xFF };
            written.intended[position] = Byte::new(byte & mask);
            written.offsets.end += 1;
        }
    }

    /// The command that a write to a reset field stands for. That write is then no longer judged.
    fn take_reset(&mut self) -> Option<usize> {
        for (id, command) in self.map.table.commands.iter().enumerate() {
            let Some(condition) = &command.field else {
                continue;
            };
            let field_id = self.map.field_id(&condition.field);
            let field = self.map.field(field_id);
            let resets = |written: &Written| {
                written.element.register == field_id.register
                    && written.carries(self.map.register(written.element), field, 0)
                    && value::field_code(&written.intended, field, 0)
                        .is_some_and(|code| condition.codes.contains(&code))
            };
            if let Some(index) = self.writes.iter().position(resets) {
                let written = self.writes.remove(index);
                // A chip that ignores the reset keeps what it had.
                self.chip.value_mut(written.element).copy_from_slice(&written.before);
                return Some(id);
            }
        }
        None
    }
}
