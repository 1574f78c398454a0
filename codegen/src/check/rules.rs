//! `[rules]`.

use super::Checker;
use super::names::Scope;
use super::notes::notes;
use crate::description::{self, At};
use crate::model::{Condition, Rule};

impl Checker<'_> {
    pub(super) fn rules(&mut self) {
        let mut scope = Scope::new("rule");
        for (name, rule) in self.description.rules.iter() {
            let checked = self.rule(name, rule, &mut scope);
            self.chip.rules.extend(checked);
        }
        self.chip.rules.sort_by(|a, b| a.name.cmp(&b.name));
    }

    fn rule(
        &mut self,
        key: &At<String>,
        written: &description::Rule,
        scope: &mut Scope,
    ) -> Option<Rule> {
        let name = self.distinct_name(key, scope);
        let entries = self.by_setting(&written.forbid, |this, field, values| {
            let mut codes = this
                .each(values.iter(), |this, value| this.codes_of(field, value, values.span))?
                .concat();
            codes.sort_unstable();
            codes.dedup();
            Some(codes)
        })?;
        if entries.is_empty() || entries.iter().any(|(_, codes)| codes.is_empty()) {
            return self.refuse(
                written.forbid.span,
                "this rule forbids nothing",
                "write `forbid.register.field = [values]`",
            );
        }
        Some(Rule {
            name: name?,
            notes: notes(written),
            bus: written.bus.as_ref().map(|bus| bus.value),
            conditions: entries
                .into_iter()
                .map(|(field, codes)| Condition { field, codes })
                .collect(),
        })
    }
}
