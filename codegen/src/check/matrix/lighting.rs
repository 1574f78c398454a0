//! The settings that decide whether a matrix shows its picture, and what `init` makes of them.

use crate::check::checker::Checker;
use crate::check::keys::{is_on, key, switch};
use crate::check::reported::Checked;
use crate::description::{self, Conditions};
use crate::model::{Chip, Condition, DotMap, FieldId, Matrix};
use crate::source::Span;

impl Checker<'_> {
    /// `dark_when` or `full_when`.
    pub fn overrides(
        &mut self,
        written: &Option<Conditions>,
        levels: &Checked<DotMap>,
    ) -> Checked<Vec<Condition>> {
        let Some(written) = written else { return Ok(Vec::new()) };
        let levels = levels.clone()?;
        let entries = self.each_field(written, |this, id, span, choice| {
            if id.register != levels.register {
                this.make_setting(id, span)?;
                return this.condition(id, choice);
            }
            this.is_plain(id, span)?;
            let field = this.chip.field(id);
            if field.repeat.is_some()
                || field.width > 64
                || (field.mask() & levels.mask()).bits() > 0
            {
                let message = format!("`{}` cannot override the levels", this.chip.field_path(id));
                let hint = "name a field of at most 64 bits that is in no slot and has no `count`";
                return this.refuse(span, message, hint);
            }
            this.condition(id, choice)
        })?;
        Ok(entries.into_iter().map(|(_, condition)| condition).collect())
    }

    pub fn zero_current_is_dark(&mut self, written: &description::Matrix) -> Checked<bool> {
        let given = &written.zero_current_is_dark;
        if written.global_current.is_none() {
            self.refuse_without(&[key("zero_current_is_dark", given)], "global_current")?;
        }
        Ok(given.as_ref().is_none_or(|is_dark| is_dark.value))
    }

    pub fn resend_after_wake(&mut self, written: &description::Matrix) -> Checked<bool> {
        let given = &written.resend_after_wake;
        if written.shutdown.is_none() {
            self.refuse_without(&[switch("resend_after_wake", given)], "shutdown")?;
        }
        Ok(is_on(given))
    }

    /// `initial`, with the setting that turns bursts on.
    pub fn initial(&mut self, written: &description::Matrix) -> Checked<Vec<(FieldId, u64)>> {
        let bursts = self.chip.auto_increment_when.clone();
        let mut initial = self.each_field(&written.initial, |this, field, span, value| {
            this.make_setting(field, span)?;
            let code = this.code_of(field, value)?;
            if bursts.as_ref().is_some_and(|it| it.field == field && !it.codes.contains(&code)) {
                let hint = "remove it: `init` makes `auto_increment_when` hold";
                return this.refuse(span, "this turns off the bursts that a matrix needs", hint);
            }
            Ok(code)
        })?;
        if let Some(bursts) = &bursts
            && initial.iter().all(|(field, _)| *field != bursts.field)
        {
            initial.push((bursts.field, self.chip.code_for(bursts)));
            initial.sort_unstable();
        }
        Ok(initial)
    }

    /// After `init` the settings must break no rule, and the chip must be able to show a picture.
    pub fn starts_lit(&mut self, matrix: &Matrix, span: Span) -> Checked<()> {
        let chip = &self.chip;
        let code_after_init = |field| code_after_init(chip, matrix, field);
        if let Some(rule) = chip.rules.iter().find(|rule| rule.is_broken(code_after_init)) {
            let message = format!("the settings after `init` break the rule `{}`", rule.name.snake);
            return self.refuse(span, message, "choose permitted values under `initial`");
        }
        if let Some(shutdown) = matrix.shutdown
            && code_after_init(shutdown.field) != shutdown.running
        {
            let path = chip.field_path(shutdown.field);
            let hint = format!("give `initial.{path}` its running value");
            return self.refuse(span, "`init` would leave the chip shut down", hint);
        }
        for &field in &matrix.global_current {
            if matrix.zero_current_is_dark && code_after_init(field) == 0 {
                let path = chip.field_path(field);
                let hint = format!(
                    "give `initial.{path}` a moderate value; if 0 is not dark on this chip, add \
                     `zero_current_is_dark = false`"
                );
                return self.refuse(span, "`init` would leave the global current at 0", hint);
            }
        }
        for (key, conditions) in
            [("dark_when", &matrix.dark_when), ("full_when", &matrix.full_when)]
        {
            let holds = |it: &&Condition| it.codes.contains(&code_after_init(it.field));
            if let Some(condition) = conditions.iter().find(holds) {
                let path = chip.field_path(condition.field);
                let message = format!("after `init`, `{key}` would hold for `{path}`");
                let hint = "give a setting another value under `initial`, and a field beside the \
                            levels a `write_as`";
                return self.refuse(span, message, hint);
            }
        }
        Ok(())
    }
}

pub fn code_after_init(chip: &Chip, matrix: &Matrix, field: FieldId) -> u64 {
    if field.register == matrix.levels.register {
        return chip.field(field).write_as.unwrap_or(0);
    }
    let changed = matrix.initial.iter().find(|(changed, _)| *changed == field);
    changed.map_or_else(|| chip.initial_code(field), |&(_, code)| code)
}
