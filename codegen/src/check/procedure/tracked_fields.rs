//! The mode field and the field that turns bursts on. The driver goes by what it last wrote or read
//! there, so nothing else may change them.

use super::write_rules::written_codes;
use crate::check::checker::Checker;
use crate::check::references::spells;
use crate::check::reported::Checked;
use crate::model::{Chip, Condition, FieldId, WriteRules};
use crate::source::Span;

impl Checker<'_> {
    /// `span` is that of the condition which names the field.
    pub fn only_writes_change(&mut self, field: FieldId, span: Span) -> Checked<()> {
        let path = self.chip.field_path(field);
        if self.chip.field(field).volatile {
            let message =
                format!("the driver cannot keep track of `{path}`: the chip changes it by itself");
            let hint = "if the chip changes only other fields, give them `volatile` or \
                        `access = \"rc\"`, in place of the register's `volatile` or `read_clears`";
            return self.refuse(span, message, hint);
        }
        let register = &self.chip.registers[field.register].name;
        let commands = self.description.commands.iter();
        let mut cleared = commands.flat_map(|(_, command)| &command.clears);
        if let Some(name) = cleared.find(|name| spells(name, register)) {
            let message = format!("the driver cannot keep track of `{path}`: a command clears it");
            let hint = "if the command gives every register its power-on value, give it `resets`; \
                        otherwise the format cannot describe it";
            return self.refuse(name.span, message, hint);
        }
        Ok(())
    }

    /// The driver checks the mode and turns bursts on before it obeys a register's write rules.
    pub fn write_rules_keep_tracked_fields(&mut self) {
        for written in self.written_registers() {
            let register = &self.chip.registers[written.id];
            let mut needed = register.when.iter().chain(&self.chip.auto_increment_when);
            let Some(broken) = needed.find(|it| breaks(&self.chip, &register.write_rules, it))
            else {
                continue;
            };
            let path = self.chip.field_path(broken.field);
            let message = format!("a write of `{}` would change `{path}`", register.name.snake);
            let hint = "its `write_when` and steps must keep to its `when`, and to \
                        `auto_increment_when`: correct one of them";
            self.error(written.key.span, message, hint);
        }
    }
}

/// Whether obeying `rules` gives the field of `condition` a code for which it does not hold.
fn breaks(chip: &Chip, rules: &WriteRules, condition: &Condition) -> bool {
    let codes = written_codes(chip, rules);
    codes.iter().any(|(field, code)| *field == condition.field && !condition.codes.contains(code))
}
