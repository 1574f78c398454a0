//! Names that refer to other items.

use super::Checker;
use crate::description::{At, ByField, Named, Scalar};
use crate::diagnostic::suggest;
use crate::model::{CommandId, FieldAccess, FieldId, FieldKind, Name, PageId, RegisterId};
use crate::source::Span;

fn same(text: &str, name: &Name) -> bool {
    Name::new(text).as_ref() == Some(name)
}

impl Checker<'_> {
    /// The index of `text` in `declared`, which holds the items that failed their checks too.
    pub(super) fn declared<T>(
        &mut self,
        kind: &str,
        text: &str,
        span: Span,
        declared: &Named<T>,
    ) -> Option<usize> {
        let exact = declared.iter().position(|(name, _)| name.value == text);
        let found = exact.or_else(|| {
            let wanted = Name::new(text)?;
            declared.iter().position(|(name, _)| same(name, &wanted))
        });
        if found.is_none() && !self.incomplete {
            let hint = suggest(text, declared.iter().map(|(name, _)| name.as_str()));
            self.report(span, format!("there is no {kind} `{text}`"), hint);
        }
        found
    }

    pub(super) fn page(&mut self, text: &At<String>) -> Option<PageId> {
        self.declared("page", text, text.span, &self.description.pages)?;
        self.chip.pages.iter().position(|page| same(text, &page.name))
    }

    pub(super) fn command(&mut self, text: &At<String>) -> Option<CommandId> {
        self.declared("command", text, text.span, &self.description.commands)?;
        self.chip.commands.iter().position(|command| same(text, &command.name))
    }

    pub(super) fn register(&mut self, text: &str, span: Span) -> Option<RegisterId> {
        let found = Name::new(text).and_then(|name| self.register_ids.get(&name.snake).copied());
        found.or_else(|| {
            self.declared("register", text, span, &self.description.registers).and(None)
        })
    }

    pub(super) fn field(
        &mut self,
        register: RegisterId,
        text: &str,
        span: Span,
    ) -> Option<FieldId> {
        let holder = &self.chip.registers[register];
        if let Some(field) = holder.fields.iter().position(|field| same(text, &field.name)) {
            return Some(FieldId { register, field });
        }
        let message = format!("`{}` has no field `{text}`", holder.name.snake);
        let hint = suggest(text, holder.fields.iter().map(|field| field.name.snake.as_str()));
        self.refuse(span, message, hint)
    }

    /// A field written as `register.field` that exists once on the chip.
    pub(super) fn single_field(&mut self, path: &str, span: Span) -> Option<FieldId> {
        let Some((register, field)) = path.split_once('.') else {
            return self.refuse(
                span,
                format!("`{path}` does not name a field"),
                "write \"register.field\"",
            );
        };
        let register = self.register(register, span)?;
        let field = self.field(register, field, span)?;
        self.is_single(field, span)
    }

    fn is_single(&mut self, at: FieldId, span: Span) -> Option<FieldId> {
        let register = &self.chip.registers[at.register];
        if !self.chip.exists_once(register)
            || register.size > 8
            || self.chip.field(at).repeat.is_some()
        {
            let message = format!("`{}` cannot be used here", self.chip.field_path(at));
            return self.refuse(
                span,
                message,
                "name a field that exists once, in a register of at most 64 bits",
            );
        }
        Some(at)
    }

    /// Makes sure that the field is a stored setting, and that the driver keeps its register.
    fn keep(&mut self, at: FieldId, span: Span) -> Option<FieldId> {
        let register = &self.chip.registers[at.register];
        let field = self.chip.field(at);
        if field.access == FieldAccess::Read || register.action_mask().bit(field.lsb.into()) {
            let message = format!("`{}` is not a setting", self.chip.field_path(at));
            return self.refuse(span, message, "name a field that keeps what is written to it");
        }
        self.chip.registers[at.register].shadowed = true;
        Some(at)
    }

    pub(super) fn setting(&mut self, path: &str, span: Span) -> Option<FieldId> {
        let field = self.single_field(path, span)?;
        self.keep(field, span)
    }

    /// Each entry of `register.field = ...` with its setting, in the order of the model.
    pub(super) fn by_setting<T, U>(
        &mut self,
        table: &ByField<T>,
        mut check: impl FnMut(&mut Self, FieldId, &T) -> Option<U>,
    ) -> Option<Vec<(FieldId, U)>> {
        self.by_field(table, |this, field, span, item| {
            this.kept_setting(field, span)?;
            check(this, field, item)
        })
    }

    pub(super) fn kept_setting(&mut self, at: FieldId, span: Span) -> Option<FieldId> {
        self.is_single(at, span)?;
        self.keep(at, span)
    }

    pub(super) fn by_field<T, U>(
        &mut self,
        table: &ByField<T>,
        mut check: impl FnMut(&mut Self, FieldId, Span, &T) -> Option<U>,
    ) -> Option<Vec<(FieldId, U)>> {
        let mut seen = super::names::Scope::new("field");
        let nested = self.each(table.iter(), |this, (register, fields)| {
            let register = this.register(register, register.span)?;
            this.each(fields.iter(), |this, (name, item)| {
                let field = this.field(register, name, name.span)?;
                seen.claim(this.chip.field_path(field), name.span, this.diagnostics)?;
                Some((field, check(this, field, name.span, item)?))
            })
        })?;
        let mut entries: Vec<_> = nested.into_iter().flatten().collect();
        entries.sort_by_key(|(field, _)| *field);
        Some(entries)
    }

    /// Every code that `value` stands for in a field, the written one first.
    pub(super) fn codes_of(&mut self, at: FieldId, value: &Scalar, span: Span) -> Option<Vec<u64>> {
        let field = self.chip.field(at);
        let path = self.chip.field_path(at);
        let FieldKind::Enum(id) = field.kind else {
            return Some(vec![self.code(value, span, field.width, &format!("`{path}`"))?]);
        };
        let (values, text) = (&self.chip.enums[id].values, value.to_string());
        match values.iter().find(|known| same(&text, &known.name)) {
            Some(known) => Some(known.codes.clone()),
            None => {
                let hint = suggest(&text, values.iter().map(|known| known.name.snake.as_str()));
                self.refuse(span, format!("`{path}` has no value named `{text}`"), hint)
            }
        }
    }

    pub(super) fn code_of(&mut self, at: FieldId, value: &At<Scalar>) -> Option<u64> {
        Some(self.codes_of(at, value, value.span)?[0])
    }
}
