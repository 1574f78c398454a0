//! What a field's bits stand for beyond a plain number: BCD, a quantity, or a fixed code.

use super::scales::Scaled;
use crate::check::checker::Checker;
use crate::check::keys::key;
use crate::check::reported::Checked;
use crate::description::{self, Number};
use crate::limits;
use crate::model::{Bcd, Field, FieldAccess, FieldKind};
use crate::source::Span;

impl Checker<'_> {
    pub fn add_meaning(&mut self, field: &mut Field, written: &description::Field) -> Checked<()> {
        if field.repeat.is_some() {
            let keys = [
                key("encoding", &written.encoding),
                key("step", &written.step),
                key("when", &written.when),
            ];
            self.refuse_keys(&keys, "on a field with a `count`", "declare each copy as a field")?;
        }
        match &written.encoding {
            Some(encoding) => {
                field.kind = FieldKind::Bcd(self.bcd(field, written, encoding.span)?)
            }
            None => {
                let keys = [key("min", &written.min), key("max", &written.max)];
                self.refuse_without(&keys, "encoding")?;
            }
        }
        if let Some(step) = &written.step
            && (!matches!(field.kind, FieldKind::Unsigned | FieldKind::Signed) || field.width > 64)
        {
            let hint = "a quantity needs a binary number of 2 to 64 bits, with no `values`";
            return self.refuse(step.span, "this field cannot have a `step`", hint);
        }
        let number = Scaled {
            getter: field.name.snake.clone(),
            width: field.width,
            signed: field.kind == FieldKind::Signed,
        };
        field.scale = self.scale(&written.step, &written.offset, number)?;
        if let Some(code) = &written.write_as {
            let hint = "`write_as` holds for every write, so it takes no condition";
            self.refuse_keys(&[key("when", &written.when)], "with `write_as`", hint)?;
            field.write_as = Some(self.fixed_code(field, code)?);
        }
        Ok(())
    }

    fn bcd(&mut self, field: &Field, written: &description::Field, span: Span) -> Checked<Bcd> {
        if field.kind != FieldKind::Unsigned || field.width > limits::BCD_BITS {
            let hint = format!(
                "BCD needs a number of 2 to {} bits, with no `values` and no sign",
                limits::BCD_BITS
            );
            return self.refuse(span, "this field cannot be BCD", hint);
        }
        let most = most_in_bcd(field.width);
        let max = self.amount_or(&written.max, "max", 1..=most, most)?;
        let min = self.amount_or(&written.min, "min", 0..=max, 0)?;
        Ok(Bcd { min, max })
    }

    fn fixed_code(&mut self, field: &Field, written: &Number) -> Checked<u64> {
        if !matches!(field.access, FieldAccess::ReadWrite | FieldAccess::Write) {
            let message = format!("a field that is {} has no `write_as`", field.access.label());
            let hint = "if a write must send a certain code here, remove the field's `access`";
            return self.refuse(written.span, message, hint);
        }
        self.code_in(field, &field.name.snake, written)
    }
}

/// The greatest number that `width` bits hold. The highest digit may have fewer than four.
fn most_in_bcd(width: u32) -> u32 {
    let lower_digits = (width - 1) / 4;
    let highest_digit = ((1 << (width - 4 * lower_digits)) - 1).min(9);
    (highest_digit + 1) * 10_u32.pow(lower_digits) - 1
}
