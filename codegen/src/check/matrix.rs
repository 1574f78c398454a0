//! `[matrix]`.

use super::Checker;
use super::names::Scope;
use super::notes::notes;
use crate::description::{self, At, OneOrMany};
use crate::limits;
use crate::model::{DotMap, FieldId, FieldKind, Matrix, Name, Shutdown, Size, Sizes};
use crate::source::Span;

/// What `Matrix` has besides the settings. Like every list of taken names, it cannot grow.
const MATRIX_METHODS: &[&str] = &[
    "new",
    "with_dot_scaling",
    "release",
    "device",
    "width",
    "height",
    "set",
    "get",
    "fill",
    "clear",
    "load",
    "init",
    "restore",
    "flush",
    "flush_step",
    "shutdown",
    "wake",
    "global_current",
    "scaling",
    "fill_scaling",
    "load_scaling",
    "detect",
    "size",
    "level",
    "gamma",
    "draw_iter",
    "engine",
];

impl Checker<'_> {
    pub(super) fn matrix(&mut self) {
        if let Some(written) = &self.description.matrix {
            self.chip.matrix = self.whole_matrix(written);
        }
    }

    fn whole_matrix(&mut self, written: &At<description::Matrix>) -> Option<Matrix> {
        let width = self.amount(&written.width, "width", 1..=limits::MATRIX_SIDE);
        let height = self.amount(&written.height, "height", 1..=limits::MATRIX_SIDE);
        let full = Size { width: width?, height: height?, first_line: 0 };
        let levels = self.levels(&written.levels, full);
        let scaling = self.scaling(written, full);
        self.keep_settings(
            levels.iter().chain(scaling.iter().flatten().map(|scaling| &scaling.map)),
        );

        let sizes = self.optional(&written.sizes, |this, sizes| this.sizes(sizes, full));
        let latch = self.optional(&written.latch, |this, name| {
            let id = this.command(name)?;
            let command = &this.chip.commands[id];
            if command.wait_us > 0 || command.resets {
                return this.refuse(
                    name.span,
                    "the latch cannot wait or reset",
                    "remove `wait_us` and `resets` from the command",
                );
            }
            Some(id)
        });
        let shutdown = self.optional(&written.shutdown, Self::shutdown);
        let global_current = self.optional(&written.global_current, Self::global_current);
        let iset_millivolts = self.optional(&written.iset_millivolts, |this, number| {
            this.amount(number, "iset_millivolts", 1..=4_000_000)
        });
        let settings = self.settings(written);
        let initial =
            self.by_setting(&written.initial, |this, field, value| this.code_of(field, value));
        let detection = self.optional(&written.detection, |this, detection| {
            this.detection(written, detection, full)
        });
        let reset = self.reset_sequence(written);
        let load = self.load_sequence(written, latch?);
        let matrix = Matrix {
            notes: notes(&**written),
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
        self.holds_no_setting(&matrix, written.span)?;
        self.starts_permitted(&matrix, written.span)?;
        Some(matrix)
    }

    /// `restore` sends every setting, so the driver keeps them all. It keeps the dots elsewhere.
    fn keep_settings<'m>(&mut self, planes: impl Iterator<Item = &'m DotMap>) {
        let planes: Vec<_> = planes.map(|map| map.register).collect();
        for id in 0..self.chip.registers.len() {
            let register = &self.chip.registers[id];
            let is_setting = self.chip.exists_once(register)
                && register.access.writable()
                && register.reset.is_some();
            self.chip.registers[id].shadowed |= is_setting && !planes.contains(&id);
        }
        for id in planes {
            self.chip.registers[id].shadowed = false;
        }
    }

    fn holds_no_setting(&mut self, matrix: &Matrix, span: Span) -> Option<()> {
        let scaling = matrix.scaling.as_ref().map(|scaling| scaling.map.register);
        let named_elsewhere = self
            .chip
            .rules
            .iter()
            .flat_map(|rule| &rule.conditions)
            .map(|condition| condition.field);
        let named_elsewhere: Vec<_> = named_elsewhere
            .chain(self.chip.splits.iter().flat_map(|split| split.parts.clone()))
            .collect();
        let is_shared = |id: usize| {
            self.chip.registers[id].shadowed
                || named_elsewhere.iter().any(|field| field.register == id)
        };
        if scaling == Some(matrix.levels.register)
            || is_shared(matrix.levels.register)
            || scaling.is_some_and(is_shared)
        {
            return self.refuse(
                span,
                "a register of dots is also used for something else",
                "give levels, scaling and settings their own registers",
            );
        }
        Some(())
    }

    fn starts_permitted(&mut self, matrix: &Matrix, span: Span) -> Option<()> {
        let chip = &self.chip;
        let code = |field: FieldId| match matrix.initial.iter().find(|(given, _)| *given == field) {
            Some(&(_, code)) => code,
            None => chip.initial_code(field),
        };
        let broken = chip.rules.iter().find(|rule| rule.is_broken(code));
        if let Some(rule) = broken {
            let message = format!("the settings after `init` break the rule `{}`", rule.name.snake);
            return self.refuse(span, message, "choose permitted values under `initial`");
        }
        if let Some(shutdown) =
            matrix.shutdown.filter(|shutdown| code(shutdown.field) != shutdown.running)
        {
            let hint =
                format!("give `initial.{}` its running value", chip.field_path(shutdown.field));
            return self.refuse(span, "`init` would leave the chip shut down", hint);
        }
        if let Some(&dark) = matrix.global_current.iter().find(|&&field| code(field) == 0) {
            let hint = format!("give `initial.{}` a moderate value", chip.field_path(dark));
            return self.refuse(span, "`init` would leave the global current at 0", hint);
        }
        Some(())
    }

    fn sizes(&mut self, written: &description::Sizes, full: Size) -> Option<Sizes> {
        let field = self.setting(&written.field, written.field.span)?;
        let mut seen = Scope::new("value");
        let sizes = self.each(written.values.iter(), |this, (name, size)| {
            let value = name.parse().map_or(
                description::Scalar::Text(name.value.clone()),
                description::Scalar::Integer,
            );
            let codes = this.codes_of(field, &value, name.span);
            let width = this.amount_or(&size.width, "width", 1..=full.width.into(), full.width);
            let height =
                this.amount_or(&size.height, "height", 1..=full.height.into(), full.height)?;
            let first_line =
                this.amount_or(&size.first_line, "first_line", 0..=u64::from(height) - 1, 0);
            let (codes, size) = (codes?, Size { width: width?, height, first_line: first_line? });
            seen.claim(codes[0].to_string(), name.span, this.diagnostics)?;
            Some(codes.into_iter().map(|code| (code, size)).collect::<Vec<_>>())
        })?;
        let mut by_code = sizes.concat();
        by_code.retain(|(_, size)| *size != full);
        by_code.sort_by_key(|(code, _)| *code);
        Some(Sizes { field, by_code })
    }

    fn shutdown(&mut self, written: &description::Shutdown) -> Option<Shutdown> {
        let field = self.setting(&written.field, written.field.span)?;
        let (off, running) =
            (self.code_of(field, &written.off), self.code_of(field, &written.running));
        if off? == running? {
            return self.refuse(
                written.off.span,
                "`off` and `running` are the same",
                "correct one of them",
            );
        }
        Some(Shutdown { field, off: off?, running: running? })
    }

    fn global_current(&mut self, paths: &At<OneOrMany<String>>) -> Option<Vec<FieldId>> {
        let mut fields = self.each(paths.iter(), |this, path| this.setting(path, paths.span))?;
        fields.sort_unstable();
        fields.dedup();
        let fits = |&id: &FieldId| {
            let field = self.chip.field(id);
            field.kind == FieldKind::Unsigned
                && field.width <= 8
                && field.width == self.chip.field(fields[0]).width
        };
        if !fields.iter().all(fits) {
            let hint =
                "name unsigned fields of one width, at most 8 bits; put any other under `settings`";
            return self.refuse(paths.span, "this cannot be the global current", hint);
        }
        Some(fields)
    }

    fn settings(&mut self, matrix: &description::Matrix) -> Option<Vec<(Name, FieldId)>> {
        let mut methods = Scope::new("method of `Matrix`");
        let mut settings = self.each(matrix.settings.iter(), |this, (key, path)| {
            let (name, field) = (this.name(key), this.setting(path, path.span));
            let name = name?;
            if MATRIX_METHODS.contains(&name.snake.trim_start_matches("set_")) {
                let hint = format!("choose another name, such as `{}_setting`", name.snake);
                return this.refuse(
                    key.span,
                    format!("`Matrix` has its own `{}`", name.snake),
                    hint,
                );
            }
            methods.claim(name.method(), key.span, this.diagnostics)?;
            methods.claim(format!("set_{}", name.snake), key.span, this.diagnostics)?;
            Some((name, field?))
        })?;
        settings.sort();
        Some(settings)
    }
}
