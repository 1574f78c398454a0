//! What the bytes of a transfer mean to one chip.

use crate::chip::Chip;
use crate::error::{Violation, ViolationKind as Kind};
use crate::judge::Written;
use crate::map::{Cell, Element, Place, find};
use crate::table::{Bus, Command};
use crate::traffic::Event;

/// The bytes before the data.
#[derive(Clone, Copy)]
pub struct Header {
    pub place: Place,
    /// `None` on a bus that does not mark the direction.
    pub is_read: Option<bool>,
}

/// Where a read has got to.
#[derive(Clone, Copy)]
pub struct Cursor {
    place: Place,
    /// Bytes already given from this address.
    given: usize,
    /// The address has moved on by itself.
    moved: bool,
}

impl Cursor {
    pub fn at(place: Place) -> Self {
        Self { place, given: 0, moved: false }
    }

    /// For a read that names no address, on a chip that may not move on.
    pub fn resumed(self, bursts: bool) -> Self {
        Self::at((self.place.0, self.place.1 - usize::from(self.moved && !bursts)))
    }
}

impl Bus {
    pub(crate) fn header_len(&self) -> usize {
        usize::from(self.command_byte.is_some()) + self.address_bytes
    }
}

pub fn framing(message: impl Into<String>) -> Violation {
    Violation::new(Kind::Framing, message)
}

impl Chip {
    /// `bytes` starts with a whole header.
    pub fn header(&self, bytes: &[u8]) -> Result<Header, Violation> {
        let (bus, bytes) = (self.bus, &bytes[..self.bus.header_len()]);
        let address = &bytes[bytes.len() - bus.address_bytes..];
        let address = address.iter().fold(0, |address, &byte| address << 8 | u16::from(byte));
        let flags = address & (bus.read_flag | bus.write_flag);
        let (mut reads, mut writes) = (flags == bus.read_flag, flags == bus.write_flag);
        let mut page = self.page;
        if let Some(command) = &bus.command_byte {
            reads &= bytes[0] & !command.page_mask == command.read;
            writes &= bytes[0] & !command.page_mask == command.write;
            if command.page_mask != 0 {
                page = Some((bytes[0] & command.page_mask) >> command.page_mask.trailing_zeros());
            }
        }
        if !reads && !writes {
            return Err(framing(format!("{bytes:02X?} starts neither a read nor a write")));
        }
        let is_read = (reads != writes).then_some(reads);
        Ok(Header { place: (page, usize::from(address & !flags)), is_read })
    }

    pub fn readable(&self, place: Place) -> Option<Cell> {
        find(&self.map.readable, place).copied()
    }

    /// The data bytes that one write to `place` takes, if anything there can be written.
    pub fn write_len(&self, place: Place) -> Option<usize> {
        if self.is_page_control(place) {
            return Some(1);
        }
        let command = find(&self.map.commands, place).map(|it| usize::from(it[0].value.is_some()));
        command.or(find(&self.map.writable, place).map(|cell| self.size(cell.element)))
    }

    pub fn size(&self, element: Element) -> usize {
        self.map.registers[element.register].row.size
    }

    fn is_page_control(&self, (_, address): Place) -> bool {
        let controls = [self.bus.page_register, self.bus.unlock.map(|(register, _)| register)];
        controls.iter().flatten().any(|&control| usize::from(control) == address)
    }

    /// Why `place` cannot be read, or written.
    pub fn refusal(&self, place: Place, is_read: bool) -> Violation {
        let (map, (page, address)) = (self.map, place);
        let (other, kind, only) = match is_read {
            true => (&map.writable, Kind::WriteOnly, "can only be written"),
            false => (&map.readable, Kind::ReadOnly, "can only be read"),
        };
        if let Some(cell) = find(other, place) {
            let name = map.element_name(cell.element);
            return Violation::new(kind, format!("`{name}` {only} at {address:#04X}"));
        }
        let access = if is_read { "read of" } else { "write to" };
        let (kind, rest) = match page.map(|page| (page, map.page_name(page))) {
            _ if map.table.pages.is_empty() => (Kind::ReservedAddress, String::new()),
            Some((_, Some(name))) => (Kind::ReservedAddress, format!(" of page `{name}`")),
            Some((page, None)) => (Kind::UnknownPage, format!(" of page {page}")),
            None => (Kind::UnknownPage, " with no page selected".to_owned()),
        };
        Violation::new(kind, format!("{access} address {address:#04X}{rest}"))
    }

    /// The next byte of a read. `events` gets each element with the bytes that were given.
    pub fn answer(
        &mut self,
        cursor: &mut Cursor,
        events: &mut Vec<Event>,
    ) -> Result<u8, Violation> {
        if cursor.moved && !self.map.table.burst_reads {
            return Err(framing("a read goes on to the next address, with no auto-increment"));
        }
        let cell = self.readable(cursor.place).ok_or_else(|| self.refusal(cursor.place, true))?;
        let (element, offset) = (cell.element, cell.offset + cursor.given);
        if !matches!(events.last(), Some(Event::Read(last, _)) if *last == element) {
            events.push(Event::Read(element, self.value(element).to_vec()));
        }
        let byte = self.read(element, offset);
        if let Some(Event::Read(_, value)) = events.last_mut() {
            value[self.map.registers[element.register].byte_at(offset)] = byte;
        }
        cursor.given += 1;
        if self.map.table.byte_addressed || cursor.given == self.size(element) {
            *cursor = Cursor { place: (cursor.place.0, cursor.place.1 + 1), given: 0, moved: true };
        }
        Ok(byte)
    }

    /// Carries out a write. One that was `interrupted` may be short. It returns a command that ran.
    pub fn take(
        &mut self,
        place: Place,
        data: &[u8],
        interrupted: bool,
        events: &mut Vec<Event>,
    ) -> Result<Option<&'static Command>, Violation> {
        let wanted = self.write_len(place).ok_or_else(|| self.refusal(place, false))?;
        if data.is_empty() && wanted > 0 {
            let problem = framing(format!("a write to {:#04X} has no data", place.1));
            return if interrupted { Ok(None) } else { Err(problem) };
        }
        let commands = find(&self.map.commands, place);
        if commands.is_none() && !self.is_page_control(place) {
            let mut writes = Vec::new();
            let outcome = self.take_burst(place, data, interrupted, &mut writes);
            let violations = self.judge(&writes).into_iter().map(Event::Violation);
            events.extend(writes.into_iter().map(|it| Event::Wrote(it.element, it.meant)));
            events.extend(violations);
            return outcome.map(|()| None);
        }
        if data.len() > wanted {
            let (address, given) = (place.1, data.len());
            return Err(framing(format!(
                "{address:#04X} takes {wanted} bytes of data, not {given}"
            )));
        }
        let Some(commands) = commands else {
            events.push(self.take_page_control(place.1, data[0])?);
            return Ok(None);
        };
        let fits = |it: &&&Command| it.any_value || it.value == data.first().copied();
        let &command = commands.iter().find(fits).ok_or_else(|| {
            let message = format!("`{}` does not take {:#04X}", commands[0].name, data[0]);
            Violation::new(Kind::ForbiddenCode, message)
        })?;
        let obeyed = self.run(command);
        events.push(if obeyed {
            Event::Command(command.name)
        } else {
            Event::Ignored(command.name)
        });
        Ok(obeyed.then_some(command))
    }

    fn take_burst(
        &mut self,
        mut place: Place,
        mut data: &[u8],
        interrupted: bool,
        writes: &mut Vec<Written>,
    ) -> Result<(), Violation> {
        let table = self.map.table;
        while !data.is_empty() {
            if !writes.is_empty() && !table.burst_writes {
                return Err(framing("a write goes on to the next address, with no auto-increment"));
            }
            let Some(&Cell { element, offset }) = find(&self.map.writable, place) else {
                return Err(match self.write_len(place) {
                    Some(_) => {
                        framing(format!("a burst runs into the command at {:#04X}", place.1))
                    }
                    None => self.refusal(place, false),
                });
            };
            let one_byte = table.byte_addressed && !table.burst_writes;
            let room = if one_byte { 1 } else { self.size(element) - offset };
            if data.len() < room && !table.byte_addressed && !interrupted {
                let name = self.map.element_name(element);
                return Err(framing(format!("`{name}` takes {room} bytes, not {}", data.len())));
            }
            let (bytes, rest) = data.split_at(room.min(data.len()));
            let before = self.value(element).to_vec();
            let meant = self.write(element, offset, bytes);
            writes.push(Written { element, offsets: offset..offset + bytes.len(), before, meant });
            place.1 += if table.byte_addressed { bytes.len() } else { 1 };
            data = rest;
        }
        Ok(())
    }

    fn take_page_control(&mut self, address: usize, byte: u8) -> Result<Event, Violation> {
        if let Some((register, key)) = self.bus.unlock {
            if address == register.into() {
                self.unlocked = byte == key;
                self.mirror(register, byte);
                return Ok(Event::Remark(if self.unlocked { "unlock" } else { "lock" }));
            }
            if !std::mem::take(&mut self.unlocked) {
                let page = self.map.page_name(byte).unwrap_or(byte.to_string());
                let message = format!("page `{page}` needs {key:#04X} in {register:#04X} first");
                return Err(Violation::new(Kind::LockedPage, message));
            }
            self.mirror(register, 0);
        }
        if self.map.page_name(byte).is_none() {
            return Err(Violation::new(Kind::UnknownPage, format!("there is no page {byte}")));
        }
        self.page = Some(byte);
        self.mirror(address as u16, byte);
        Ok(Event::Page(byte))
    }
}
