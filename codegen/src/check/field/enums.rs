//! Named values. An entry of `[enums]` takes its width from the fields that use it.

use std::collections::HashMap;

use crate::check::checker::Checker;
use crate::check::notes::notes;
use crate::check::reported::{Checked, fail};
use crate::check::scope::Scope;
use crate::description::{At, CodesOrValue, Either, Number, Scalar, ValueTable, Values};
use crate::diagnostic::Diagnostic;
use crate::model::{Enum, EnumId, FieldKind, Name, Notes, Value};
use crate::source::Span;

/// An enum as it was written, in place or under `[enums]`.
struct WrittenEnum<'a> {
    name: Name,
    name_span: Span,
    notes: Notes,
    values: &'a ValueTable,
    values_span: Span,
    forbidden: &'a [Number],
}

/// What one enum has used so far.
struct Used {
    width: u32,
    names: Scope,
    codes: HashMap<u64, Span>,
}

impl Checker<'_> {
    /// The enum of a field or strap. Values given in place become an enum called `name`.
    pub fn values(
        &mut self,
        values: &At<Values>,
        forbidden: &[Number],
        width: u32,
        name: Name,
        name_span: Span,
    ) -> Checked<EnumId> {
        if width > 64 {
            let message = "a field with `values` has at most 64 bits";
            return self.refuse(values.span, message, "split the field");
        }
        match &values.value {
            Either::Table(table) => {
                let written = WrittenEnum {
                    name,
                    name_span,
                    notes: Notes::default(),
                    values: table,
                    values_span: values.span,
                    forbidden,
                };
                self.add_enum(written, width)
            }
            Either::Short(_) if !forbidden.is_empty() => {
                let hint = "move `forbidden` to the enum, where it applies to all of its fields";
                self.refuse(forbidden[0].span, "the values are declared elsewhere", hint)
            }
            Either::Short(enum_name) => self.named_enum(enum_name, values.span, width),
        }
    }

    fn named_enum(&mut self, text: &str, span: Span, width: u32) -> Checked<EnumId> {
        let index = match self.enum_indices.get(text) {
            Some(&index) => index,
            None => self.find_declared("enum", text, span, &self.description.enums)?,
        };
        if !self.named_enums.contains_key(&index) {
            let id = self.add_named_enum(index, width);
            self.named_enums.insert(index, id);
        }
        let id = self.named_enums[&index]?;
        let first_width = self.chip.enums[id].width;
        if first_width != width {
            let message =
                format!("`{text}` is used for {first_width} bits elsewhere and for {width} here");
            return self.refuse(span, message, "correct the bits, or declare a second enum");
        }
        Ok(id)
    }

    fn add_named_enum(&mut self, index: usize, width: u32) -> Checked<EnumId> {
        let (key, table) = &self.description.enums[index];
        let written = WrittenEnum {
            name: self.name(key)?,
            name_span: key.span,
            notes: notes(table),
            values: &table.values,
            values_span: table.values.span,
            forbidden: &table.forbidden,
        };
        self.add_enum(written, width)
    }

    fn add_enum(&mut self, written: WrittenEnum<'_>, width: u32) -> Checked<EnumId> {
        if written.values.is_empty() {
            let hint = "name at least one value, or remove the key";
            return self.refuse(written.values_span, "`values` is empty", hint);
        }
        let mut used = Used { width, names: Scope::new("enum variant"), codes: HashMap::new() };
        let values = self
            .each(written.values.iter(), |this, (key, value)| this.value(key, value, &mut used));
        let forbidden = self.each(written.forbidden, |this, code| this.new_code(code, &mut used));
        let mut values = values?;
        let mut forbidden = forbidden?;
        values.sort_by_key(|value| value.codes[0]);
        forbidden.sort_unstable();

        let WrittenEnum { name, name_span, notes, .. } = written;
        self.enum_types.claim(name.type_name(), name_span, self.errors)?;
        self.chip.enums.push(Enum { name, notes, width, values, forbidden });
        Ok(self.chip.enums.len() - 1)
    }

    fn value(
        &mut self,
        key: &At<String>,
        written: &At<CodesOrValue>,
        used: &mut Used,
    ) -> Checked<Value> {
        let (codes, notes) = match &written.value {
            Either::Short(codes) => (codes, Notes::default()),
            Either::Table(table) => (&table.code, notes(table.as_ref())),
        };
        if key.parse::<u64>().is_ok() && codes.iter().any(is_word) {
            let message = "the name and the code are swapped";
            return self.refuse(key.span, message, "write `name = code`");
        }
        let name = self.name(key).and_then(|name| {
            used.names.claim(name.type_name(), key.span, self.errors)?;
            Ok(name)
        });
        let mut codes = self.each(codes.iter(), |this, code| {
            this.new_code(&At { value: code.clone(), span: written.span }, used)
        })?;
        if codes.is_empty() {
            return self.refuse(written.span, "this value has no code", "give at least one");
        }
        // The first code is the one that is written. The order of the others means nothing.
        codes[1..].sort_unstable();
        Ok(Value { name: name?, notes, codes })
    }

    fn new_code(&mut self, number: &Number, used: &mut Used) -> Checked<u64> {
        let code = self.code(number, used.width, &format!("a {}-bit field", used.width))?;
        if let Some(earlier) = used.codes.insert(code, number.span) {
            let hint = "give each code one meaning; one name can have several codes, as in \
                        `fast = [2, 3]`";
            let error = Diagnostic::new(number.span, format!("code {code} is given twice"), hint);
            return fail(self.errors, error.also(earlier, "the other one"));
        }
        Ok(code)
    }

    /// Enums are added in the order of their first use, which must not show in the model.
    pub fn sort_enums(&mut self) {
        let mut numbered: Vec<(EnumId, Enum)> = self.chip.enums.drain(..).enumerate().collect();
        numbered.sort_by(|(_, a), (_, b)| a.name.cmp(&b.name));
        let mut new_ids = vec![0; numbered.len()];
        for (old_id, item) in numbered {
            new_ids[old_id] = self.chip.enums.len();
            self.chip.enums.push(item);
        }
        let commands = self.chip.commands.iter_mut();
        let payloads = commands.flat_map(|it| it.input.iter_mut().chain(&mut it.output));
        let registers = self.chip.registers.iter_mut().chain(payloads);
        for field in registers.flat_map(|register| &mut register.fields) {
            if let FieldKind::Enum(id) = &mut field.kind {
                *id = new_ids[*id];
            }
        }
        for strap in self.chip.buses.iter_mut().flat_map(|bus| &mut bus.straps) {
            strap.values = new_ids[strap.values];
        }
    }
}

/// Whether it has a letter that no spelling of a number has. Those use only `a` to `h` and `x`.
fn is_word(code: &Scalar) -> bool {
    match code {
        Scalar::Text(text) => text.contains(|ch| matches!(ch, 'i'..='w' | 'I'..='W')),
        Scalar::Bool(_) | Scalar::Integer(_) => false,
    }
}
