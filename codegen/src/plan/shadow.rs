//! The shadow: the driver's copy of the registers that it cannot read back, or has to restore.

use crate::model::{Chip, FieldId, RegisterId};

/// The shadow is padded to whole words, so that copying it does not link `memcpy` on a Cortex-M0.
const WORD_BYTES: usize = 4;

/// Where each shadowed register is in the driver's copy.
#[derive(Clone, Debug, PartialEq)]
pub struct Shadow {
    /// The shadowed registers from first to last. A matrix sends its settings in this order.
    pub order: Vec<RegisterId>,
    /// For each register of the chip, the offset of its copy if it has one.
    pub offsets: Vec<Option<u32>>,
}

impl Shadow {
    pub(super) fn of(chip: &Chip) -> Self {
        let mut order: Vec<RegisterId> = (0..chip.registers.len()).collect();
        order.retain(|&id| chip.registers[id].shadowed);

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
        Self { order, offsets }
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
