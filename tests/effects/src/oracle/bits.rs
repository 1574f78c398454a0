//! The kinds of bit in a register, and what some bits may hold.

use regsmith::model::{Access, FieldAccess, RegisterId};

use crate::subject::{Subject, number};

/// What a register ought to hold.
#[derive(Clone, Copy)]
pub struct Expected {
    pub value: u64,
    /// The bits that may be either way.
    pub loose: u64,
}

impl Expected {
    pub fn exactly(value: u64) -> Self {
        Self { value, loose: 0 }
    }

    /// The bits of `mask` must now be as in `value`.
    pub fn require(&mut self, mask: u64, value: u64) {
        self.value = self.value & !mask | value & mask;
        self.loose &= !mask;
    }

    /// The bits of `mask` may now be as in `value` too.
    pub fn allow(&mut self, mask: u64, value: u64) {
        self.loose |= (self.value ^ value) & mask;
    }

    pub fn wrong_bits(self, held: u64) -> u64 {
        (self.value ^ held) & !self.loose
    }
}

#[derive(Clone, Copy, Default)]
pub struct Masks {
    /// They hold what is written.
    pub stored: u64,
    /// Stored bits that start something, and that no other write may set.
    pub actions: u64,
    /// Stored bits that the chip changes too.
    pub volatile: u64,
    pub cleared_by_one: u64,
    pub cleared_by_read: u64,
    pub readable: u64,
    /// Every write sends the same there, which the simulator sees to.
    pub fixed: u64,
    /// Stored bits that a matrix restores.
    pub kept: u64,
}

impl Masks {
    pub fn of(subject: &Subject, id: RegisterId) -> Self {
        let register = &subject.chip.registers[id];
        let mut masks = Self::default();
        for field in &register.fields {
            let mask = number(&field.mask());
            match field.access {
                _ if field.write_as.is_some() => masks.fixed |= mask,
                FieldAccess::ReadWrite | FieldAccess::Write => masks.stored |= mask,
                FieldAccess::ClearedByOne => masks.cleared_by_one |= mask,
                FieldAccess::ClearedByRead => masks.cleared_by_read |= mask,
                FieldAccess::Read | FieldAccess::ClearedByZero => {}
            }
            if field.access != FieldAccess::Write {
                masks.readable |= mask;
            } else if register.access == Access::ReadWrite {
                masks.actions |= mask;
            }
            if field.access == FieldAccess::ReadWrite && field.volatile {
                masks.volatile |= mask;
            }
        }
        if register.read_clears {
            masks.cleared_by_read = u64::MAX;
        }
        if subject.chip.matrix.is_some() && register.is_setting {
            masks.kept = masks.stored & !masks.actions & !masks.volatile;
        }
        masks
    }
}
