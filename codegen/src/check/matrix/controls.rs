//! The keys of `[matrix]` that name the chip's settings and commands.

use crate::check::checker::Checker;
use crate::check::reported::Checked;
use crate::check::scope::Scope;
use crate::description::{self, At, OneOrMany, Scalar};
use crate::model::{CommandId, FieldId, FieldKind, Name, Shutdown, Size, Sizes};

/// What `Matrix` has besides the settings. A new entry would refuse old descriptions.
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
    pub fn latch(&mut self, name: &At<String>) -> Checked<CommandId> {
        let id = self.plain_command(name)?;
        let command = &self.chip.commands[id];
        if command.by_reading {
            let hint = "leave `latch` out, and send the command through the device after each \
                        `flush`";
            return self.refuse(name.span, "the latch cannot be a read", hint);
        }
        if command.resets {
            let hint = "name the command that shows the levels that were sent";
            return self.refuse(name.span, "the latch cannot be a command that resets", hint);
        }
        if command.wait_us > 0 {
            let message = "the latch cannot wait, because `flush` has no delay";
            let hint = "if the chip needs that time, leave `latch` out, and send the command \
                        through the device after each `flush`";
            return self.refuse(name.span, message, hint);
        }
        Ok(id)
    }

    pub fn sizes(&mut self, written: &description::Sizes, full: Size) -> Checked<Sizes> {
        let field = self.find_setting(&written.field)?;
        let mut listed = Scope::of_references("code");
        let mut by_code = Vec::new();
        self.each(written.values.iter(), |this, (key, size)| {
            // A key is always text, but for a field without `values` it stands for a number.
            let value = match key.parse() {
                Ok(number) => Scalar::Integer(number),
                Err(_) => Scalar::Text(key.value.clone()),
            };
            let codes = this.codes_of(field, &At { value, span: key.span });
            let size = this.size(size, full)?;
            let codes = codes?;
            listed.claim(codes[0].to_string(), key.span, this.errors)?;
            if size != full {
                by_code.extend(codes.into_iter().map(|code| (code, size)));
            }
            Ok(())
        })?;
        by_code.sort_by_key(|(code, _)| *code);
        Ok(Sizes { field, by_code })
    }

    fn size(&mut self, written: &description::Size, full: Size) -> Checked<Size> {
        let width = self.amount_or(&written.width, "width", 1..=full.width, full.width);
        let height = self.amount_or(&written.height, "height", 1..=full.height, full.height)?;
        let first_line = self.amount_or(&written.first_line, "first_line", 0..=height - 1, 0);
        Ok(Size { width: width?, height, first_line: first_line? })
    }

    pub fn shutdown(&mut self, written: &description::Shutdown) -> Checked<Shutdown> {
        let field = self.find_setting(&written.field)?;
        let off = self.code_of(field, &written.off);
        let running = self.code_of(field, &written.running);
        if off? == running? {
            let message = "`off` and `running` are the same";
            return self.refuse(written.off.span, message, "correct one of them");
        }
        Ok(Shutdown { field, off: off?, running: running? })
    }

    pub fn global_current(&mut self, paths: &At<OneOrMany<String>>) -> Checked<Vec<FieldId>> {
        let span = paths.span;
        let mut ids = self.each(paths.iter(), |this, path| {
            this.find_setting(&At { value: path.clone(), span })
        })?;
        ids.sort_unstable();
        ids.dedup();
        for &id in &ids {
            let field = self.chip.field(id);
            let cause = match field.kind {
                FieldKind::Enum(_) => "it has `values`",
                FieldKind::Signed => "it is `signed`",
                FieldKind::Bool => "it is a single bit",
                _ if field.width > 8 => "it has more than 8 bits",
                _ if field.width != self.chip.field(ids[0]).width => "the fields differ in width",
                _ => continue,
            };
            let path = self.chip.field_path(id);
            let message = format!("`{path}` cannot be the global current: {cause}");
            let hint = "leave the field as it is and list it under `settings`, which gives it a \
                        getter and a setter";
            return self.refuse(span, message, hint);
        }
        Ok(ids)
    }

    pub fn settings(&mut self, matrix: &description::Matrix) -> Checked<Vec<(Name, FieldId)>> {
        let mut taken = MATRIX_METHODS.to_vec();
        if matrix.enables.is_some() {
            taken.extend(["enabled", "is_enabled"]);
        }
        if matrix.frames.is_some() {
            taken.extend(["draw_into", "show_frame", "shown_frame", "swap_frames"]);
        }
        let mut methods = Scope::new("method of `Matrix`");
        let mut settings = self.each(matrix.settings.iter(), |this, (key, path)| {
            let name = this.name(key);
            let field = this.find_setting(path);
            let name = name?;
            if taken.contains(&name.snake.trim_start_matches("set_")) {
                let message = format!("`Matrix` has its own `{}`", name.snake);
                let hint = format!("choose another name, such as `{}_setting`", name.snake);
                return this.refuse(key.span, message, hint);
            }
            methods.claim(name.method(), key.span, this.errors)?;
            methods.claim(format!("set_{}", name.snake), key.span, this.errors)?;
            Ok((name, field?))
        })?;
        settings.sort();
        Ok(settings)
    }
}
