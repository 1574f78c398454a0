//! Conditions, written as `register.field = value` or `[values]`.

use crate::check::checker::Checker;
use crate::check::keys::key;
use crate::check::reported::Checked;
use crate::description::{At, Choice, Conditions};
use crate::model::{Condition, Field, FieldId};
use crate::source::Span;

impl Checker<'_> {
    /// The `when` of each register.
    pub fn modes(&mut self) {
        let mut found: Vec<(usize, At<Condition>)> = Vec::new();
        for register in self.written_registers() {
            let Some(written) = &register.written.when else { continue };
            if let Ok(value) = self.setting_condition(written) {
                found.push((register.id, At { value, span: written.span }));
            }
        }
        let Some((_, first)) = found.first() else { return };
        let mode_field = first.field;
        // The error is reported, and the registers still get their modes for the later checks.
        let _ = self.only_writes_change(mode_field, first.span);
        for (id, when) in found {
            if when.field != mode_field {
                let path = self.chip.field_path(mode_field);
                let hint = format!("a chip has one mode field, and another `when` names `{path}`");
                self.error(when.span, "two fields choose among registers", hint);
            } else if id == mode_field.register {
                let hint = "the register with the mode field exists in every mode: remove this key";
                self.error(when.span, "this register depends on its own field", hint);
            } else {
                self.chip.registers[id].when = Some(when.value);
            }
        }
    }

    pub fn auto_increment_when(&mut self) {
        let Some(device) = &self.description.device else { return };
        let condition = self.optional(&device.auto_increment_when, |this, written| {
            let given = key("auto_increment_when", &device.auto_increment_when);
            if this.is_addressless {
                this.refuse_without_addresses(&[given])?;
            }
            this.steps_addresses(given)?;
            let condition = this.setting_condition(written)?;
            this.only_writes_change(condition.field, written.span)?;
            this.can_turn_on_bursts(&condition, written.span)?;
            Ok(condition)
        });
        self.chip.auto_increment_when = condition.unwrap_or(None);
    }

    fn can_turn_on_bursts(&mut self, condition: &Condition, span: Span) -> Checked<()> {
        let id = condition.field.register;
        if self.chip.addresses_per_element(&self.chip.registers[id]) > 1 {
            let message = "the register that turns bursts on would itself need a burst";
            return self.refuse(span, message, "describe the byte with this field as a register");
        }
        self.writes_no_other_register(id, span)
    }

    /// A condition that the driver can make true. Its register becomes a setting.
    pub fn setting_condition(&mut self, written: &Conditions) -> Checked<Condition> {
        let condition = self.one_condition(written)?;
        self.make_setting(condition.field, written.span)?;
        Ok(condition)
    }

    /// A condition on one field that exists once.
    pub fn one_condition(&mut self, written: &Conditions) -> Checked<Condition> {
        let mut entries = self.each_field(written, |this, field, span, choice| {
            this.is_single(field, span)?;
            this.condition(field, choice)
        })?;
        if entries.len() != 1 {
            let hint = "write `register.field = value` after the key, or `[values]` for several";
            return self.refuse(written.span, "this condition must name one field", hint);
        }
        Ok(entries.remove(0).1)
    }

    pub fn condition(&mut self, field: FieldId, choice: &Choice) -> Checked<Condition> {
        let path = self.chip.field_path(field);
        let codes = self.chosen_codes(&self.chip.field(field).clone(), &path, choice)?;
        Ok(Condition { field, codes })
    }

    /// Every code of every listed value, ascending. `path` names the field in messages.
    pub fn chosen_codes(
        &mut self,
        field: &Field,
        path: &str,
        choice: &Choice,
    ) -> Checked<Vec<u64>> {
        let span = choice.span;
        if choice.is_empty() {
            let hint = "list the values for which it holds";
            return self.refuse(span, "with an empty list, the condition never holds", hint);
        }
        let codes_by_value = self.each(choice.iter(), |this, value| {
            this.codes_in(field, path, &At { value: value.clone(), span })
        })?;
        let mut codes = codes_by_value.concat();
        codes.sort_unstable();
        codes.dedup();
        Ok(codes)
    }
}
