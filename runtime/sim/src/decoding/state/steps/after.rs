//! The steps after a write, which must come before the chip is given anything else.

use super::super::super::table::Step;
use super::super::super::violation::{Violation, ViolationKind};
use super::super::ChipState;
use super::act::{Act, Deed, has_passed, step_text};

/// The steps that one write is still owed.
pub struct Owed {
    register: usize,
    /// How many of its steps have been taken.
    done: usize,
    /// When the last of those ended, or else the write.
    since_ns: Option<u64>,
}

impl Owed {
    pub fn after(chip: &ChipState, act: &Act) -> Option<Self> {
        let register = act.written_register()?;
        let has_steps = !chip.map.table.registers[register].after_write.is_empty();
        has_steps.then_some(Self { register, done: 0, since_ns: act.end_ns })
    }

    /// Takes the next act, and returns whether nothing is owed any more.
    pub fn take(&mut self, chip: &ChipState, act: &Act) -> Result<bool, Violation> {
        let map = &*chip.map;
        let register = &map.table.registers[self.register];
        let needs = |kind, step: &Step| {
            let what = step_text(map, step);
            Err(Violation::new(kind, format!("`{}` needs {what} after its write", register.name)))
        };
        let mut steps = register.after_write[self.done..].iter().peekable();
        let mut wait_us = 0;
        while let Some(Step::WaitUs(time)) = steps.next_if(|step| matches!(step, Step::WaitUs(_))) {
            wait_us += time;
        }
        let is_on_the_way = act.belongs_to(map, register);
        if !has_passed(wait_us, self.since_ns, act.start_ns) {
            return if is_on_the_way {
                Ok(false)
            } else {
                needs(ViolationKind::Timing, &Step::WaitUs(wait_us))
            };
        }
        let Some(step) = steps.next() else { return Ok(true) };
        if act.is(map, step) {
            self.done = register.after_write.len() - steps.len();
            self.since_ns = act.end_ns;
            return Ok(steps.len() == 0);
        }
        match act.deed {
            // A chip can always be started anew.
            Deed::Command(id) if map.table.commands[id].resets => Ok(true),
            Deed::Read(_) => Ok(false),
            _ if is_on_the_way => Ok(false),
            _ => needs(ViolationKind::MissingStep, step),
        }
    }
}
