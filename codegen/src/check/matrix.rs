//! `[matrix]` as a whole.

use super::checker::Checker;
use super::notes::notes;
use super::reported::Checked;
use crate::description::{self, At};
use crate::limits;
use crate::model::{FieldId, Matrix, RegisterId, Size};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn matrix(&mut self) {
        if let Some(written) = &self.description.matrix {
            self.chip.matrix = self.whole_matrix(written).ok();
        }
    }

    fn whole_matrix(&mut self, written: &At<description::Matrix>) -> Checked<Matrix> {
        let width = self.amount(&written.width, "width", 1..=limits::MATRIX_SIDE);
        let height = self.amount(&written.height, "height", 1..=limits::MATRIX_SIDE);
        let full = Size { width: width?, height: height?, first_line: 0 };
        let levels = self.levels(&written.levels, full);
        let scaling = self.scaling(written, full);

        let mut dot_registers = Vec::new();
        if let Ok(levels) = &levels {
            dot_registers.push(levels.register);
        }
        if let Ok(Some(scaling)) = &scaling {
            dot_registers.push(scaling.map.register);
        }
        self.shadow_settings(&dot_registers);

        let sizes = self.optional(&written.sizes, |this, sizes| this.sizes(sizes, full));
        let latch = self.optional(&written.latch, Self::latch);
        let shutdown = self.optional(&written.shutdown, Self::shutdown);
        let global_current = self.optional(&written.global_current, Self::global_current);
        let iset_millivolts = self.optional(&written.iset_millivolts, |this, number| {
            this.amount(number, "iset_millivolts", 1..=4_000_000)
        });
        let settings = self.settings(&written.settings);
        let initial = self.each_field(&written.initial, |this, field, span, value| {
            this.make_setting(field, span)?;
            this.code_of(field, value)
        });
        let detection = self.optional(&written.detection, |this, detection| {
            this.detection(written, detection, full)
        });
        let reset = self.reset_sequence(written);
        let load = self.load_sequence(written, latch?);
        let matrix = Matrix {
            notes: notes(&written.value),
            width: full.width,
            height: full.height,
            sizes: sizes?,
            levels: levels?,
            scaling: scaling?,
            latch: latch?,
            shutdown: shutdown?,
            global_current: global_current?.unwrap_or_default(),
            iset_millivolts: iset_millivolts?,
            settings: settings?,
            initial: initial?,
            reset: reset?,
            load: load?,
            detection: detection?,
        };
        self.hold_only_dots(&dot_registers, written.span)?;
        self.starts_lit(&matrix, written.span)?;
        Ok(matrix)
    }

    /// `restore` sends every setting, so the driver needs a copy of each. The dots are not among
    /// them, because they have a frame buffer.
    fn shadow_settings(&mut self, dot_registers: &[RegisterId]) {
        for id in 0..self.chip.registers.len() {
            let register = &self.chip.registers[id];
            let is_setting = self.chip.exists_once(register)
                && register.access.writable()
                && register.reset.is_some();
            if dot_registers.contains(&id) {
                self.chip.registers[id].shadowed = false;
            } else if is_setting {
                self.chip.registers[id].shadowed = true;
            }
        }
    }

    fn hold_only_dots(&mut self, dot_registers: &[RegisterId], span: Span) -> Checked<()> {
        for (index, &id) in dot_registers.iter().enumerate() {
            let other_use = if dot_registers[..index].contains(&id) {
                Some("both the levels and the scaling".to_owned())
            } else {
                self.use_besides_dots(id)
            };
            if let Some(other_use) = other_use {
                let name = &self.chip.registers[id].name.snake;
                let message = format!("`{name}` holds dots, and is used by {other_use}");
                let hint =
                    "the driver writes a register of dots whole, so it can have no other use";
                return self.refuse(span, message, hint);
            }
        }
        Ok(())
    }

    fn use_besides_dots(&self, id: RegisterId) -> Option<String> {
        for rule in &self.chip.rules {
            if rule.conditions.iter().any(|condition| condition.field.register == id) {
                return Some(format!("the rule `{}`", rule.name.snake));
            }
        }
        for split in &self.chip.splits {
            if split.parts.iter().any(|part| part.register == id) {
                return Some(format!("the split `{}`", split.name.snake));
            }
        }
        if self.chip.registers[id].shadowed {
            return Some("a setting or a step of the matrix".to_owned());
        }
        None
    }

    /// After `init` the settings must break no rule, and the chip must be able to show a picture.
    fn starts_lit(&mut self, matrix: &Matrix, span: Span) -> Checked<()> {
        let chip = &self.chip;
        let code_after_init = |field: FieldId| {
            let changed = matrix.initial.iter().find(|(changed, _)| *changed == field);
            changed.map_or_else(|| chip.initial_code(field), |&(_, code)| code)
        };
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
            if code_after_init(field) == 0 {
                let path = chip.field_path(field);
                let hint = format!(
                    "give `initial.{path}` a moderate value; if 0 is not dark on this chip, the \
                     field can be listed under `settings` instead"
                );
                return self.refuse(span, "`init` would leave the global current at 0", hint);
            }
        }
        Ok(())
    }
}
