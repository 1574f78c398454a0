//! `[rules]`.

use super::write_rules::written_codes;
use crate::check::checker::Checker;
use crate::check::notes::notes;
use crate::check::reported::Checked;
use crate::check::scope::Scope;
use crate::description::{self, At};
use crate::model::{Condition, FieldId, Rule};
use crate::source::Span;

impl Checker<'_> {
    pub fn rules(&mut self) {
        let mut names = Scope::new("rule");
        for (key, written) in self.description.rules.iter() {
            if let Ok(rule) = self.rule(key, written, &mut names) {
                self.chip.rules.push(rule);
            }
        }
        self.chip.rules.sort_by(|a, b| a.name.cmp(&b.name));
    }

    fn rule(
        &mut self,
        key: &At<String>,
        written: &description::Rule,
        names: &mut Scope,
    ) -> Checked<Rule> {
        let name = self.distinct_name(key, names);
        let entries = self.each_field(&written.forbid, |this, field, span, values| {
            this.make_setting(field, span)?;
            if values.is_empty() {
                let hint = "list the forbidden values; a field that may have any value is left out";
                return this.refuse(
                    values.span,
                    "with an empty list, the rule forbids nothing",
                    hint,
                );
            }
            let condition = this.condition(field, values)?;
            this.driver_never_writes(&condition, span)?;
            Ok(condition)
        })?;
        if entries.is_empty() {
            let hint = "write `forbid.register.field = [values]`";
            return self.refuse(written.forbid.span, "this rule forbids nothing", hint);
        }
        let conditions = entries.into_iter().map(|(_, condition)| condition);
        Ok(Rule {
            name: name?,
            notes: notes(written),
            bus: written.bus.as_ref().map(|bus| bus.value),
            conditions: conditions.collect(),
        })
    }

    /// Refuses a forbidden value that the driver writes by itself. It holds only the writes of a
    /// program to the rules, so it would break this one unnoticed.
    fn driver_never_writes(&mut self, condition: &Condition, span: Span) -> Checked<()> {
        let chip = &self.chip;
        let mut codes = Vec::new();
        if let Some(when) = &chip.auto_increment_when {
            codes.push((when.field, chip.code_for(when)));
        }
        for register in chip.registers.iter() {
            codes.extend(written_codes(chip, &register.write_rules));
        }
        let meets = |(field, code): &(FieldId, u64)| {
            *field == condition.field && condition.codes.contains(code)
        };
        if !codes.iter().any(meets) {
            return Ok(());
        }
        let path = chip.field_path(condition.field);
        let message = format!("the driver could break this rule when it sets `{path}` by itself");
        let hint = "a rule cannot list a value that the driver writes for `write_when`, for \
                    `auto_increment_when` or in a step around a write";
        self.refuse(span, message, hint)
    }
}
