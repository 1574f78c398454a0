//! Whether what was written is permitted. What is not known is never a violation.

use std::ops::Range;

use super::super::map::names;
use super::super::map::{Element, FieldId};
use super::super::table::{Access, Field, Register, Rule};
use super::super::text::quantity;
use super::super::violation::{Violation, ViolationKind};
use super::ChipState;
use super::value::{self, Byte};

/// What one transfer wrote to one element.
pub struct Written {
    pub element: Element,
    /// The bytes, counted in the order in which they are sent.
    pub offsets: Range<usize>,
    pub before: Vec<Byte>,
    /// `before`, with the bytes that were sent.
    pub intended: Vec<Byte>,
}

impl Written {
    /// Whether the transfer had every bit of one copy of `field`.
    pub fn carries(&self, register: &Register, field: &Field, copy: usize) -> bool {
        field.bits(copy).all(|bit| self.offsets.contains(&register.reorder(bit / 8)))
    }

    /// Whether that copy now has the code that the program meant.
    ///
    /// A register that is sent a byte at a time passes through codes that nobody asked for.
    fn completes(&self, register: &Register, field: &Field, copy: usize) -> bool {
        self.offsets.end == register.size || self.carries(register, field, copy)
    }
}

pub fn violations(chip: &ChipState, writes: &[Written]) -> Vec<Violation> {
    let mut found = Vec::new();
    for written in writes {
        check_reserved_bits(chip, written, &mut found);
        check_codes(chip, written, &mut found);
    }
    for rule in &chip.map.table.rules {
        if chip.breaks(rule) && program_is_to_blame(chip, rule, writes) {
            found.push(broken_rule(chip, rule));
        }
    }
    found
}

/// A reserved bit may be written as it is at power-on, or as the chip holds it.
///
/// Beside the dots of a matrix it may also be written as 0.
fn check_reserved_bits(chip: &ChipState, written: &Written, found: &mut Vec<Violation>) {
    let register = chip.map.register(written.element);
    let masks = &chip.map.masks[written.element.register];
    let reset = register.reset_of(written.element.index);
    let may_be_zero = chip.map.holds_dots(written.element.register);
    let changed_bits = |position: usize| {
        let power_on = Byte::new(reset.map_or(0, |reset| reset[position]));
        let intended = written.intended[position];
        intended.differences(power_on)
            & intended.differences(written.before[position])
            & !masks[position].in_fields
            & if may_be_zero { intended.bits } else { 0xFF }
    };
    if (0..register.size).any(|position| changed_bits(position) != 0) {
        let changed: Vec<u8> = (0..register.size).map(changed_bits).collect();
        let name = names::element_name(&chip.map, written.element);
        let message = format!("bits {} of `{name}` are reserved", value::hex(&changed));
        found.push(Violation::new(ViolationKind::ReservedBits, message));
    }
}

fn check_codes(chip: &ChipState, written: &Written, found: &mut Vec<Violation>) {
    let register = chip.map.register(written.element);
    for field in &register.fields {
        let is_sent = matches!(field.access, Access::RW | Access::W);
        let values = chip.map.values_of(field).filter(|_| is_sent);
        let forbidden = values.map_or(&[][..], |values| &values.forbidden);
        if forbidden.is_empty() && field.write_as.is_none() {
            continue;
        }
        if chip.map.has_field(field, &written.intended) != Some(true) {
            continue;
        }
        let name = || format!("{}.{}", names::element_name(&chip.map, written.element), field.name);
        for copy in 0..field.copies() {
            let Some(code) = value::field_code(&written.intended, field, copy) else {
                continue;
            };
            if let Some(fixed) = field.write_as {
                if code != fixed && written.carries(register, field, copy) {
                    let message = format!("`{}` must be written as {fixed:#04X}", name());
                    found.push(Violation::new(ViolationKind::ReservedBits, message));
                }
            } else if forbidden.contains(&code)
                && written.completes(register, field, copy)
                && power_on_code(chip, written.element, field, copy) != Some(code)
            {
                let message = format!("`{}` must not be {code:#04X}", name());
                found.push(Violation::new(ViolationKind::ForbiddenCode, message));
            }
        }
    }
}

fn power_on_code(chip: &ChipState, element: Element, field: &Field, copy: usize) -> Option<u64> {
    let reset = chip.map.register(element).reset_of(element.index)?;
    value::field_code(&value::known(reset), field, copy)
}

impl ChipState {
    /// Whether the settings are known to break `rule`.
    pub fn breaks(&self, rule: &Rule) -> bool {
        rule.bus.is_none_or(|only| only == self.bus.kind)
            && rule.conditions.iter().all(|condition| self.holds(condition) == Some(true))
    }
}

fn fields_of(chip: &ChipState, rule: &Rule) -> Vec<FieldId> {
    rule.conditions.iter().map(|condition| chip.map.field_id(&condition.field)).collect()
}

/// A program is not to blame for the power-on values, or for garbage that it has yet to replace.
fn program_is_to_blame(chip: &ChipState, rule: &Rule, writes: &[Written]) -> bool {
    let map = &chip.map;
    let fields = fields_of(chip, rule);
    let completes_its_fields = |written: &Written| {
        let register = map.register(written.element);
        let own = fields.iter().filter(|id| id.register == written.element.register);
        let mut own = own.map(|&id| map.field(id)).peekable();
        own.peek().is_some() && own.all(|it| written.completes(register, it, 0))
    };
    let is_as_at_power_on = |&id: &FieldId| {
        power_on_code(chip, Element::only(id.register), map.field(id), 0) == chip.code(id)
    };
    writes.iter().any(completes_its_fields)
        && !fields.iter().all(is_as_at_power_on)
        && !fields.iter().any(|id| chip.holds_garbage[id.register])
}

fn broken_rule(chip: &ChipState, rule: &Rule) -> Violation {
    let mut settings = Vec::new();
    for condition in &rule.conditions {
        let id = chip.map.field_id(&condition.field);
        let field = chip.map.field(id);
        let value = chip.value(Element::only(id.register));
        let text = quantity::field_text(&chip.map, field, value, 0);
        settings.push(format!("`{}` = {text}", condition.field));
    }
    let message = format!("`{}` forbids {}", rule.name, settings.join(" with "));
    Violation::new(ViolationKind::BrokenRule, message)
}
