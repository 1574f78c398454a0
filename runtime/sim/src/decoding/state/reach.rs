//! What an access reaches on a chip in its present state, and where a burst goes from there.

use super::super::event::{Event, Unknown};
use super::super::map::names;
use super::super::map::{Cell, Direction, Location, PageControl, Target};
use super::super::violation::{Violation, ViolationKind};
use super::{ChipState, Page};

impl ChipState {
    /// What an access to `location` is known to reach.
    pub fn target(&self, location: Location, direction: Direction) -> Option<Target> {
        let targets = self.map.addresses.targets(location, direction);
        if targets.is_empty() && direction == Direction::Read && self.is_page_control(location) {
            let is_page = self.bus.page_register.map(usize::from) == Some(location.address);
            let control = if is_page { PageControl::Page } else { PageControl::Unlock };
            return Some(Target::PageControl(control));
        }
        targets.iter().copied().find(|&target| self.exists(target) == Some(true))
    }

    /// Like `target`, for a register only.
    pub fn cell(&self, location: Location, direction: Direction) -> Option<Cell> {
        match self.target(location, direction)? {
            Target::Cell(cell) => Some(cell),
            _ => None,
        }
    }

    fn exists(&self, target: Target) -> Option<bool> {
        match target.register().and_then(|id| self.map.table.registers[id].when.as_ref()) {
            Some(mode) => self.holds(mode),
            None => Some(true),
        }
    }

    /// The data bytes that one write to `location` takes, if anything there can be written.
    ///
    /// A buffer takes any number, and counts as one.
    pub fn write_len(&self, location: Location) -> Option<usize> {
        if self.is_page_control(location) {
            return Some(1);
        }
        if let Some(&id) = self.map.addresses.commands_at(location).first() {
            return Some(self.map.data_len(&self.map.table.commands[id]));
        }
        let Some(id) = self.target(location, Direction::Write)?.register() else {
            return Some(1);
        };
        let register = &self.map.table.registers[id];
        Some(register.size * if self.bus.is_addressless() { register.count() } else { 1 })
    }

    pub fn is_page_control(&self, location: Location) -> bool {
        !location.is_opcode() && self.bus.is_page_control(location.address)
    }

    /// Where a burst goes after `from`. It is `None` if the chip stays there.
    ///
    /// `allows_steps` is what the transfer's header says.
    pub fn step(
        &self,
        from: Location,
        direction: Direction,
        allows_steps: bool,
    ) -> Result<Option<Location>, Event> {
        let table = &self.map.table;
        let next = from.with_address(from.address + 1);
        if self.bus.is_addressless() {
            let is_past_end = self.target(next, direction).is_none();
            return Ok(Some(if is_past_end { from.with_address(0) } else { next }));
        }
        let (access, auto_increments) = match direction {
            Direction::Read => ("read", table.burst_reads),
            Direction::Write => ("write", table.burst_writes),
        };
        if from.is_opcode() {
            let message =
                format!("a {access} goes on past the data of opcode {:#04X}", from.address);
            return Err(Violation::framing(message).into());
        }
        if !auto_increments {
            let message = format!("a {access} goes on to the next address, with no auto-increment");
            return Err(Violation::framing(message).into());
        }
        if !allows_steps {
            return Ok(None);
        }
        if let Some(condition) = &table.auto_increment_when {
            if !self.holds(condition).ok_or(Event::Unknown(Unknown::AutoIncrement))? {
                return Ok(None);
            }
        }
        let wraps = table.last_address.map(usize::from) == Some(from.address);
        Ok(Some(if wraps { from.with_address(0) } else { next }))
    }

    /// Why nothing at `location` takes an access.
    pub fn refusal(&self, location: Location, direction: Direction) -> Event {
        let address = location.address;
        let in_other_modes = self.map.addresses.targets(location, direction);
        if in_other_modes.iter().any(|&target| self.exists(target).is_none()) {
            return Event::Unknown(Unknown::Mode { address });
        }
        let opposite = match direction {
            Direction::Read => Direction::Write,
            Direction::Write => Direction::Read,
        };
        if let Some(name) = self.target(location, opposite).and_then(|it| self.name_of(it)) {
            let (kind, verb) = match direction {
                Direction::Read => (ViolationKind::WriteOnly, "written"),
                Direction::Write => (ViolationKind::ReadOnly, "read"),
            };
            let message = format!("`{name}` can only be {verb} at {address:#04X}");
            return Violation::new(kind, message).into();
        }
        if let Some(id) = in_other_modes.first().and_then(|target| target.register()) {
            let register = &self.map.table.registers[id];
            if let Some(mode) = &register.when {
                let mode = names::condition_text(&self.map, mode);
                let message = format!("`{}` exists only while {mode}", register.name);
                return Violation::new(ViolationKind::WrongMode, message).into();
            }
        }
        self.reserved(location, direction)
    }

    fn name_of(&self, target: Target) -> Option<String> {
        let is_hole = matches!(target, Target::Hole { .. });
        (!is_hole).then(|| names::target_name(&self.map, target))
    }

    fn reserved(&self, location: Location, direction: Direction) -> Event {
        let map = &self.map;
        let address = location.address;
        let has_no_page = map.table.pages.is_empty() || location.is_opcode();
        let (kind, page) = match location.page {
            _ if has_no_page => (ViolationKind::ReservedAddress, String::new()),
            // After a reset a real chip is on some page, and the program may know which.
            None if self.page == Page::Unknown || !self.is_simulated => {
                return Event::Unknown(Unknown::Page { address });
            }
            None => (ViolationKind::UnknownPage, " with no page selected".to_owned()),
            Some(number) => match names::page_name(map, number) {
                Some(name) => (ViolationKind::ReservedAddress, format!(" of page `{name}`")),
                None => (ViolationKind::UnknownPage, format!(" of page {number}")),
            },
        };
        let access = match direction {
            Direction::Read => "read of",
            Direction::Write => "write to",
        };
        let place = if location.is_opcode() { "opcode" } else { "address" };
        Violation::new(kind, format!("{access} {place} {address:#04X}{page}")).into()
    }
}
