//! What happens around a write of a register, and what else the write changes.

use super::sequences::Context;
use crate::check::checker::Checker;
use crate::check::keys::{Key, key};
use crate::check::reported::Checked;
use crate::description::{self, At, Number};
use crate::model::{Chip, FieldId, Operand, RegisterId, Step, WriteRules};
use crate::source::Span;

/// The keys that make up [`WriteRules`].
pub fn write_rule_keys(written: &description::Register) -> [Key; 5] {
    [
        key("write_row", &written.write_row),
        key("write_wait_us", &written.write_wait_us),
        key("write_when", &written.write_when),
        key("before_write", &written.before_write),
        key("after_write", &written.after_write),
    ]
}

/// The fields that the driver sets to obey `rules`, each with its code.
pub fn written_codes(chip: &Chip, rules: &WriteRules) -> Vec<(FieldId, u64)> {
    let mut codes = Vec::new();
    if let Some(when) = &rules.when {
        codes.push((when.field, chip.code_for(when)));
    }
    for step in rules.steps() {
        let Step::Write(_, fields) = step else { continue };
        for &(field, operand) in fields {
            if let Operand::Code(code) = operand {
                codes.push((field, code));
            }
        }
    }
    codes
}

impl Checker<'_> {
    pub fn write_rules(&mut self) {
        let registers = self.written_registers();
        for register in &registers {
            let id = register.id;
            let rules = self.rules_of(id, register.written);
            let sets_all =
                self.optional(&register.written.sets_all, |this, name| this.set_array(id, name));
            self.chip.registers[id].write_rules = rules.unwrap_or_default();
            self.chip.registers[id].sets_all = sets_all.unwrap_or(None);
        }
        for register in &registers {
            let others = self.chip.registers[register.id].write_rules.written_registers();
            // One error for each register is enough, and nothing depends on the result.
            let _ = others
                .into_iter()
                .try_for_each(|other| self.writes_no_other_register(other, register.key.span));
        }
    }

    /// For a register that the driver writes on its own. This rules out chains and circles.
    pub fn writes_no_other_register(&mut self, id: RegisterId, span: Span) -> Checked<()> {
        let register = &self.chip.registers[id];
        if register.write_rules.written_registers().is_empty() {
            return Ok(());
        }
        let name = &register.name.snake;
        let message = format!("this makes the driver write `{name}`, which needs another write");
        let hint = "a register that the driver writes on its own can wait and send commands, but \
                    it can have no `write_when` and no `write` step";
        self.refuse(span, message, hint)
    }

    fn rules_of(&mut self, id: RegisterId, written: &description::Register) -> Checked<WriteRules> {
        let row = self.optional(&written.write_row, |this, row| this.row(id, row));
        let wait_us = self.amount_or(&written.write_wait_us, "write_wait_us", 0..=u32::MAX, 0);
        let when = self.optional(&written.write_when, Self::setting_condition);
        let before = self.optional(&written.before_write, |this, steps| this.steps_around(steps));
        let after = self.optional(&written.after_write, |this, steps| this.steps_around(steps));
        Ok(WriteRules {
            row: row?,
            wait_us: wait_us?,
            when: when?,
            before: before?.unwrap_or_default(),
            after: after?.unwrap_or_default(),
        })
    }

    fn row(&mut self, id: RegisterId, written: &Number) -> Checked<u32> {
        let row = self.amount(written, "write_row", 1..=0x1_0000)?;
        let register = &self.chip.registers[id];
        let extent = self.chip.addresses_per_element(register);
        let crosses = |&(_, address): &(_, u16)| u32::from(address) % row + extent > row;
        let crossing = register.places().find(crosses);
        if let Some((_, address)) = crossing {
            let message = format!("the element at {address:#04X} lies in two rows");
            let hint = "`write_row` counts addresses: correct it, or use narrower elements";
            return self.refuse(written.span, message, hint);
        }
        Ok(row)
    }

    fn steps_around(&mut self, written: &[At<description::Step>]) -> Checked<Vec<Step>> {
        self.each(written, |this, written| {
            let hint = "a step around a write is a `wait_us`, a `command` that does not reset, or \
                        a `write` of a single register";
            let message = "this step cannot run around a write";
            if written.fill.is_some() || written.send.is_some() {
                return this.refuse(written.span, message, hint);
            }
            let step = this.step(written, Context::without_matrix())?;
            let is_unsuited = match step {
                Step::Command(id) => this.chip.commands[id].resets,
                Step::Write(id, _) => this.chip.registers[id].is_array,
                _ => false,
            };
            if is_unsuited {
                return this.refuse(written.span, message, hint);
            }
            Ok(step)
        })
    }

    fn set_array(&mut self, id: RegisterId, name: &At<String>) -> Checked<RegisterId> {
        let target = self.find_register(name, name.span)?;
        let register = &self.chip.registers[id];
        let array = &self.chip.registers[target];
        if register.is_array || !array.is_array || array.size != register.size {
            let message = format!("the chip cannot copy this register to `{}`", array.name.snake);
            let hint =
                "`sets_all` is for a single register, and names an array of the same `width`";
            return self.refuse(name.span, message, hint);
        }
        Ok(target)
    }
}
