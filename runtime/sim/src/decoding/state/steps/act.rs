//! What a transfer did, as far as it can be a step or come between steps.

use super::super::super::event::Event;
use super::super::super::map::Map;
use super::super::super::map::names;
use super::super::super::table::{Condition, Register, Step};
use super::super::super::transfer::Transfer;
use super::super::ChipState;
use super::super::value::{self, Byte};

pub struct Act {
    pub deed: Deed,
    /// The page of its register or command, if that is in one.
    pub page: Option<u8>,
    pub start_ns: Option<u64>,
    pub end_ns: Option<u64>,
}

pub enum Deed {
    Write {
        register: usize,
        value: Vec<Byte>,
    },
    Command(usize),
    /// That includes the unlock.
    PageSelection,
    /// Of this register, or else of a buffer.
    Read(Option<usize>),
    BufferWrite,
}

impl Act {
    pub fn of(chip: &ChipState, transfer: &Transfer, event: &Event) -> Option<Self> {
        let table = &chip.map.table;
        let (deed, place) = match *event {
            Event::Wrote { element, ref value } => {
                let deed = Deed::Write { register: element.register, value: value.clone() };
                // The input of a command has no place, and is no act of its own.
                (deed, Some(chip.map.register(element).runs.first()?))
            }
            Event::Command { id, .. } => (Deed::Command(id), Some(&table.commands[id].place)),
            Event::PageSelected(_) | Event::Unlocked | Event::Locked => (Deed::PageSelection, None),
            Event::Read { element, .. } => (Deed::Read(Some(element.register)), None),
            Event::ReadBuffer { .. } => (Deed::Read(None), None),
            Event::WroteBuffer { .. } => (Deed::BufferWrite, None),
            _ => return None,
        };
        let page = place.and_then(|place| place.page).and(chip.selected_page());
        Some(Self { deed, page, start_ns: transfer.start_ns, end_ns: transfer.end_ns })
    }

    pub fn written_register(&self) -> Option<usize> {
        match self.deed {
            Deed::Write { register, .. } => Some(register),
            _ => None,
        }
    }

    /// A field whose bits are not known is taken to be right.
    pub fn is(&self, map: &Map, step: &Step) -> bool {
        match (&self.deed, step) {
            (Deed::Command(id), Step::Command(name)) => map.table.commands[*id].name == *name,
            (Deed::Write { register, value }, Step::Write(conditions)) => {
                conditions.iter().all(|condition| {
                    let id = map.field_id(&condition.field);
                    id.register == *register
                        && value::field_code(value, map.field(id), 0)
                            .is_none_or(|code| condition.codes.contains(&code))
                })
            }
            _ => false,
        }
    }

    /// Whether a driver may do this on its way through the steps and the condition of `register`.
    pub fn belongs_to(&self, map: &Map, register: &Register) -> bool {
        let helpers = helpers(map, register);
        match self.deed {
            Deed::Write { register: id, .. } | Deed::Read(Some(id)) => helpers.contains(&id),
            Deed::Command(_) => {
                let helpers = helpers.iter().map(|&id| &map.table.registers[id]);
                helpers.chain([register]).flat_map(Register::steps).any(|step| self.is(map, step))
            }
            Deed::PageSelection => true,
            Deed::Read(None) | Deed::BufferWrite => false,
        }
    }
}

/// The other registers that are written around a write of `register`.
fn helpers(map: &Map, register: &Register) -> Vec<usize> {
    let mut conditions: Vec<_> = register.write_when.iter().collect();
    for step in register.steps() {
        if let Step::Write(fields) = step {
            conditions.extend(fields);
        }
    }
    let register_of = |condition: &Condition| map.field_id(&condition.field).register;
    let mut helpers: Vec<usize> = conditions.into_iter().map(register_of).collect();
    // A driver may have to turn bursts on before it writes a wide one.
    if helpers.iter().any(|&id| map.table.registers[id].size > 1) {
        helpers.extend(map.table.auto_increment_when.as_ref().map(register_of));
    }
    helpers
}

/// Whether `time_us` lie between two moments. Without times, no wait is checked.
pub fn has_passed(time_us: u64, from_ns: Option<u64>, to_ns: Option<u64>) -> bool {
    from_ns
        .zip(to_ns)
        .is_none_or(|(from, to)| to.saturating_sub(from) >= time_us.saturating_mul(1000))
}

/// Such as "the command `unlock`".
pub fn step_text(map: &Map, step: &Step) -> String {
    match step {
        Step::WaitUs(time) => format!("a wait of {time} µs"),
        Step::Command(name) => format!("the command `{name}`"),
        Step::Write(conditions) => {
            let texts: Vec<_> =
                conditions.iter().map(|it| names::condition_text(map, it)).collect();
            format!("a write in which {}", texts.join(" and "))
        }
    }
}
