//! Fields fit their register, keep clear of each other and have a Rust type.

use std::cmp::Reverse;

use super::bit_owners::BitOwners;
use super::checker::Checker;
use super::notes::notes;
use super::reported::Checked;
use super::scope::Scope;
use crate::description::{self, At, Named};
use crate::limits;
use crate::model::{Access, BitRange, Field, FieldAccess, FieldKind, Name, Notes, Repeat};
use crate::source::Span;

const WIDEST_INTEGER: u32 = 128;

/// What a field needs to know of its register.
pub struct Parent<'a> {
    pub name: &'a Name,
    pub width: u32,
    pub width_span: Span,
    pub access: Access,
}

impl Checker<'_> {
    pub(super) fn fields(
        &mut self,
        written: &Named<description::Field>,
        parent: &Parent<'_>,
    ) -> Checked<Vec<Field>> {
        if written.is_empty() {
            return Ok(vec![whole_register(parent)]);
        }
        let mut owners = BitOwners::new(parent.width, &format!("`{}`", parent.name.snake));
        owners.width_span = Some(parent.width_span);
        let mut methods = Scope::new("method");
        let mut fields = self.each(written.iter(), |this, (key, written)| {
            let field = this.field(key, written, parent, &mut owners)?;
            methods.claim(field.name.method(), key.span, this.errors)?;
            if let Some(setter) = field.setter() {
                methods.claim(setter, key.span, this.errors)?;
            }
            Ok(field)
        })?;
        fields.sort_by_key(|field| Reverse(field.lsb));
        Ok(fields)
    }

    fn field(
        &mut self,
        key: &At<String>,
        written: &description::Field,
        parent: &Parent<'_>,
        owners: &mut BitOwners,
    ) -> Checked<Field> {
        let name = self.name(key);
        let access = self.field_access(written, parent.access);
        let bits = self.bit_range(&written.bits)?;
        let repeat = self.repeat(written, bits.width)?;
        let fits = self.claim_copies(bits, repeat, written.bits.span, owners);
        let name = name?;
        let kind = match &written.values {
            Some(values) if written.signed => {
                let message = "a field cannot have both `signed` and `values`";
                let hint = "codes are bit patterns and have no sign: remove one of the two keys";
                return self.refuse(values.span, message, hint);
            }
            Some(values) => {
                let enum_name = Name { snake: format!("{}_{}", parent.name.snake, name.snake) };
                let id =
                    self.values(values, &written.forbidden, bits.width, enum_name, key.span)?;
                FieldKind::Enum(id)
            }
            None => {
                fits?;
                self.number_kind(written, bits)?
            }
        };
        let BitRange { lsb, width } = bits;
        let field =
            Field { name, notes: notes(written), lsb, width, repeat, kind, access: access? };
        if field.access == FieldAccess::ClearedByOne {
            self.is_one_flag(&field, written.bits.span)?;
        }
        fits?;
        Ok(field)
    }

    fn repeat(&mut self, written: &description::Field, width: u32) -> Checked<Option<Repeat>> {
        if written.count.is_none()
            && let Some(stride) = &written.stride
        {
            let hint = "add `count`, or remove `stride`";
            return self.refuse(stride.span, "`stride` needs a `count`", hint);
        }
        self.optional(&written.count, |this, count| {
            let count = this.amount(count, "count", 1..=limits::REGISTER_BITS);
            let stride =
                this.amount_or(&written.stride, "stride", 1..=limits::REGISTER_BITS, width);
            Ok(Repeat { count: count?, stride: stride? })
        })
    }

    fn claim_copies(
        &mut self,
        first: BitRange,
        repeat: Option<Repeat>,
        span: Span,
        owners: &mut BitOwners,
    ) -> Checked<()> {
        let Repeat { count, stride } = repeat.unwrap_or(Repeat { count: 1, stride: 0 });
        for index in 0..count {
            let copy = BitRange { lsb: first.lsb + index * stride, ..first };
            owners.claim(copy, span, self.errors)?;
        }
        Ok(())
    }

    /// The type of a field that has no `values`.
    fn number_kind(&mut self, written: &description::Field, bits: BitRange) -> Checked<FieldKind> {
        if let Some(code) = written.forbidden.first() {
            let hint = "name the codes that are permitted";
            return self.refuse(code.span, "`forbidden` needs `values`", hint);
        }
        if bits.width <= WIDEST_INTEGER {
            return Ok(match bits.width {
                _ if written.signed => FieldKind::Signed,
                1 => FieldKind::Bool,
                _ => FieldKind::Unsigned,
            });
        }
        let hint = if written.signed {
            "a field this wide is an array of bytes, which cannot be `signed`"
        } else if written.count.is_some() {
            "a field this wide is an array of bytes, which cannot repeat: declare each copy"
        } else if !bits.lsb.is_multiple_of(8) || !bits.width.is_multiple_of(8) {
            "a field this wide is an array of whole bytes: make its odd bits another field"
        } else {
            return Ok(FieldKind::Bytes);
        };
        self.refuse(written.bits.span, format!("no integer holds {} bits", bits.width), hint)
    }

    fn is_one_flag(&mut self, field: &Field, span: Span) -> Checked<()> {
        let hint = if field.width > 1 {
            "it has several bits: declare each flag as a field"
        } else if field.repeat.is_some() {
            "it has a `count`: declare each copy as a field"
        } else if field.kind != FieldKind::Bool {
            "a flag is true or false: remove its `values` or `signed`"
        } else {
            return Ok(());
        };
        self.refuse(span, "a `w1c` field must be one plain bit", hint)
    }

    fn field_access(
        &mut self,
        written: &description::Field,
        register: Access,
    ) -> Checked<FieldAccess> {
        let inherited = inherited_access(register);
        let Some(access) = &written.access else {
            return Ok(inherited);
        };
        if register != Access::ReadWrite && access.value != inherited {
            let message =
                format!("a field of a {} register cannot be {}", register.label(), access.label());
            let hint = "if the register can be both read and written, make it \"rw\" and give \
                        each field its own `access`; otherwise remove this one";
            return self.refuse(access.span, message, hint);
        }
        Ok(access.value)
    }
}

fn inherited_access(register: Access) -> FieldAccess {
    match register {
        Access::ReadWrite => FieldAccess::ReadWrite,
        Access::Read => FieldAccess::Read,
        Access::Write => FieldAccess::Write,
    }
}

/// The one field of a register that declares none.
fn whole_register(parent: &Parent<'_>) -> Field {
    Field {
        name: Name { snake: "value".to_owned() },
        notes: Notes::default(),
        lsb: 0,
        width: parent.width,
        repeat: None,
        kind: if parent.width > WIDEST_INTEGER { FieldKind::Bytes } else { FieldKind::Unsigned },
        access: inherited_access(parent.access),
    }
}
