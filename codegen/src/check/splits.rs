//! `[splits]`.

use super::Checker;
use super::names::Scope;
use super::notes::notes;
use crate::description::{self, At};
use crate::model::{FieldAccess, FieldKind, Split};

impl Checker<'_> {
    pub(super) fn splits(&mut self) {
        for (name, split) in self.description.splits.iter() {
            let checked = self.split(name, split);
            self.chip.splits.extend(checked);
        }
        self.chip.splits.sort_by(|a, b| a.name.cmp(&b.name));
    }

    fn split(&mut self, key: &At<String>, written: &description::Split) -> Option<Split> {
        let name = self.name(key);
        let mut seen = Scope::new("part");
        let parts = self.each(written.parts.iter(), |this, path| {
            let part = this.single_field(path, path.span)?;
            seen.claim(this.chip.field_path(part), path.span, this.diagnostics)?;
            if !matches!(this.chip.field(part).kind, FieldKind::Bool | FieldKind::Unsigned) {
                let hint = "remove `values` and `signed` from the field; the split can be `signed`";
                return this.refuse(path.span, "a part must be plain bits", hint);
            }
            Some(part)
        })?;
        let chip = &self.chip;
        let width = parts.iter().map(|&part| chip.field(part).width).sum();
        let all = |accesses: [FieldAccess; 2]| {
            parts.iter().all(|&part| accesses.contains(&chip.field(part).access))
        };
        let readable = all([FieldAccess::ReadWrite, FieldAccess::Read]);
        let writable = all([FieldAccess::ReadWrite, FieldAccess::Write]);
        let problem = if parts.len() < 2 || width > 64 {
            Some(("a split has two or more parts, and at most 64 bits", "correct `parts`"))
        } else if !readable && !writable {
            Some((
                "these parts can neither all be read nor all be written",
                "correct their `access`",
            ))
        } else {
            chip.chains().then_some((
                "a chip that can be chained has no splits",
                "use the fields one by one",
            ))
        };
        if let Some((message, hint)) = problem {
            return self.refuse(written.parts.span, message, hint);
        }
        let name = name?;
        for verb in ["read", "write"] {
            self.device_methods.claim(
                format!("{verb}_{}", name.snake),
                key.span,
                self.diagnostics,
            )?;
        }
        Some(Split {
            name,
            notes: notes(written),
            parts,
            width,
            signed: written.signed,
            low_first: written.low_first,
            readable,
            writable,
        })
    }
}
