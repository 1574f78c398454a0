//! Whether what was written is permitted.

use std::ops::Range;

use crate::bits;
use crate::chip::Chip;
use crate::error::{Violation, ViolationKind};
use crate::map::{Element, Field, Register};
use crate::table::{Access, Rule};

/// What one transfer wrote to one element.
pub struct Written {
    pub element: Element,
    /// The bytes, counted in the order in which they are sent.
    pub offsets: Range<usize>,
    pub before: Vec<u8>,
    pub meant: Vec<u8>,
}

impl Written {
    /// A register that is sent a byte at a time passes through codes that nobody asked for.
    fn settles(&self, register: &Register, lsb: usize, width: usize) -> bool {
        let sent = |bit: usize| self.offsets.contains(&register.byte_at(bit / 8));
        self.offsets.end == register.row.size || sent(lsb) && sent(lsb + width - 1)
    }
}

impl Chip {
    pub fn judge(&self, writes: &[Written]) -> Vec<Violation> {
        let mut found = Vec::new();
        for written in writes {
            found.extend(self.reserved_bits(written));
            self.add_forbidden_codes(written, &mut found);
        }
        found.extend(self.map.table.rules.iter().filter_map(|rule| self.broken(rule, writes)));
        found
    }

    fn reserved_bits(&self, written: &Written) -> Option<Violation> {
        let register = &self.map.registers[written.element.register];
        let changed = |at: usize| {
            let power_on = register.reset.as_ref().map_or(0, |reset| reset[at]);
            let (meant, reserved) = (written.meant[at], !register.masks[at].in_fields);
            (meant ^ power_on) & (meant ^ written.before[at]) & reserved
        };
        (0..register.row.size).any(|at| changed(at) != 0).then(|| {
            let mask = bits::to_hex(&(0..register.row.size).map(changed).collect::<Vec<_>>());
            let name = self.map.element_name(written.element);
            Violation::new(
                ViolationKind::ReservedBits,
                format!("bits {mask} of `{name}` are reserved"),
            )
        })
    }

    fn add_forbidden_codes(&self, written: &Written, found: &mut Vec<Violation>) {
        let register = &self.map.registers[written.element.register];
        let is_stored = |field: &&Field| matches!(field.access, Access::RW | Access::W);
        for field in register.fields.iter().filter(|it| it.values.is_some()).filter(is_stored) {
            let width = field.row.width;
            for lsb in field.lsbs().filter(|&lsb| written.settles(register, lsb, width)) {
                let code = bits::get(&written.meant, lsb, width);
                let power_on = register.reset.as_ref().map(|reset| bits::get(reset, lsb, width));
                if field.forbidden().contains(&code) && Some(code) != power_on {
                    let name = self.map.element_name(written.element);
                    let message = format!("`{name}.{}` must not be {code:#04X}", field.name());
                    found.push(Violation::new(ViolationKind::ForbiddenCode, message));
                }
            }
        }
    }

    pub fn breaks(&self, Rule(_, bus, conditions): &Rule) -> bool {
        bus.is_none_or(|only| only == self.bus.kind) && conditions.iter().all(|it| self.holds(it))
    }

    /// A program is not to blame for the power-on values, or for garbage that it has yet to replace.
    fn broken(&self, rule: &Rule, writes: &[Written]) -> Option<Violation> {
        if !self.breaks(rule) {
            return None;
        }
        let fields = || rule.2.iter().map(|condition| self.map.field_named[condition.0]);
        let settles_rule = |written: &Written| {
            let register = &self.map.registers[written.element.register];
            let own = || fields().filter(|field| field.register == written.element.register);
            own().next().is_some()
                && own().all(|field| written.settles(register, field.row.lsb, field.row.width))
        };
        let is_as_at_power_on = |field: Field| {
            let reset = self.map.registers[field.register].reset.as_ref();
            reset
                .is_some_and(|it| bits::get(it, field.row.lsb, field.row.width) == self.code(field))
        };
        let to_blame = writes.iter().any(settles_rule)
            && !fields().all(is_as_at_power_on)
            && !fields().any(|field| self.arbitrary[field.register]);
        to_blame.then(|| {
            let setting = |field: Field| {
                let value = self.value(Element { register: field.register, index: 0 });
                format!("`{}` = {}", field.row.path, field.label(value, field.row.lsb))
            };
            let settings = fields().map(setting).collect::<Vec<_>>().join(" with ");
            Violation::new(ViolationKind::BrokenRule, format!("`{}` forbids {settings}", rule.0))
        })
    }
}
