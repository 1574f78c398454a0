//! The bytes that the manuals show for each item. They come from the wire stage.
//!
//! Each access is the first of a new `Device`, on a chip that has its power-on values.

use crate::model::{Buffer, Bus, Chip, Command, Group, Header, Register};
use crate::plan::Plan;
use crate::wire::{Byte, Direction, Elements, Event, Traffic, Wire};

/// One call on one bus.
pub struct Access<'a> {
    pub bus: &'a Bus,
    /// `None` for a command.
    pub direction: Option<Direction>,
    pub traffic: Traffic,
}

impl Access<'_> {
    /// Such as `I2C write`.
    pub fn label(&self) -> String {
        match self.direction {
            Some(direction) => format!("{} {}", self.bus.kind.label(), direction.verb()),
            None => self.bus.kind.label(),
        }
    }
}

/// Whether the driver reads or writes other registers on its way to some, as their values require.
pub fn depends_on_state(chip: &Chip) -> bool {
    let writes_others = |register: &Register| !register.write_rules.written_registers().is_empty();
    chip.auto_increment_when.is_some()
        || chip.mode_field().is_some()
        || chip.registers.iter().any(writes_others)
}

/// What an item allows.
struct Directions {
    write: bool,
    read: bool,
}

fn on_each_bus<'a>(
    plan: &Plan<'a>,
    allowed: Directions,
    send: impl Fn(&mut Wire<'_>, Direction),
) -> Vec<Access<'a>> {
    let mut accesses = Vec::new();
    for bus in &plan.chip.buses {
        for (direction, is_allowed) in
            [(Direction::Write, allowed.write), (Direction::Read, allowed.read)]
        {
            if is_allowed {
                let mut wire = Wire::new(plan, bus);
                send(&mut wire, direction);
                accesses.push(Access { bus, direction: Some(direction), traffic: wire.take() });
            }
        }
    }
    accesses
}

/// On a chip with no addresses, the transfer has the other elements of the array too.
pub fn register<'a>(plan: &Plan<'a>, element: &Elements<'_>) -> Vec<Access<'a>> {
    let register = element.register;
    let is_whole = register.header == Header::None;
    let elements = if is_whole { Elements::all(register) } else { element.clone() };
    let allowed =
        Directions { write: register.access.writable(), read: register.access.readable() };
    on_each_bus(plan, allowed, |wire, direction| {
        wire.access(direction, &elements, &elements.unknown());
    })
}

/// The longest transfers of the first buffer.
pub fn buffer<'a>(plan: &Plan<'a>, buffer: &Buffer) -> Vec<Access<'a>> {
    let allowed = Directions { write: buffer.access.writable(), read: buffer.access.readable() };
    on_each_bus(plan, allowed, |wire, direction| {
        wire.buffer(direction, buffer, 0, &Byte::unknown(buffer.max_bytes as usize));
    })
}

pub fn group<'a>(plan: &Plan<'a>, group: &Group) -> Vec<Access<'a>> {
    let allowed = Directions { write: group.writable, read: group.readable };
    on_each_bus(plan, allowed, |wire, direction| {
        wire.group(direction, group, &Byte::unknown(group.size as usize));
    })
}

/// A wait at the end is left out, since the command's facts give it.
pub fn command<'a>(plan: &Plan<'a>, command: &Command) -> Vec<Access<'a>> {
    let mut accesses = Vec::new();
    for bus in &plan.chip.buses {
        let mut traffic = Wire::new(plan, bus).command(command).take();
        traffic.events.pop_if(|event| matches!(event, Event::WaitUs(_)));
        accesses.push(Access { bus, direction: None, traffic });
    }
    accesses
}
