//! The bits of a register that a write does not simply send as the getters show them.

use num_bigint::BigUint;

use crate::model::{Chip, FieldAccess, Group, Register, RegisterId};

/// Masks within the register's value.
#[derive(Clone, Debug, PartialEq)]
pub struct SpecialBits {
    pub cleared_by_one: BigUint,
    pub cleared_by_zero: BigUint,
    pub write_only: BigUint,
    /// The bits of `write_only` that a read gives another meaning.
    pub shared: BigUint,
    /// The bits that only a read can tell: every kind of flag, and `shared`.
    pub reported: BigUint,
    /// The bits that the driver takes from a read, even where it starts from its copy.
    pub volatile: BigUint,
    pub always_zero: BigUint,
    pub always_one: BigUint,
    /// The value remembers which setters have run. It has to if some of its bits act when they are
    /// written, or if its setters must keep the other registers of a group from acting.
    pub tracks_setters: bool,
}

impl SpecialBits {
    /// `None` for a register that is plain storage, or is never written.
    pub fn of(chip: &Chip, register: &Register) -> Option<Self> {
        let cleared_by_one = register.mask_where(|field| field.access == FieldAccess::ClearedByOne);
        let bits = Self {
            write_only: register.action_mask() ^ &cleared_by_one,
            cleared_by_one,
            cleared_by_zero: register.cleared_by_zero_mask(),
            shared: register.shared_mask(),
            reported: register.flag_mask(),
            volatile: if register.is_setting {
                register.volatile_settings_mask()
            } else {
                BigUint::ZERO
            },
            always_zero: register.fixed_mask() ^ register.fixed_bits(),
            always_one: register.fixed_bits(),
            tracks_setters: tracks_setters(chip, register),
        };
        let has_any = register.fixed_mask() | &bits.reported | &bits.volatile != BigUint::ZERO;
        (register.access.writable() && (has_any || bits.tracks_setters)).then_some(bits)
    }
}

fn tracks_setters(chip: &Chip, register: &Register) -> bool {
    let acts = register.action_mask() | register.cleared_by_zero_mask() != BigUint::ZERO;
    let has_setter = || register.fields.iter().any(|field| field.setter().is_some());
    let guards = |group: &Group| {
        let is_member = group.registers.iter().any(|&id| chip.registers[id].name == register.name);
        is_member && can_echo(chip, group)
    };
    acts || (chip.groups.iter().any(guards) && has_setter())
}

/// Whether writing back what a read of `group` gave can clear a flag or start something.
pub fn can_echo(chip: &Chip, group: &Group) -> bool {
    let acts = |&id: &RegisterId| chip.registers[id].action_mask() != BigUint::ZERO;
    group.writable && group.registers.iter().any(acts)
}
