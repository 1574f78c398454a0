//! The type of a register's handle, which a change to another item can alter.
//!
//! If the driver does something around a register's accesses, its `Reg` or `RegArray` has a guard
//! as a further type parameter. Programs cannot name a guard, so only getting one breaks them.

use crate::diff::change::Class::Breaking;
use crate::diff::comparison::Comparison;
use crate::diff::matching;
use crate::diff::pair::Pair;
use crate::model::RegisterId;
use crate::plan::Plan;

/// A change shows no more of its registers.
const MOST_NAMES: usize = 5;

/// Reports the registers that get a guard, as one change for each reason.
pub fn compare(diff: &mut Comparison<'_>) {
    let chips = diff.chips();
    let plans = diff.plans;
    let mut gains: Vec<(&str, Vec<&str>)> = Vec::new();
    for ids in matching::by_name(chips.map(|chip| &chip.registers[..])).kept {
        let (None, Some(reason)) = (reason(plans.old, ids.old), reason(plans.new, ids.new)) else {
            continue;
        };
        let name = chips.new.registers[ids.new].name.snake.as_str();
        match gains.iter_mut().find(|(known, _)| *known == reason) {
            Some((_, names)) => names.push(name),
            None => gains.push((reason, vec![name])),
        }
    }
    for (reason, names) in gains {
        let plain = "a plain Reg or RegArray";
        let (place, before) = match names[..] {
            [name] => (format!("registers.{name}"), plain.to_owned()),
            _ => ("registers".to_owned(), format!("{plain} for {}", listed(&names))),
        };
        let after = format!("one with a guard, because of {reason}");
        diff.report(Breaking, &place, "type of the handle", Pair::new(before, after));
    }
}

fn listed(names: &[&str]) -> String {
    if names.len() <= MOST_NAMES {
        return names.join(", ");
    }
    format!("{} and {} more", names[..MOST_NAMES].join(", "), names.len() - MOST_NAMES)
}

/// Why the register has a guard, if it has one.
fn reason(plan: &Plan<'_>, id: RegisterId) -> Option<&'static str> {
    let access = plan.device.access(id)?;
    Some(if plan.chip.auto_increment_when.is_some() {
        "auto_increment_when"
    } else if !plan.device.closings.is_empty() {
        "the chip's first write_when or after_write"
    } else if access.has_write_steps() {
        "a write rule"
    } else {
        "a mode"
    })
}
