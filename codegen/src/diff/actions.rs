//! Commands, splits and rules.

use super::change::Class::{Additive, Behaviour, Breaking};
use super::comparison::{Comparison, Sides, breaking_if, sorted};
use super::device::page_name;
use super::wire;
use crate::emit::facts;
use crate::emit::text::{duration, hex};
use crate::model::{Chip, Command, Condition, FieldId, Rule, Split};

impl<'a> Comparison<'a> {
    pub fn commands(&mut self, lists: [&'a [Command]; 2]) {
        for (place, sides) in self.items("commands", lists, Breaking, |_| Additive, target) {
            self.command(&place, sides);
        }
    }

    fn command(&mut self, place: &str, sides: Sides<'a, Command>) {
        let [(old_chip, old), (chip, new)] = sides;
        let Command {
            name: _,
            notes,
            page,
            address,
            value,
            any_value,
            resets,
            needs_running,
            clears,
            wait_us,
        } = old;
        self.notes(place, [notes, &new.notes]);
        // A page that gets another number has one change for all that is on it.
        let changes_page = page_name(old_chip, *page) != page_name(chip, new.page);
        if changes_page || (*address, *value) != (new.address, new.value) {
            let texts = sides.map(|(chip, command)| target(chip, command));
            if let Some(change) = self.compare(Behaviour, place, "bytes", texts) {
                change.wire = wire::command(sides);
            }
        }
        // Only a command that waits takes a delay.
        let waits = [*wait_us, new.wait_us].map(|time| (time > 0).then(|| duration(time)));
        self.compare(breaking_if(waits.contains(&None)), place, "wait", waits);
        self.flag(Behaviour, place, "takes any value", [*any_value, new.any_value]);
        self.flag(Behaviour, place, "resets the chip", [*resets, new.resets]);
        self.flag(Behaviour, place, "ignored in shutdown", [*needs_running, new.needs_running]);
        let cleared = [(old_chip, clears), (chip, &new.clears)].map(|(chip, ids)| {
            sorted(ids.iter().map(|&id| chip.registers[id].name.snake.clone()), ", ")
        });
        self.compare(Behaviour, place, "clears", cleared);
    }

    pub fn splits(&mut self, lists: [&'a [Split]; 2]) {
        for (place, sides) in self.items("splits", lists, Breaking, |_| Additive, parts) {
            let [(_, old), (_, new)] = sides;
            let Split { name: _, notes, parts: _, width, signed, low_first, readable, writable } =
                old;
            self.notes(&place, [notes, &new.notes]);
            let types = [(*signed, *width), (new.signed, new.width)]
                .map(|(signed, width)| format!("{}{width}", if signed { 'i' } else { 'u' }));
            self.compare(Breaking, &place, "type", types);
            self.offer(&place, "can be read", [*readable, new.readable]);
            self.offer(&place, "can be written", [*writable, new.writable]);
            for (what, texts) in [
                ("parts", sides.map(|(chip, split)| parts(chip, split))),
                ("low part first", [low_first, &new.low_first].map(bool::to_string)),
            ] {
                if let Some(change) = self.compare(Behaviour, &place, what, texts) {
                    change.wire = wire::split(sides);
                }
            }
        }
    }

    /// A rule decides at run time whether a write is sent or refused.
    pub fn rules(&mut self, lists: [&'a [Rule]; 2]) {
        for (place, sides) in self.items("rules", lists, Behaviour, |_| Behaviour, facts::forbidden)
        {
            let [(_, Rule { name: _, notes, bus, conditions: _ }), (_, new)] = sides;
            self.notes(&place, [notes, &new.notes]);
            let buses = [*bus, new.bus].map(|bus| bus.map(|bus| bus.label()));
            self.compare(Behaviour, &place, "only on the bus", buses);
            let texts = sides.map(|(chip, rule)| conditions(chip, rule));
            self.compare(Behaviour, &place, "forbids", texts);
        }
    }
}

fn target(chip: &Chip, command: &Command) -> String {
    let page = chip.page_number(command.page).map(|page| format!("page {page}, "));
    let value = command.value.map(|value| format!(", value {}", hex(value, 8)));
    format!("{}{}{}", page.unwrap_or_default(), hex(command.address, 8), value.unwrap_or_default())
}

pub fn parts(chip: &Chip, split: &Split) -> String {
    split.parts.iter().map(|&part| chip.field_path(part)).collect::<Vec<_>>().join(", ")
}

pub fn conditions(chip: &Chip, rule: &Rule) -> String {
    let conditions = rule.conditions.iter().map(|Condition { field, codes }| {
        let values = sorted(codes.iter().map(|&code| code_name(chip, *field, code)), " or ");
        format!("{} is {}", chip.field_path(*field), values.unwrap_or_default())
    });
    sorted(conditions, ", and ").unwrap_or_default()
}

/// A code by the name of its value, which stays when the value gets another code.
pub fn code_name(chip: &Chip, at: FieldId, code: u64) -> String {
    match chip.values_of(chip.field(at)).and_then(|values| values.value_of(code)) {
        Some(value) => value.name.snake.clone(),
        None if chip.field(at).width == 1 => (code == 1).to_string(),
        None => hex(code, 8),
    }
}
