//! The steps before a write, which are looked for backwards from it.

use super::super::super::map::Map;
use super::super::super::map::names;
use super::super::super::table::{Condition, Register, Step};
use super::super::super::violation::{Violation, ViolationKind};
use super::super::ChipState;
use super::act::{Act, Deed, has_passed, step_text};

/// `earlier` has the acts before `write`, and `is_complete` if there were no others.
pub fn violation(
    chip: &ChipState,
    earlier: &[Act],
    is_complete: bool,
    write: &Act,
) -> Option<Violation> {
    let map = &*chip.map;
    let register = &map.table.registers[write.written_register()?];
    if register.before_write.is_empty() {
        return None;
    }
    let needs = |kind, what: &str| {
        Some(Violation::new(kind, format!("`{}` needs {what} before its write", register.name)))
    };
    // Anything else that the chip is given uses the steps up, and so does an earlier write.
    let other = earlier.iter().rposition(|act| !act.belongs_to(map, register));
    let lead_up = &earlier[other.map_or(0, |index| index + 1)..];

    let mut found = Vec::new();
    let mut next = write;
    let mut wait_us = 0;
    for step in register.before_write.iter().rev() {
        if let Step::WaitUs(time) = step {
            wait_us += time;
            continue;
        }
        let candidates = &lead_up[..found.last().copied().unwrap_or(lead_up.len())];
        let is_in_time = |act: &Act| has_passed(wait_us, act.end_ns, next.start_ns);
        match candidates.iter().rposition(|act| act.is(map, step) && is_in_time(act)) {
            Some(index) => found.push(index),
            None if other.is_none() && !is_complete => return None,
            None if candidates.iter().any(|act| act.is(map, step)) => {
                return needs(ViolationKind::Timing, &step_text(map, &Step::WaitUs(wait_us)));
            }
            None => return needs(ViolationKind::MissingStep, &step_text(map, step)),
        }
        next = &lead_up[found[found.len() - 1]];
        wait_us = 0;
    }
    if other.is_some_and(|index| !has_passed(wait_us, earlier[index].end_ns, next.start_ns)) {
        return needs(ViolationKind::Timing, &step_text(map, &Step::WaitUs(wait_us)));
    }

    let (&last, &first) = found.first().zip(found.last())?;
    // The first step may be a write that has steps of its own, which come before it.
    let is_inner_step = |act: &&Act| {
        let outer = lead_up[first].written_register().map(|id| &map.table.registers[id]);
        outer.is_some_and(|outer| outer.before_write.iter().any(|step| act.is(map, step)))
    };
    let mut steps = lead_up[..first].iter().filter(is_inner_step).chain(&lead_up[first..]);
    let leaves_page = steps.any(|act| act.page.is_some() && act.page != write.page);
    if !leaves_page && lead_up[last..].iter().any(|act| matches!(act.deed, Deed::PageSelection)) {
        let message =
            format!("a page is selected between the steps and the write of `{}`", register.name);
        return Some(Violation::new(ViolationKind::MissingStep, message));
    }
    let lasting = lasting_conditions(map, register, &lead_up[first..]);
    let undone = lasting.into_iter().find(|condition| chip.holds(condition) == Some(false))?;
    let text = names::condition_text(map, undone);
    let message = format!("`{}` needs that {text}, which a later write has undone", register.name);
    Some(Violation::new(ViolationKind::MissingStep, message))
}

/// What the steps leave in each field, unless `write_when` or a command among `acts` has a say there.
fn lasting_conditions<'a>(map: &Map, register: &'a Register, acts: &[Act]) -> Vec<&'a Condition> {
    let register_of = |condition: &Condition| map.field_id(&condition.field).register;
    let mut lasting: Vec<&Condition> = Vec::new();
    for step in &register.before_write {
        let Step::Write(conditions) = step else { continue };
        // Each step starts from the register as it was before all of them.
        lasting.retain(|earlier| register_of(earlier) != register_of(&conditions[0]));
        lasting.extend(conditions);
    }
    let is_cleared = |condition: &Condition| {
        let name = &map.table.registers[register_of(condition)].name;
        let clears = |id: usize| map.table.commands[id].clears.contains(name);
        acts.iter().any(|act| matches!(act.deed, Deed::Command(id) if clears(id)))
    };
    let guard = register.write_when.as_ref().map(|condition| &condition.field);
    lasting.retain(|condition| Some(&condition.field) != guard && !is_cleared(condition));
    lasting
}
