//! Named values. An entry of `[enums]` takes its width from the fields that use it.

use std::collections::HashMap;

use super::Checker;
use super::names::Scope;
use super::notes::notes;
use crate::description::{At, Either, Number, Scalar, ValueTable, Values};
use crate::diagnostic::Diagnostic;
use crate::model::{Enum, EnumId, FieldKind, Name, Notes, Value};
use crate::source::Span;

impl Checker<'_> {
    /// The enum of a field or strap. Values given in place become an enum called `own_name`.
    pub(super) fn values(
        &mut self,
        values: &At<Values>,
        forbidden: &[Number],
        width: u32,
        own_name: Name,
        name_span: Span,
    ) -> Option<EnumId> {
        if width > 64 {
            return self.refuse(
                values.span,
                "a field with `values` has at most 64 bits",
                "split the field",
            );
        }
        match &values.value {
            Either::Table(table) => {
                let checked = self.enumeration(own_name, table, values.span, forbidden, width)?;
                self.add_enum(checked, name_span)
            }
            Either::Short(_) if !forbidden.is_empty() => self.refuse(
                forbidden[0].span,
                "the values are declared elsewhere",
                "move `forbidden` to the enum",
            ),
            Either::Short(name) => self.named_enum(name, values.span, width),
        }
    }

    fn named_enum(&mut self, text: &str, span: Span, width: u32) -> Option<EnumId> {
        let exact = self.enum_indices.get(text).copied();
        let index = exact.or_else(|| self.declared("enum", text, span, &self.description.enums))?;
        let (name, written) = &self.description.enums[index];
        if !self.named_enums.contains_key(&index) {
            let checked = self.name(name).and_then(|name| {
                self.enumeration(
                    name,
                    &written.values,
                    written.values.span,
                    &written.forbidden,
                    width,
                )
            });
            let id = checked.and_then(|checked| {
                self.add_enum(Enum { notes: notes(written), ..checked }, name.span)
            });
            self.named_enums.insert(index, id);
        }
        let id = self.named_enums[&index]?;
        let first_width = self.chip.enums[id].width;
        if first_width != width {
            let message =
                format!("`{text}` is used for {first_width} bits elsewhere and for {width} here");
            return self.refuse(span, message, "correct the bits, or declare a second enum");
        }
        Some(id)
    }

    fn add_enum(&mut self, checked: Enum, span: Span) -> Option<EnumId> {
        self.enum_types.claim(checked.name.type_name(), span, self.diagnostics)?;
        self.chip.enums.push(checked);
        Some(self.chip.enums.len() - 1)
    }

    fn enumeration(
        &mut self,
        name: Name,
        table: &ValueTable,
        span: Span,
        forbidden: &[Number],
        width: u32,
    ) -> Option<Enum> {
        if table.is_empty() {
            return self.refuse(
                span,
                "`values` is empty",
                "name at least one value, or remove the key",
            );
        }
        let mut owners: HashMap<u64, Span> = HashMap::new();
        let mut claim = |this: &mut Self, scalar: &Scalar, span: Span| {
            let code = this.code(scalar, span, width, &format!("a {width}-bit field"))?;
            if let Some(earlier) = owners.insert(code, span) {
                let hint = "give each code one meaning; one name can have several codes, as in `fast = [2, 3]`";
                let diagnostic = Diagnostic::new(span, format!("code {code} is given twice"), hint);
                this.diagnostics.push(diagnostic.also(earlier, "the other one"));
                return None;
            }
            Some(code)
        };
        let mut scope = Scope::new("enum variant");
        let values = self.each(table.iter(), |this, (key, value)| {
            let (written, notes) = match &value.value {
                Either::Short(codes) => (codes, Notes::default()),
                Either::Table(table) => (&table.code, notes(&**table)),
            };
            let is_word = |code: &Scalar| matches!(code, Scalar::Text(text) if text.contains(|sign: char| matches!(sign, 'i'..='w' | 'I'..='W')));
            if key.parse::<u64>().is_ok() && written.iter().any(is_word) {
                return this.refuse(key.span, "the name and the code are swapped", "write `name = code`");
            }
            let name = this
                .name(key)
                .filter(|name| scope.claim(name.type_name(), key.span, this.diagnostics).is_some());
            let mut codes =
                this.each(written.iter(), |this, code| claim(this, code, value.span))?;
            let Some((_, others)) = codes.split_first_mut() else {
                return this.refuse(value.span, "this value has no code", "give at least one");
            };
            others.sort_unstable();
            Some(Value { name: name?, notes, codes })
        });
        let forbidden = self.each(forbidden, |this, code| claim(this, code, code.span));
        let (mut values, mut forbidden) = (values?, forbidden?);
        values.sort_by_key(|value| value.codes[0]);
        forbidden.sort_unstable();
        Some(Enum { name, notes: Notes::default(), width, values, forbidden })
    }

    /// Enums are found in the order of use, which the model must not show.
    pub(super) fn sort_enums(&mut self) {
        let mut numbered: Vec<_> = self.chip.enums.drain(..).enumerate().collect();
        numbered.sort_by(|(_, a), (_, b)| a.name.cmp(&b.name));
        let mut new_ids = vec![0; numbered.len()];
        for (new, (old, item)) in numbered.into_iter().enumerate() {
            new_ids[old] = new;
            self.chip.enums.push(item);
        }
        for field in self.chip.registers.iter_mut().flat_map(|register| &mut register.fields) {
            if let FieldKind::Enum(id) = &mut field.kind {
                *id = new_ids[*id];
            }
        }
        for strap in self.chip.buses.iter_mut().flat_map(|bus| &mut bus.straps) {
            strap.values = new_ids[strap.values];
        }
    }
}
