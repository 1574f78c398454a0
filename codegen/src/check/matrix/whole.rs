//! `[matrix]` as a whole.

use crate::check::checker::{Checker, WrittenRegister};
use crate::check::keys::{Key, is_on, key};
use crate::check::notes::notes;
use crate::check::reported::Checked;
use crate::description::{self, At};
use crate::limits;
use crate::model::{Matrix, RegisterId, Size};
use crate::source::Span;

impl Checker<'_> {
    pub fn matrix(&mut self) {
        if let Some(written) = &self.description.matrix {
            self.chip.matrix = self.whole_matrix(written).ok();
        }
    }

    fn whole_matrix(&mut self, written: &At<description::Matrix>) -> Checked<Matrix> {
        let width = self.amount(&written.width, "width", 1..=limits::MATRIX_SIDE);
        let height = self.amount(&written.height, "height", 1..=limits::MATRIX_SIDE);
        let full = Size { width: width?, height: height?, first_line: 0 };
        let levels = self.levels(&written.levels, full);
        let scaling = self.scaling(written, full, &levels);
        let enables = self.optional(&written.enables, |this, map| this.enables(map, full, &levels));

        let mut dot_registers = Vec::new();
        if let Ok(levels) = &levels {
            dot_registers.push(levels.register);
        }
        if let Ok(Some(scaling)) = &scaling {
            dot_registers.push(scaling.map.register);
        }
        if let Ok(Some(enables)) = &enables {
            dot_registers.push(enables.register);
        }
        self.has_no_modes()?;
        self.mark_settings(&dot_registers);

        let sizes = self.optional(&written.sizes, |this, sizes| this.sizes(sizes, full));
        let latch = self.optional(&written.latch, Self::latch);
        let shutdown = self.optional(&written.shutdown, Self::shutdown);
        let global_current = self.optional(&written.global_current, Self::global_current);
        let iset_millivolts = self.optional(&written.iset_millivolts, |this, number| {
            this.amount(number, "iset_millivolts", 1..=4_000_000)
        });
        let settings = self.settings(written);
        let initial = self.initial(written);
        let dark_when = self.overrides(&written.dark_when, &levels);
        let full_when = self.overrides(&written.full_when, &levels);
        let zero_current_is_dark = self.zero_current_is_dark(written);
        let resend_after_wake = self.resend_after_wake(written);
        let detection = self.optional(&written.detection, |this, detection| {
            this.detection(written, detection, full, &levels)
        });
        let reset = self.reset_sequence(written);
        let load = self.load_sequence(written, latch?);
        let mut matrix = Matrix {
            notes: notes(&written.value),
            width: full.width,
            height: full.height,
            sizes: sizes?,
            levels: levels?,
            scaling: scaling?,
            enables: enables?,
            frames: None,
            latch: latch?,
            shutdown: shutdown?,
            dark_when: dark_when?,
            full_when: full_when?,
            zero_current_is_dark: zero_current_is_dark?,
            resend_after_wake: resend_after_wake?,
            global_current: global_current?.unwrap_or_default(),
            iset_millivolts: iset_millivolts?,
            settings: settings?,
            initial: initial?,
            reset: reset?,
            load: load?,
            detection: detection?,
        };
        matrix.frames =
            self.optional(&written.frames, |this, frames| this.frames(frames, &matrix))?;
        self.hold_only_dots(&dot_registers, written.span)?;
        self.starts_lit(&matrix, written.span)?;
        Ok(matrix)
    }

    fn has_no_modes(&mut self) -> Checked<()> {
        let registers = self.description.registers.iter();
        let keys: Vec<Key> = registers.map(|(_, register)| key("when", &register.when)).collect();
        let hint = "`restore` sends every setting in one mode: describe the registers of that mode";
        self.refuse_keys(&keys, "on a chip with a matrix", hint)
    }

    /// Marks what `restore` sends as settings. The dots are not among them, because they are sent
    /// as planes.
    fn mark_settings(&mut self, dot_registers: &[RegisterId]) {
        for WrittenRegister { id, written, .. } in self.written_registers() {
            let register = &mut self.chip.registers[id];
            let is_restored =
                register.reset.is_some() || is_on(&written.kept) || !register.modifies_by_reading();
            if dot_registers.contains(&id) {
                register.holds_value = false;
                register.is_setting = false;
            } else if register.holds_value && is_restored {
                register.is_setting = true;
            }
        }
    }

    fn hold_only_dots(&mut self, dot_registers: &[RegisterId], span: Span) -> Checked<()> {
        for (index, &id) in dot_registers.iter().enumerate() {
            let other_use = if dot_registers[..index].contains(&id) {
                Some("two of the levels, the scaling and the enables".to_owned())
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
        for group in &self.chip.groups {
            if group.registers.contains(&id) {
                return Some(format!("the group `{}`", group.name.snake));
            }
        }
        let chip = &self.chip;
        let mut written_by_driver = Vec::new();
        for register in &chip.registers {
            written_by_driver.extend(register.write_rules.written_registers());
        }
        let reset_fields = chip.commands.iter().filter_map(|command| command.field.as_ref());
        written_by_driver.extend(reset_fields.map(|reset| reset.field.register));
        written_by_driver.extend(chip.auto_increment_when.as_ref().map(|it| it.field.register));
        if written_by_driver.contains(&id) {
            return Some("a condition, a step or a command".to_owned());
        }
        if self.chip.registers[id].is_setting {
            return Some("a setting or a step of the matrix".to_owned());
        }
        None
    }
}
