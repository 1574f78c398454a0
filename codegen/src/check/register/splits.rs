//! `[splits]`.

use super::groups::needs_own_transfer;
use crate::check::checker::Checker;
use crate::check::field::scales::Scaled;
use crate::check::keys;
use crate::check::notes::notes;
use crate::check::reported::Checked;
use crate::check::scope::Scope;
use crate::description::{self, At};
use crate::model::{FieldAccess, FieldId, FieldKind, Split};

impl Checker<'_> {
    pub fn splits(&mut self) {
        for (key, written) in self.description.splits.iter() {
            if let Ok(split) = self.split(key, written) {
                self.chip.splits.push(split);
            }
        }
        self.chip.splits.sort_by(|a, b| a.name.cmp(&b.name));
    }

    fn split(&mut self, key: &At<String>, written: &description::Split) -> Checked<Split> {
        let name = self.name(key);
        let mut listed = Scope::of_references("part");
        let parts = self.each(written.parts.iter(), |this, path| this.part(path, &mut listed))?;
        let span = written.parts.span;
        if parts.len() < 2 {
            let hint = "list every part; a single field already has its own getter and setter";
            return self.refuse(span, "a split needs at least two parts", hint);
        }
        let width = parts.iter().map(|&part| self.chip.field(part).width).sum();
        if width > 64 {
            let message = format!("a split has at most 64 bits, not {width}");
            return self.refuse(span, message, "describe it as two splits");
        }
        let unreadable = self.part_without(&parts, FieldAccess::Read);
        let unwritable = self.part_without(&parts, FieldAccess::Write);
        if let Some(unreadable) = &unreadable
            && let Some(unwritable) = &unwritable
        {
            let message = "these parts can neither all be read nor all be written";
            let hint = format!(
                "`{unreadable}` cannot be read as part of a number, and `{unwritable}` cannot be \
                 written as one"
            );
            return self.refuse(span, message, hint);
        }
        if self.chip.chains() {
            let message = "a chip that can be chained has no splits";
            return self.refuse(span, message, "use the fields one by one");
        }

        let name = name?;
        self.device_methods.claim(format!("read_{}", name.snake), key.span, self.errors)?;
        self.device_methods.claim(format!("write_{}", name.snake), key.span, self.errors)?;
        let getter = format!("read_{}", name.snake);
        let number = Scaled { getter, width, signed: written.signed };
        let scale = self.scale(&written.step, &written.offset, number)?;
        if let Some(scale) = &scale {
            if unreadable.is_some() {
                let keys = [keys::key("step", &written.step)];
                let hint = "it only adds a method that reads; say the unit in `doc`";
                self.refuse_keys(&keys, "on a split that cannot be read", hint)?;
            }
            self.device_methods.claim(scale.getter.clone(), key.span, self.errors)?;
        }
        Ok(Split {
            name,
            notes: notes(written),
            parts,
            width,
            signed: written.signed,
            scale,
            low_first: written.low_first,
            readable: unreadable.is_none(),
            writable: unwritable.is_none(),
        })
    }

    fn part(&mut self, path: &At<String>, listed: &mut Scope) -> Checked<FieldId> {
        let part = self.find_single_field(path)?;
        listed.claim(self.chip.field_path(part), path.span, self.errors)?;
        let register = &self.chip.registers[part.register];
        let is_action = register.is_action.then_some("it is not `kept`");
        if let Some(cause) = needs_own_transfer(&self.chip, part.register).or(is_action) {
            let message = format!("`{}` cannot hold a part: {cause}", register.name.snake);
            return self.refuse(path.span, message, "use the fields one by one");
        }
        let field = self.chip.field(part);
        let hint = match field.kind {
            _ if field.write_as.is_some() => "every write sends the same code in this field",
            FieldKind::Bool | FieldKind::Unsigned => return Ok(part),
            FieldKind::Signed => "move `signed` from the field to the split",
            FieldKind::Enum(_) | FieldKind::Bcd(_) | FieldKind::Bytes => {
                "it has `values`, and the format cannot yet name the values of a split"
            }
        };
        self.refuse(path.span, "a part must be plain bits", hint)
    }

    /// The first part that has neither `access` nor both accesses, as `register.field`.
    fn part_without(&self, parts: &[FieldId], access: FieldAccess) -> Option<String> {
        let allowed = [access, FieldAccess::ReadWrite];
        let part = parts.iter().find(|&&part| !allowed.contains(&self.chip.field(part).access))?;
        Some(self.chip.field_path(*part))
    }
}
