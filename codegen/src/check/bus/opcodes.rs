//! `opcode` in place of `address`.

use num_bigint::BigUint;

use crate::check::checker::Checker;
use crate::check::keys::{Key, key};
use crate::check::reported::Checked;
use crate::description::Number;
use crate::model::{Access, Field, Header, Register};
use crate::source::Span;

pub struct OpcodeKeys<'a> {
    pub opcode: &'a Option<Number>,
    pub read_opcode: &'a Option<Number>,
    pub opcode_width: &'a Option<Number>,
    pub access: Access,
}

pub struct Opcode {
    pub header: Header,
    pub code: u16,
    pub read_code: Option<u16>,
}

impl Checker<'_> {
    /// `None` if the item has no opcode. If it has one, it can have none of `address_keys`.
    pub fn opcode(
        &mut self,
        keys: OpcodeKeys<'_>,
        address_keys: &[Key],
    ) -> Checked<Option<Opcode>> {
        let read_key = key("read_opcode", keys.read_opcode);
        let Some(written) = keys.opcode else {
            self.refuse_without(&[read_key, key("opcode_width", keys.opcode_width)], "opcode")?;
            return Ok(None);
        };
        let hint = "an opcode takes the place of the address and the page, and stands for one item";
        self.refuse_keys(address_keys, "with an `opcode`", hint)?;
        if keys.access != Access::ReadWrite {
            let place = format!("on a {} item", keys.access.label());
            let hint = "put the one that the chip takes in `opcode`, or correct `access`";
            self.refuse_keys(&[read_key], &place, hint)?;
        }
        let own_bytes = self.optional(keys.opcode_width, Self::opcode_bytes)?;
        let bytes = own_bytes.map_or(self.opcode_bytes, Ok)?;
        let read = |this: &mut Self, code: &Number| {
            Ok(this.code(code, bytes * 8, "an opcode of this `opcode_width`")? as u16)
        };
        let code = read(self, written);
        let read_code = self.optional(keys.read_opcode, read);
        Ok(Some(Opcode { header: Header::Opcode { bytes }, code: code?, read_code: read_code? }))
    }

    pub fn opcode_bytes(&mut self, written: &Number) -> Checked<u32> {
        let width = self.amount(written, "opcode_width", 0..=u32::MAX)?;
        if width != 8 && width != 16 {
            let hint = "this counts bits: 8 for one byte, or 16 for two";
            return self.refuse(written.span, "an opcode is one or two bytes", hint);
        }
        Ok(width / 8)
    }

    pub fn value_fits_in_opcode(&mut self, register: &Register, span: Span) -> Checked<()> {
        let field_bits =
            register.fields.iter().fold(BigUint::ZERO, |bits, it| bits | Field::mask(it));
        let opcode = BigUint::from(register.runs[0].address);
        let reset = register.reset.clone().unwrap_or_default();
        let hint = if register.size != 1 {
            "the whole transfer is one byte: remove `width`"
        } else if (&field_bits & opcode) != BigUint::ZERO {
            "give the `opcode` with every field at 0, and declare fields only in its zero bits"
        } else if (&reset & &field_bits) != reset {
            "give the `reset` of the fields alone, without the opcode"
        } else {
            return Ok(());
        };
        self.refuse(span, "the value does not fit in the opcode", hint)
    }
}
