//! Fields fit their register, keep clear of each other and have a Rust type.

use std::cmp::Reverse;

use super::parent::Parent;
use crate::check::bit_owners::{BitOwners, Owner, Side};
use crate::check::checker::Checker;
use crate::check::keys::key;
use crate::check::notes::notes;
use crate::check::reported::Checked;
use crate::check::scope::Scope;
use crate::description::{self, At, Named};
use crate::limits;
use crate::model::{Access, BitRange, Field, FieldAccess, FieldKind, Name, Notes, Repeat};
use crate::source::Span;

const WIDEST_INTEGER: u32 = 128;

impl Checker<'_> {
    pub fn fields(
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
            if let Some(scale) = &field.scale {
                methods.claim(scale.getter.clone(), key.span, this.errors)?;
            }
            Ok((field, written))
        })?;
        fields.sort_by_key(|(field, _)| (Reverse(field.lsb), field.name.clone()));
        self.select_fields(fields, parent)
    }

    fn field(
        &mut self,
        key: &At<String>,
        written: &description::Field,
        parent: &Parent<'_>,
        owners: &mut BitOwners,
    ) -> Checked<Field> {
        let name = self.name(key);
        let access = self.field_access(written, parent);
        let pieces = self.pieces(written)?;
        let bits = BitRange {
            lsb: pieces.iter().map(|piece| piece.lsb).min().unwrap_or(0),
            width: pieces.iter().map(|piece| piece.width).sum(),
        };
        let repeat = self.repeat(written, bits.width)?;
        let owner = Owner {
            span: written.bits.span,
            side: access.map_or(Side::Both, Side::of),
            is_conditional: written.when.is_some(),
        };
        let fits = self.claim_copies(&pieces, repeat, owner, owners);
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
        let access = access?;
        let mut field = Field {
            name,
            notes: notes(written),
            lsb: bits.lsb,
            width: bits.width,
            pieces,
            repeat,
            kind,
            access,
            write_as: None,
            when: None,
            scale: None,
            volatile: written.volatile || parent.is_volatile_with(access),
        };
        fits?;
        self.add_meaning(&mut field, written)?;
        if field.access.is_flag() {
            self.is_one_flag(&field, written.bits.span)?;
        }
        Ok(field)
    }

    /// Neighbouring pieces are joined, so that one range is one piece however it was written.
    fn pieces(&mut self, written: &description::Field) -> Checked<Vec<BitRange>> {
        let span = written.bits.span;
        let mut pieces: Vec<BitRange> = Vec::new();
        for piece in self.each(&written.bits.items(), Self::bit_range)? {
            match pieces.last_mut() {
                Some(last) if last.lsb == piece.lsb + piece.width => {
                    *last = BitRange { lsb: piece.lsb, width: last.width + piece.width };
                }
                _ => pieces.push(piece),
            }
        }
        if pieces.is_empty() {
            return self.refuse(span, "`bits` is empty", "list the pieces, most significant first");
        }
        if pieces.len() > 1 {
            let keys = [key("count", &written.count)];
            self.refuse_keys(&keys, "on a field in pieces", "declare each copy as a field")?;
            if pieces.iter().map(|piece| u64::from(piece.width)).sum::<u64>() > 64 {
                return self.refuse(
                    span,
                    "a field in pieces has at most 64 bits",
                    "split the field",
                );
            }
        }
        Ok(pieces)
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
        pieces: &[BitRange],
        repeat: Option<Repeat>,
        owner: Owner,
        owners: &mut BitOwners,
    ) -> Checked<()> {
        let Repeat { count, stride } = repeat.unwrap_or(Repeat { count: 1, stride: 0 });
        for index in 0..count {
            for piece in pieces {
                let copy = BitRange { lsb: piece.lsb + index * stride, ..*piece };
                owners.claim_for(copy, owner, self.errors)?;
            }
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
        self.refuse(span, "a `w1c` or `w0c` field must be one plain bit", hint)
    }

    fn field_access(
        &mut self,
        written: &description::Field,
        parent: &Parent<'_>,
    ) -> Checked<FieldAccess> {
        let register = parent.access;
        let inherited = parent.inherited_access();
        let Some(access) = &written.access else {
            return Ok(inherited);
        };
        let is_cleared = register == Access::Read && access.value == FieldAccess::ClearedByRead;
        if register != Access::ReadWrite && access.value != inherited && !is_cleared {
            let message =
                format!("a field of a {} register cannot be {}", register.label(), access.label());
            let hint = "if the register can be both read and written, make it \"rw\" and give \
                        each field its own `access`; otherwise remove this one";
            return self.refuse(access.span, message, hint);
        }
        Ok(access.value)
    }
}

/// The one field of a register that declares none.
fn whole_register(parent: &Parent<'_>) -> Field {
    Field {
        name: Name { snake: "value".to_owned() },
        notes: Notes::default(),
        lsb: 0,
        width: parent.width,
        pieces: vec![BitRange { lsb: 0, width: parent.width }],
        repeat: None,
        kind: if parent.width > WIDEST_INTEGER { FieldKind::Bytes } else { FieldKind::Unsigned },
        access: parent.inherited_access(),
        write_as: None,
        when: None,
        scale: None,
        volatile: parent.is_volatile_with(parent.inherited_access()),
    }
}
