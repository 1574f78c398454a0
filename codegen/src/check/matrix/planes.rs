//! The levels, the scaling and the enables of a matrix. The driver writes their registers whole.

use super::dot_map::dots_span;
use crate::check::checker::Checker;
use crate::check::reported::Checked;
use crate::description;
use crate::model::{BitRange, DotMap, FieldKind, Scaling, Size};

impl Checker<'_> {
    pub fn levels(&mut self, written: &description::DotMap, size: Size) -> Checked<DotMap> {
        let map = self.writable_map(written, size, None)?;
        if map.depth > 16 {
            let message = format!("a level has at most 16 bits, not {}", map.depth);
            let hint = "if the field holds several dots, give it one dot's `bits` and a `count`";
            return self.refuse(written.register.span, message, hint);
        }
        self.shares_no_slot(&map, size, dots_span(written))?;
        Ok(map)
    }

    pub fn scaling(
        &mut self,
        matrix: &description::Matrix,
        size: Size,
        levels: &Checked<DotMap>,
    ) -> Checked<Option<Scaling>> {
        let Some(written) = &matrix.scaling else {
            if let Some(initial) = &matrix.initial_scaling {
                let hint = "add `scaling`, or remove this key";
                return self.refuse(initial.span, "the matrix has no scaling", hint);
            }
            return Ok(None);
        };
        let map = self.writable_map(written, size, Some(levels))?;
        let span = written.register.span;
        if map.slots.len() as u32 != self.chip.registers[map.register].size {
            let message = "scaling needs exactly one value in each byte";
            let hint = "the format cannot describe other scaling; a bit that turns each dot on \
                        belongs under `enables`";
            return self.refuse(span, message, hint);
        }
        if !map.slots.iter().all(|slot| is_low_bits_of_byte(slot)) {
            let message = "a scaling value must be one field in the low bits of its byte";
            let hint = "the format cannot describe other scaling; leave `scaling` out, and set \
                        the array with a `write` step in `load`";
            return self.refuse(span, message, hint);
        }
        let most = (1 << map.depth) - 1;
        let initial = self.amount_or(&matrix.initial_scaling, "initial_scaling", 0..=most, most)?;
        Ok(Some(Scaling { map, initial: initial as u8 }))
    }

    pub fn enables(
        &mut self,
        written: &description::DotMap,
        size: Size,
        levels: &Checked<DotMap>,
    ) -> Checked<DotMap> {
        let map = self.writable_map(written, size, Some(levels))?;
        if map.depth != 1 {
            let message = format!("an enable is one bit for each dot, not {}", map.depth);
            let hint = "if each bit is a dot, give the field one bit and a `count`";
            return self.refuse(written.register.span, message, hint);
        }
        self.shares_no_slot(&map, size, dots_span(written))?;
        Ok(map)
    }

    fn writable_map(
        &mut self,
        written: &description::DotMap,
        size: Size,
        levels: Option<&Checked<DotMap>>,
    ) -> Checked<DotMap> {
        let map = self.dot_map(written, size, levels)?;
        let register = &self.chip.registers[map.register];
        let name = &register.name.snake;
        let span = written.register.span;
        if !register.access.writable() {
            let message = format!("`{name}` cannot hold dots: it is read-only");
            return self.refuse(span, message, "name the register that the dots are written to");
        }
        if let Some(field) = register.fields.iter().find(|it| matches!(it.kind, FieldKind::Enum(_)))
        {
            let field = &field.name.snake;
            let message = format!("`{name}` cannot hold dots: its field `{field}` has `values`");
            let hint = "the driver writes any number to a dot's bits and 0 to the others; remove \
                        `values` only if the chip takes that";
            return self.refuse(span, message, hint);
        }
        if (register.fixed_mask() & map.mask()).bits() > 0 {
            let message = format!("`{name}` cannot hold dots: a field of a slot has `write_as`");
            return self.refuse(span, message, "list only the fields of the dots in `slots`");
        }
        Ok(map)
    }
}

fn is_low_bits_of_byte(slot: &[BitRange]) -> bool {
    matches!(slot, [bits] if bits.lsb % 8 == 0 && bits.width <= 8)
}
