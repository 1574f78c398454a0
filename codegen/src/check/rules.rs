//! `[rules]`.

use super::checker::Checker;
use super::notes::notes;
use super::reported::Checked;
use super::scope::Scope;
use crate::description::{self, At};
use crate::model::Rule;

impl Checker<'_> {
    pub(super) fn rules(&mut self) {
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
            this.condition(field, values)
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
}
