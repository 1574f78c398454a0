//! Which field or strap has each bit of a register or an address.

use super::reported::{Checked, fail};
use crate::diagnostic::Diagnostic;
use crate::model::{BitRange, FieldAccess};
use crate::source::Span;

pub struct BitOwners {
    owners: Vec<Vec<Owner>>,
    /// What the bits belong to, for the message.
    holder: String,
    /// Where the width is set, if the description sets it.
    pub width_span: Option<Span>,
}

#[derive(Clone, Copy)]
pub struct Owner {
    pub span: Span,
    pub side: Side,
    /// It has a `when`. Whether two conditions rule each other out is checked later.
    pub is_conditional: bool,
}

/// The transfers in which an owner gives its bits a meaning.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Read,
    Write,
    Both,
}

impl Side {
    pub fn of(access: FieldAccess) -> Self {
        match access {
            FieldAccess::Read | FieldAccess::ClearedByRead => Self::Read,
            FieldAccess::Write => Self::Write,
            _ => Self::Both,
        }
    }

    pub fn is_opposite_of(self, other: Self) -> bool {
        self != other && self != Self::Both && other != Self::Both
    }
}

impl Owner {
    fn can_share_with(&self, other: &Self) -> bool {
        let are_alternatives = self.is_conditional && other.is_conditional;
        // Two pieces of one field have the same span.
        self.span != other.span && (are_alternatives || self.side.is_opposite_of(other.side))
    }
}

impl BitOwners {
    pub fn new(width: u32, holder: &str) -> Self {
        Self {
            owners: vec![Vec::new(); width as usize],
            holder: holder.to_owned(),
            width_span: None,
        }
    }

    /// Claims bits that nothing else may have.
    pub fn claim(
        &mut self,
        bits: BitRange,
        span: Span,
        errors: &mut Vec<Diagnostic>,
    ) -> Checked<()> {
        self.claim_for(bits, Owner { span, side: Side::Both, is_conditional: false }, errors)
    }

    pub fn claim_for(
        &mut self,
        bits: BitRange,
        owner: Owner,
        errors: &mut Vec<Diagnostic>,
    ) -> Checked<()> {
        for bit in bits.lsb..bits.lsb + bits.width {
            let Some(owners) = self.owners.get_mut(bit as usize) else {
                return fail(errors, self.outside(bit, owner.span));
            };
            let earlier = owners.iter().rfind(|other| !owner.can_share_with(other)).copied();
            owners.push(owner);
            if let Some(earlier) = earlier {
                return fail(errors, used_twice(bit, owner.span, earlier.span));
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

pub fn used_twice(bit: u32, span: Span, earlier: Span) -> Diagnostic {
    let hint = "give each bit to one field; two can share it if one is \"r\" and the other \"w\", \
                or if each has a `when` that rules out the other";
    Diagnostic::new(span, format!("bit {bit} is used twice"), hint).also(earlier, "the other use")
}

/// Whether `value` has a 1 in any of `bits`, which lie within its 16.
pub fn has_any(value: u16, bits: BitRange) -> bool {
    let mask = ((1_u32 << bits.width) - 1) << bits.lsb;
    u32::from(value) & mask != 0
}
