//! Fields fit their register, keep clear of each other and have a Rust type.

use super::Checker;
use super::names::Scope;
use super::notes::notes;
use crate::description::{self, At, Named};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::model::{Access, BitRange, Field, FieldAccess, FieldKind, Name, Notes, Repeat};
use crate::source::Span;

const WIDEST_INTEGER: u32 = 128;

/// Who has each bit of a register or an address.
pub struct BitOwners {
    owners: Vec<Option<Span>>,
    holder: String,
    /// Where the width is set, if the description sets it.
    declared_at: Option<Span>,
}

impl BitOwners {
    pub fn new(width: u32, holder: &str) -> Self {
        Self { owners: vec![None; width as usize], holder: holder.to_owned(), declared_at: None }
    }

    pub fn claim(
        &mut self,
        checker: &mut Checker<'_>,
        lsbs: impl IntoIterator<Item = u32>,
        width: u32,
        span: Span,
    ) -> Option<()> {
        let total = self.owners.len();
        for bit in lsbs.into_iter().flat_map(|lsb| lsb..lsb + width) {
            let diagnostic =
                match self.owners.get_mut(bit as usize).map(|owner| owner.replace(span)) {
                    Some(None) => continue,
                    Some(Some(earlier)) => Diagnostic::new(
                        span,
                        format!("bit {bit} is used twice"),
                        "give each bit to one field",
                    )
                    .also(earlier, "the other use"),
                    None => {
                        let hint =
                            format!("its bits are {}:0; correct the bits or the width", total - 1);
                        let outside = Diagnostic::new(
                            span,
                            format!("bit {bit} is outside {}", self.holder),
                            hint,
                        );
                        match self.declared_at {
                            Some(place) => outside.also(place, format!("it is {total} bits wide")),
                            None => outside,
                        }
                    }
                };
            checker.diagnostics.push(diagnostic);
            return None;
        }
        Some(())
    }
}

/// What a field needs to know of its register.
pub struct Holder<'a> {
    pub name: &'a Name,
    pub width: u32,
    pub width_span: Span,
    pub access: Access,
}

impl Checker<'_> {
    pub(super) fn fields(
        &mut self,
        written: &Named<description::Field>,
        holder: &Holder<'_>,
    ) -> Option<Vec<Field>> {
        if written.is_empty() {
            return Some(vec![whole_register(holder)]);
        }
        let mut owners = BitOwners::new(holder.width, &format!("`{}`", holder.name.snake));
        owners.declared_at = Some(holder.width_span);
        let mut methods = Scope::new("method");
        let mut fields = self.each(written.iter(), |this, (name, field)| {
            let checked = this.one_field(name, field, holder, &mut owners)?;
            methods.claim(checked.name.method(), name.span, this.diagnostics)?;
            if let Some(setter) = checked.setter() {
                methods.claim(setter, name.span, this.diagnostics)?;
            }
            Some(checked)
        })?;
        fields.sort_by_key(|field| std::cmp::Reverse(field.lsb));
        Some(fields)
    }

    fn one_field(
        &mut self,
        key: &At<String>,
        field: &description::Field,
        holder: &Holder<'_>,
        owners: &mut BitOwners,
    ) -> Option<Field> {
        let (name, access) = (self.name(key), self.field_access(field, holder.access));
        let BitRange { lsb, width } = self.bit_range(&field.bits)?;
        let repeat = self.repeat(field, width)?;
        let Repeat { count, stride } = repeat.unwrap_or(Repeat { count: 1, stride: 0 });
        let fits = owners.claim(
            self,
            (0..count).map(|index| lsb + index * stride),
            width,
            field.bits.span,
        );
        let name = name?;
        let kind = match &field.values {
            Some(values) if field.signed => self.refuse(
                values.span,
                "a field cannot have both `signed` and `values`",
                "remove one of them",
            ),
            Some(values) => {
                let own_name = Name { snake: format!("{}_{}", holder.name.snake, name.snake) };
                self.values(values, &field.forbidden, width, own_name, key.span)
                    .map(FieldKind::Enum)
            }
            None => fits.and_then(|()| self.number_kind(field, lsb, width)),
        }?;
        if access? == FieldAccess::ClearedByOne && (kind != FieldKind::Bool || repeat.is_some()) {
            return self.refuse(
                field.bits.span,
                "a `w1c` field is one bit without `values` or `count`",
                "declare each flag as a field",
            );
        }
        fits.and(Some(Field {
            name,
            notes: notes(field),
            lsb,
            width,
            repeat,
            kind,
            access: access?,
        }))
    }

    fn repeat(&mut self, field: &description::Field, width: u32) -> Option<Option<Repeat>> {
        if let (None, Some(stride)) = (&field.count, &field.stride) {
            return self.refuse(
                stride.span,
                "`stride` needs a `count`",
                "add `count`, or remove `stride`",
            );
        }
        self.optional(&field.count, |this, count| {
            let count = this.amount(count, "count", 1..=limits::REGISTER_BITS);
            let stride = this.amount_or(&field.stride, "stride", 1..=limits::REGISTER_BITS, width);
            Some(Repeat { count: count?, stride: stride? })
        })
    }

    fn number_kind(
        &mut self,
        field: &description::Field,
        lsb: u32,
        width: u32,
    ) -> Option<FieldKind> {
        if let Some(code) = field.forbidden.first() {
            return self.refuse(
                code.span,
                "`forbidden` needs `values`",
                "name the codes that are permitted",
            );
        }
        let whole_bytes = lsb.is_multiple_of(8) && width.is_multiple_of(8) && field.count.is_none();
        match (width, field.signed) {
            (..=WIDEST_INTEGER, true) => Some(FieldKind::Signed),
            (1, false) => Some(FieldKind::Bool),
            (..=WIDEST_INTEGER, false) => Some(FieldKind::Unsigned),
            (_, false) if whole_bytes => Some(FieldKind::Bytes),
            _ => {
                let hint = "split it, or make it whole bytes without `signed` or `count`";
                self.refuse(field.bits.span, format!("no integer holds {width} bits"), hint)
            }
        }
    }

    fn field_access(
        &mut self,
        field: &description::Field,
        register: Access,
    ) -> Option<FieldAccess> {
        let inherited = inherited(register);
        match &field.access {
            None => Some(inherited),
            Some(access) if register == Access::ReadWrite || access.value == inherited => {
                Some(access.value)
            }
            Some(access) => {
                let message = format!(
                    "a field of a {} register cannot be {}",
                    register.label(),
                    access.label()
                );
                self.refuse(
                    access.span,
                    message,
                    "remove the field's `access`, or make the register \"rw\"",
                )
            }
        }
    }
}

fn inherited(register: Access) -> FieldAccess {
    match register {
        Access::ReadWrite => FieldAccess::ReadWrite,
        Access::Read => FieldAccess::Read,
        Access::Write => FieldAccess::Write,
    }
}

fn whole_register(holder: &Holder<'_>) -> Field {
    Field {
        name: Name { snake: "value".to_owned() },
        notes: Notes::default(),
        lsb: 0,
        width: holder.width,
        repeat: None,
        kind: if holder.width > WIDEST_INTEGER { FieldKind::Bytes } else { FieldKind::Unsigned },
        access: inherited(holder.access),
    }
}
