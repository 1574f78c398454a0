//! The other registers that the driver reads and writes on its way to a register.

use crate::model::{Chip, Register, RegisterId, Step};

/// The registers that a write of `register` also writes, each once.
pub fn registers_on_the_way(register: &Register) -> Vec<RegisterId> {
    let mut ids = register.write_rules.written_registers();
    ids.sort_unstable();
    ids.dedup();
    ids
}

/// Whether a step changes the register of `write_when`, so that it is put back in any case.
pub fn puts_back_always(register: &Register) -> bool {
    let rules = &register.write_rules;
    let Some(when) = &rules.when else { return false };
    rules.steps().any(|step| matches!(step, Step::Write(id, _) if *id == when.field.register))
}

/// Whether the way to `register` leads through one that needs auto-increment.
pub fn uses_wide_register(chip: &Chip, register: &Register) -> bool {
    let mut ids = registers_on_the_way(register);
    if let Some(when) = &register.when {
        ids.push(when.field.register);
    }
    ids.into_iter().any(|id| chip.addresses_per_element(&chip.registers[id]) > 1)
}

/// Whether transfers follow a write of `register`. If it is interrupted, the next access makes them.
pub fn has_closing_transfers(register: &Register) -> bool {
    let rules = &register.write_rules;
    rules.when.is_some() || rules.after.iter().any(|step| !matches!(step, Step::WaitUs(_)))
}
