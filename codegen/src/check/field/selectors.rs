//! Fields that exist only while another field of their register has some value.

use super::parent::Parent;
use crate::check::bit_owners::{Side, used_twice};
use crate::check::checker::Checker;
use crate::check::reported::{Checked, fail};
use crate::description::{self, At, Choice, Named};
use crate::model::{Field, FieldKind, Selector};

type Written<'a> = &'a description::Field;

impl Checker<'_> {
    /// Gives each field its `when`. The fields must be in their final order.
    pub fn select_fields(
        &mut self,
        pairs: Vec<(Field, Written<'_>)>,
        parent: &Parent<'_>,
    ) -> Checked<Vec<Field>> {
        let (mut fields, written): (Vec<Field>, Vec<Written<'_>>) = pairs.into_iter().unzip();
        let selectors = self.each(fields.iter().zip(&written), |this, (field, own)| {
            this.optional(&own.when, |this, when| {
                this.selector(field, when, &fields, &written, parent)
            })
        })?;
        for (field, selector) in fields.iter_mut().zip(selectors) {
            field.when = selector;
        }
        self.alternatives_exclude_each_other(&fields, &written)?;
        Ok(fields)
    }

    fn selector(
        &mut self,
        field: &Field,
        when: &At<Named<Choice>>,
        fields: &[Field],
        written: &[Written<'_>],
        parent: &Parent<'_>,
    ) -> Checked<Selector> {
        let [(name, choice)] = &when[..] else {
            let hint = "write `when = { field = value }`, with one field of the same register";
            return self.refuse(when.span, "the `when` of a field names one field", hint);
        };
        let is_stored = parent.stores(field.access);
        if !is_stored && !field.access.is_read_only() {
            let hint = "a write must know which bits act, whatever the register holds: remove it";
            return self.refuse(when.span, "a flag or an action cannot have a `when`", hint);
        }
        let index = self.find_field_in(fields, parent.name, name)?;
        let selecting = &fields[index];
        let can_be_set = parent.stores(selecting.access) && selecting.write_as.is_none();
        let is_plain = selecting.repeat.is_none()
            && !selecting.is_in_pieces()
            && selecting.width <= 64
            && !matches!(selecting.kind, FieldKind::Bcd(_));
        let cause = if written[index].when.is_some() {
            "it has a `when` itself"
        } else if !is_plain {
            "it is not one range of at most 64 plain bits"
        } else if !can_be_set && (is_stored || !selecting.access.is_read_only()) {
            "it does not keep what is written to it"
        } else {
            let codes = self.chosen_codes(selecting, &selecting.name.snake, choice)?;
            let written_code = self.chip.written_code(selecting, &codes);
            return Ok(Selector { field: index, codes, written_code });
        };
        let message = format!("`{}` cannot select a field: {cause}", selecting.name.snake);
        self.refuse(name.span, message, "name the field that says what these bits mean")
    }

    fn alternatives_exclude_each_other(
        &mut self,
        fields: &[Field],
        written: &[Written<'_>],
    ) -> Checked<()> {
        for (index, field) in fields.iter().enumerate() {
            let Some(when) = &field.when else { continue };
            for (other, other_written) in fields[..index].iter().zip(written) {
                let Some(other_when) = &other.when else { continue };
                let are_exclusive = when.field == other_when.field
                    && !when.codes.iter().any(|code| other_when.codes.contains(code));
                if are_exclusive || Side::of(field.access).is_opposite_of(Side::of(other.access)) {
                    continue;
                }
                if let Some(bit) = (field.mask() & other.mask()).trailing_zeros() {
                    let span = written[index].bits.span;
                    return fail(
                        self.errors,
                        used_twice(bit as u32, span, other_written.bits.span),
                    );
                }
            }
        }
        Ok(())
    }
}
