//! Which field or strap has each bit of a register or an address.

use super::reported::{Checked, fail};
use crate::diagnostic::Diagnostic;
use crate::model::BitRange;
use crate::source::Span;

pub struct BitOwners {
    owners: Vec<Option<Span>>,
    /// What the bits belong to, for the message.
    holder: String,
    /// Where the width is set, if the description sets it.
    pub width_span: Option<Span>,
}

impl BitOwners {
    pub fn new(width: u32, holder: &str) -> Self {
        Self { owners: vec![None; width as usize], holder: holder.to_owned(), width_span: None }
    }

    pub fn claim(
        &mut self,
        bits: BitRange,
        span: Span,
        errors: &mut Vec<Diagnostic>,
    ) -> Checked<()> {
        for bit in bits.lsb..bits.lsb + bits.width {
            let Some(owner) = self.owners.get_mut(bit as usize) else {
                return fail(errors, self.outside(bit, span));
            };
            if let Some(earlier) = owner.replace(span) {
                let message = format!("bit {bit} is used twice");
                let error = Diagnostic::new(span, message, "give each bit to one field");
                return fail(errors, error.also(earlier, "the other use"));
            }
        }
        Ok(())
    }

    fn outside(&self, bit: u32, span: Span) -> Diagnostic {
        let width = self.owners.len();
        let message = format!("bit {bit} is outside {}", self.holder);
        let highest = width - 1;
        let Some(width_span) = self.width_span else {
            return Diagnostic::new(span, message, format!("its bits are {highest}:0"));
        };
        let hint = format!("its bits are {highest}:0; correct the bits or the width");
        Diagnostic::new(span, message, hint).also(width_span, format!("it is {width} bits wide"))
    }
}

/// Whether `value` has a 1 in any of `bits`, which lie within a byte.
pub fn has_any(value: u8, bits: BitRange) -> bool {
    let mask = ((1_u32 << bits.width) - 1) << bits.lsb;
    u32::from(value) & mask != 0
}
