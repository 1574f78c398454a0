//! Where one chip has got to in a read.

use super::super::event::Event;
use super::super::map::{BufferId, Cell, Direction, Element, Location, PageControl, Target};
use super::super::violation::Violation;
use super::ChipState;

/// What one byte of an answer comes from.
#[derive(Clone, Copy, Debug)]
pub enum Origin {
    Cell(Cell),
    /// `offset` bytes of this read came from the buffer before.
    Buffer {
        buffer: BufferId,
        offset: usize,
    },
    /// A read of it runs this command.
    Command(usize),
    PageControl(PageControl),
}

#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    location: Location,
    /// The command's output that is read, if it is not what `location` holds.
    output: Option<Element>,
    allows_steps: bool,
    /// Bytes already given from this address.
    given: usize,
    /// This address has no more bytes.
    is_exhausted: bool,
    /// The last byte was the last of its register.
    ends_register: bool,
    /// The read went on at an address that it had exhausted.
    pub has_stayed: bool,
}

impl Cursor {
    pub fn at(location: Location, allows_steps: bool) -> Self {
        Self {
            location,
            output: None,
            allows_steps,
            given: 0,
            is_exhausted: false,
            ends_register: false,
            has_stayed: false,
        }
    }

    /// The start of the output of the command at `location`.
    pub fn at_output(location: Location, output: Element) -> Self {
        Self { output: Some(output), ..Self::at(location, true) }
    }

    /// Where a chip points once an access has used up `location`, if that is known.
    pub fn after(
        chip: &ChipState,
        location: Location,
        direction: Direction,
        allows_steps: bool,
    ) -> Option<Self> {
        match chip.step(location, direction, allows_steps) {
            Ok(Some(next)) => Some(Self::at(next, allows_steps)),
            Err(Event::Unknown(_)) => None,
            Ok(None) | Err(_) => Some(Self::at(location, allows_steps)),
        }
    }

    /// Where a later read that names no address starts. An output can be read only once.
    pub fn resumed(self, chip: &ChipState) -> Option<Self> {
        if self.output.is_some() {
            return None;
        }
        if self.is_exhausted {
            return Self::after(chip, self.location, Direction::Read, self.allows_steps);
        }
        Some(Self::at(self.location, self.allows_steps))
    }

    pub fn is_at_opcode(&self) -> bool {
        self.location.is_opcode()
    }

    /// Whether the data of a read end here. `controller_stops` says that it wants no more of them.
    pub fn ends_data(&self, chip: &ChipState, controller_stops: bool) -> bool {
        let can_go_on = !self.is_at_opcode() && chip.map.table.burst_reads;
        self.is_exhausted && (!can_go_on || (controller_stops && self.ends_register))
    }

    pub fn advance(&mut self, chip: &ChipState) -> Result<Origin, Event> {
        if self.is_exhausted {
            self.move_on(chip)?;
        }
        let target = match self.output {
            Some(element) => Some(Target::Cell(Cell { element, offset: 0 })),
            None => chip.target(self.location, Direction::Read),
        };
        let offset = self.given;
        self.given += 1;
        match target {
            Some(Target::Cell(first)) => {
                let cell = Cell { offset: first.offset + offset, ..first };
                let register = cell.element.register;
                self.is_exhausted = self.given == chip.map.bytes_at(self.location, register);
                self.ends_register = cell.offset + 1 == chip.map.register(cell.element).size;
                Ok(Origin::Cell(cell))
            }
            Some(Target::Buffer(buffer)) => Ok(Origin::Buffer { buffer, offset }),
            Some(Target::Command(id)) => Ok(self.only_byte(Origin::Command(id))),
            Some(Target::PageControl(control)) => Ok(self.only_byte(Origin::PageControl(control))),
            Some(Target::Hole { .. }) | None => Err(chip.refusal(self.location, Direction::Read)),
        }
    }

    fn only_byte(&mut self, origin: Origin) -> Origin {
        self.is_exhausted = true;
        self.ends_register = true;
        origin
    }

    fn move_on(&mut self, chip: &ChipState) -> Result<(), Event> {
        if let Some(output) = self.output {
            let register = chip.map.register(output);
            let message = format!("`{}` has only {} bytes", register.name, register.size);
            return Err(Violation::framing(message).into());
        }
        match chip.step(self.location, Direction::Read, self.allows_steps)? {
            Some(next) => self.location = next,
            None => self.has_stayed = true,
        }
        self.given = 0;
        self.is_exhausted = false;
        Ok(())
    }
}
