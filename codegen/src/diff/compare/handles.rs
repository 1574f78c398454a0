//! The type of a register's handle, which a change to another item can alter.
//!
//! If the driver does something around a register's accesses, its `Reg` or `RegArray` has a guard
//! as a further type parameter. Programs cannot name a guard, so only getting one breaks them.

use crate::diff::change::Class::Breaking;
use crate::diff::comparison::Comparison;
use crate::diff::matching;
use crate::diff::pair::Pair;
use crate::model::{Chip, RegisterId};
use crate::plan::has_closing_transfers;

/// A change shows no more of its registers.
const MOST_NAMES: usize = 5;

/// Reports the registers that get a guard, as one change for each reason.
pub fn compare(diff: &mut Comparison<'_>) {
    let chips = diff.chips();
    let guards = chips.map(Guards::of);
    let mut gains: Vec<(&str, Vec<&str>)> = Vec::new();
    for ids in matching::by_name(chips.map(|chip| &chip.registers[..])).kept {
        let (None, Some(reason)) = (guards.old.reason(ids.old), guards.new.reason(ids.new)) else {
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

struct Guards<'a> {
    chip: &'a Chip,
    /// Why every register has one.
    common_reason: Option<&'static str>,
    mode_register: Option<RegisterId>,
}

impl<'a> Guards<'a> {
    fn of(chip: &'a Chip) -> Self {
        let common_reason = if chip.auto_increment_when.is_some() {
            Some("auto_increment_when")
        } else if chip.registers.iter().any(has_closing_transfers) {
            Some("the chip's first write_when or after_write")
        } else {
            None
        };
        Self { chip, common_reason, mode_register: chip.mode_field().map(|field| field.register) }
    }

    /// Why the register has a guard, if it has one.
    fn reason(&self, id: RegisterId) -> Option<&'static str> {
        let register = &self.chip.registers[id];
        if self.common_reason.is_some() {
            self.common_reason
        } else if !register.write_rules.is_empty() {
            Some("a write rule")
        } else if register.when.is_some() || self.mode_register == Some(id) {
            Some("a mode")
        } else {
            None
        }
    }
}
