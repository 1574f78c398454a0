//! What the driver keeps of a chip's registers.
//!
//! The *shadow* has the value that the program wants in each register that the driver cannot read
//! back, or has to restore. Of the *watched* fields, it also knows what the chip really holds.

use std::collections::BTreeSet;

use crate::model::{Chip, FieldId, Register, RegisterId};

/// The shadow is padded to whole words, so that copying it does not link `memcpy` on a Cortex-M0.
const WORD_BYTES: usize = 4;

/// Where each shadowed register is in the driver's copy.
#[derive(Clone, Debug, PartialEq)]
pub struct Shadow {
    /// The shadowed registers from first to last. A matrix sends its settings in this order.
    pub order: Vec<RegisterId>,
    /// For each register of the chip, the offset of its copy if it has one.
    pub offsets: Vec<Option<u32>>,
    /// The offset of each byte that has a watched field, ascending.
    pub watched: Vec<u32>,
    /// The shadow of a new device.
    pub power_on: Vec<u8>,
}

/// Whether the register is in the shadow. The driver writes a setting on its own, and `modify`
/// needs a value to start from where it cannot read one.
pub fn has_copy(register: &Register) -> bool {
    register.is_setting || (register.holds_value && !register.modifies_by_reading())
}

/// The fields that a step goes by, ascending.
pub(super) fn watched_fields(chip: &Chip) -> BTreeSet<FieldId> {
    let of_registers =
        chip.registers.iter().flat_map(|it| it.when.iter().chain(&it.write_rules.when));
    let conditions = of_registers.chain(&chip.auto_increment_when);
    let matrix = chip.matrix.as_ref().filter(|matrix| matrix.resend_after_wake);
    let shutdown = matrix.and_then(|matrix| matrix.shutdown).map(|shutdown| shutdown.field);
    conditions.map(|condition| condition.field).chain(shutdown).collect()
}

impl Shadow {
    pub(super) fn of(chip: &Chip) -> Self {
        let mut order: Vec<RegisterId> = (0..chip.registers.len()).collect();
        order.retain(|&id| has_copy(&chip.registers[id]));

        // The register that wakes the chip goes last, so that it wakes with all else in place.
        if let Some(shutdown) = chip.matrix.as_ref().and_then(|matrix| matrix.shutdown) {
            order.sort_by_key(|&id| id == shutdown.field.register);
        }

        let mut offsets = vec![None; chip.registers.len()];
        let mut offset = 0;
        for &id in &order {
            offsets[id] = Some(offset);
            offset += chip.registers[id].size;
        }
        let mut shadow = Self { order, offsets, watched: Vec::new(), power_on: Vec::new() };
        shadow.power_on = shadow.bytes(chip, &[]);
        let mut watched = BTreeSet::new();
        for at in watched_fields(chip) {
            let masks = chip.registers[at.register].wire_bytes(&chip.field(at).mask());
            let bytes = (shadow.offset(at.register)..).zip(masks).filter(|(_, mask)| *mask != 0);
            watched.extend(bytes.map(|(offset, _)| offset));
        }
        shadow.watched = watched.into_iter().collect();
        shadow
    }

    /// The offset of a register that has a copy.
    pub fn offset(&self, register: RegisterId) -> u32 {
        self.offsets[register].expect("a register that a step names has a copy")
    }

    /// The shadow of a chip that has its power-on values, except for `changes`.
    pub fn bytes(&self, chip: &Chip, changes: &[(FieldId, u64)]) -> Vec<u8> {
        let mut bytes = Vec::new();
        for &id in &self.order {
            let value = chip.value_with(id, changes);
            bytes.extend(chip.registers[id].wire_bytes(&value));
        }
        bytes.resize(bytes.len().next_multiple_of(WORD_BYTES), 0);
        bytes
    }
}
