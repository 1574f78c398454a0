//! The driver can write the registers of levels and of scaling whole.

use super::Checker;
use crate::description;
use crate::model::{BitRange, DotMap, FieldKind, Scaling, Size};

impl Checker<'_> {
    /// A map whose register the driver writes whole.
    fn written_map(&mut self, written: &description::DotMap, size: Size) -> Option<DotMap> {
        let map = self.dot_map(written, size)?;
        let register = &self.chip.registers[map.register];
        let dots = map.mask();
        let has_values =
            register.fields.iter().any(|field| matches!(field.kind, FieldKind::Enum(_)));
        if !register.access.writable() || has_values || (&register.initial | &dots) != dots {
            let hint =
                "it must be writable, with no `values`, and reset to 0 outside the dots' bits";
            return self.refuse(
                written.register.span,
                "the driver cannot write this register as dots",
                hint,
            );
        }
        Some(map)
    }

    pub(super) fn levels(&mut self, written: &description::DotMap, size: Size) -> Option<DotMap> {
        let map = self.written_map(written, size)?;
        let span = written.register.span;
        if map.depth > 16 {
            return self.refuse(
                span,
                format!("a level has at most 16 bits, not {}", map.depth),
                "give the field a `count`, or list `slots`",
            );
        }
        self.shares_no_slot(&map, size, written.dots.as_ref().map_or(span, |dots| dots.span))?;
        Some(map)
    }

    pub(super) fn scaling(
        &mut self,
        matrix: &description::Matrix,
        size: Size,
    ) -> Option<Option<Scaling>> {
        if let (None, Some(initial)) = (&matrix.scaling, &matrix.initial_scaling) {
            return self.refuse(
                initial.span,
                "the matrix has no scaling",
                "add `scaling`, or remove this key",
            );
        }
        self.optional(&matrix.scaling, |this, written| {
            let map = this.written_map(written, size)?;
            let in_low_bits = |slot: &Vec<BitRange>| matches!(slot[..], [bits] if bits.lsb % 8 == 0 && bits.width <= 8);
            if map.slots.len() as u32 != this.chip.registers[map.register].size || !map.slots.iter().all(in_low_bits) {
                return this.refuse(written.register.span, "scaling needs one value in the low bits of each byte", "correct the register's fields; to turn on a bitmap of enables, use a `write` step in `load`");
            }
            let most = (1 << map.depth) - 1;
            let initial = this.amount_or(&matrix.initial_scaling, "initial_scaling", 0..=most.into(), most)?;
            Some(Scaling { map, initial: initial as u8 })
        })
    }
}
