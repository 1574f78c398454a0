//! Names that refer to other items.

use super::checker::Checker;
use super::reported::{Checked, Reported, fail};
use super::scope::Scope;
use crate::description::{At, ByField, Named, Number};
use crate::diagnostic::Diagnostic;
use crate::model::{CommandId, Field, FieldId, FieldKind, Name, PageId, RegisterId};
use crate::source::Span;
use crate::suggest::suggest;

/// A reference may be spelt in any way that gives the same Rust name.
pub fn spells(text: &str, name: &Name) -> bool {
    Name::new(text).as_ref() == Some(name)
}

impl Checker<'_> {
    /// The index of `text` in `declared`, which also holds the items that failed their checks.
    pub fn find_declared<T>(
        &mut self,
        kind: &str,
        text: &str,
        span: Span,
        declared: &Named<T>,
    ) -> Checked<usize> {
        if let Some(index) = declared.iter().position(|(key, _)| key.value == text) {
            return Ok(index);
        }
        if let Some(name) = Name::new(text)
            && let Some(index) = declared.iter().position(|(key, _)| spells(key, &name))
        {
            return Ok(index);
        }
        if self.incomplete {
            return Err(Reported);
        }
        let known: Vec<&str> = declared.iter().map(|(key, _)| key.as_str()).collect();
        self.refuse(span, format!("there is no {kind} `{text}`"), suggest(text, &known))
    }

    pub fn find_page(&mut self, text: &At<String>) -> Checked<PageId> {
        self.find_declared("page", text, text.span, &self.description.pages)?;
        self.chip.pages.iter().position(|page| spells(text, &page.name)).ok_or(Reported)
    }

    pub fn find_command(&mut self, text: &At<String>) -> Checked<CommandId> {
        self.find_declared("command", text, text.span, &self.description.commands)?;
        self.chip.commands.iter().position(|command| spells(text, &command.name)).ok_or(Reported)
    }

    pub fn find_register(&mut self, text: &str, span: Span) -> Checked<RegisterId> {
        if let Some(name) = Name::new(text)
            && let Some(&id) = self.register_ids.get(&name.snake)
        {
            return Ok(id);
        }
        self.find_declared("register", text, span, &self.description.registers)?;
        // It is declared, but has an error of its own.
        Err(Reported)
    }

    pub fn find_field(&mut self, register: RegisterId, text: &At<String>) -> Checked<FieldId> {
        let parent = &self.chip.registers[register];
        match index_of_field(&parent.fields, &parent.name, text) {
            Ok(field) => Ok(FieldId { register, field }),
            Err(error) => fail(self.errors, *error),
        }
    }

    /// The index of a field in a register that is not in the model yet.
    pub fn find_field_in(
        &mut self,
        fields: &[Field],
        register: &Name,
        text: &At<String>,
    ) -> Checked<usize> {
        index_of_field(fields, register, text).or_else(|error| fail(self.errors, *error))
    }

    /// A field that is written as `register.field` and exists once on the chip.
    pub fn find_single_field(&mut self, path: &At<String>) -> Checked<FieldId> {
        let span = path.span;
        let Some((register, field)) = path.split_once('.') else {
            let message = format!("`{}` does not name a field", path.value);
            return self.refuse(span, message, "write \"register.field\"");
        };
        let register = self.find_register(register, span)?;
        let field = self.find_field(register, &At { value: field.to_owned(), span })?;
        self.is_single(field, span)?;
        Ok(field)
    }

    /// A single field that stores what is written to it. The driver gets a copy of its register.
    pub fn find_setting(&mut self, path: &At<String>) -> Checked<FieldId> {
        let field = self.find_single_field(path)?;
        self.make_setting(field, path.span)?;
        Ok(field)
    }

    pub fn is_single(&mut self, id: FieldId, span: Span) -> Checked<()> {
        let register = &self.chip.registers[id.register];
        let cause = if register.is_array {
            "its register is an array"
        } else if self.chip.page_copies(register) > 1 {
            "its register is on a repeated page"
        } else if register.width() > 64 {
            "its register has more than 64 bits"
        } else if self.chip.field(id).repeat.is_some() {
            "it has a `count`"
        } else if register.when.is_some() {
            "its register has a `when`"
        } else {
            return self.is_plain(id, span);
        };
        let message = format!("`{}` cannot be used here: {cause}", self.chip.field_path(id));
        let hint = "name a field that exists once, in a register of at most 64 bits";
        self.refuse(span, message, hint)
    }

    /// Checks that a mask and a shift give the field's number, whatever its register holds.
    pub fn is_plain(&mut self, id: FieldId, span: Span) -> Checked<()> {
        let field = self.chip.field(id);
        let cause = if field.when.is_some() {
            "it has a `when`"
        } else if field.is_in_pieces() {
            "it is in pieces"
        } else if matches!(field.kind, FieldKind::Bcd(_)) {
            "it is BCD"
        } else {
            return Ok(());
        };
        let message = format!("`{}` cannot be used here: {cause}", self.chip.field_path(id));
        self.refuse(span, message, "such a field has only its own getter and setter")
    }

    /// Checks that the field can be a setting, and marks its register as one.
    pub fn make_setting(&mut self, id: FieldId, span: Span) -> Checked<()> {
        self.is_single(id, span)?;
        let register = &self.chip.registers[id.register];
        let field = self.chip.field(id);
        let cause = if field.access.is_read_only() {
            "it is read-only"
        } else if field.write_as.is_some() {
            "every write sends the same code"
        } else if register.is_action {
            "its register is not `kept`"
        } else if field.access.is_flag() || register.action_mask().bit(field.lsb.into()) {
            "writing it starts an action"
        } else {
            self.chip.registers[id.register].is_setting = true;
            return Ok(());
        };
        let message = format!("`{}` is not a setting: {cause}", self.chip.field_path(id));
        self.refuse(span, message, "name a field that keeps what is written to it")
    }

    /// Checks each entry of a table of `register.field = ...`. The result is sorted by field.
    /// `check` also gets the span of the field's name.
    pub fn each_field<T, U>(
        &mut self,
        table: &ByField<T>,
        mut check: impl FnMut(&mut Self, FieldId, Span, &T) -> Checked<U>,
    ) -> Checked<Vec<(FieldId, U)>> {
        let mut listed = Scope::of_references("field");
        let mut entries = Vec::new();
        self.each(table.iter(), |this, (register, fields)| {
            let register = this.find_register(register, register.span)?;
            this.each(fields.iter(), |this, (name, item)| {
                let field = this.find_field(register, name)?;
                listed.claim(this.chip.field_path(field), name.span, this.errors)?;
                entries.push((field, check(this, field, name.span, item)?));
                Ok(())
            })
        })?;
        entries.sort_by_key(|(field, _)| *field);
        Ok(entries)
    }

    /// Every code that `value` stands for in a field. The first is the one that is written.
    pub fn codes_of(&mut self, id: FieldId, value: &Number) -> Checked<Vec<u64>> {
        let field = self.chip.field(id).clone();
        self.codes_in(&field, &self.chip.field_path(id), value)
    }

    pub fn code_of(&mut self, id: FieldId, value: &Number) -> Checked<u64> {
        Ok(self.codes_of(id, value)?[0])
    }

    /// Like `codes_of`, for a field that need not be in the model. `path` names it in messages.
    pub fn codes_in(&mut self, field: &Field, path: &str, value: &Number) -> Checked<Vec<u64>> {
        let FieldKind::Enum(enum_id) = field.kind else {
            return Ok(vec![self.code(value, field.width.min(64), &format!("`{path}`"))?]);
        };
        let values = &self.chip.enums[enum_id].values;
        let text = value.to_string();
        if let Some(known) = values.iter().find(|known| spells(&text, &known.name)) {
            return Ok(known.codes.clone());
        }
        let known: Vec<&str> = values.iter().map(|known| known.name.snake.as_str()).collect();
        let hint = suggest(&text, &known);
        self.refuse(value.span, format!("`{path}` has no value named `{text}`"), hint)
    }

    pub fn code_in(&mut self, field: &Field, path: &str, value: &Number) -> Checked<u64> {
        Ok(self.codes_in(field, path, value)?[0])
    }
}

fn index_of_field(
    fields: &[Field],
    register: &Name,
    text: &At<String>,
) -> Result<usize, Box<Diagnostic>> {
    fields.iter().position(|field| spells(text, &field.name)).ok_or_else(|| {
        let message = format!("`{}` has no field `{}`", register.snake, text.value);
        let known: Vec<&str> = fields.iter().map(|it| it.name.snake.as_str()).collect();
        Box::new(Diagnostic::new(text.span, message, suggest(text, &known)))
    })
}
