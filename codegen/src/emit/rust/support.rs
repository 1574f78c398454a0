//! Files that are the same for every chip, and are copied into the crates that need them.
//!
//! They are not in the runtime, so that it holds only what the transport itself uses.

use super::special_bits;
use crate::model::{Chip, FieldKind, Register};
use crate::output::MARKER;
use crate::plan::is_wide;

/// A module at the root of the crate.
pub struct Module {
    pub name: &'static str,
    code: &'static str,
}

/// Every crate has it. It is declared first, because a macro is known only after its definition.
pub const MACROS: Module =
    Module { name: "macros", code: include_str!("../../../templates/rust/macros.rs") };
const ACTIONS: Module =
    Module { name: "actions", code: include_str!("../../../templates/rust/actions.rs") };
const RAW_BITS: Module =
    Module { name: "raw_bits", code: include_str!("../../../templates/rust/raw_bits.rs") };
const WIDE: Module = Module { name: "wide", code: include_str!("../../../templates/rust/wide.rs") };

/// Those that the chip needs besides [`MACROS`].
pub fn modules(chip: &Chip) -> Vec<Module> {
    let mut modules = vec![RAW_BITS];
    if chip.value_types().any(|register| special_bits::exist_in(chip, register)) {
        modules.push(ACTIONS);
    }
    if chip.value_types().any(has_numbers_in_bytes) {
        modules.push(WIDE);
    }
    modules
}

fn has_numbers_in_bytes(register: &Register) -> bool {
    is_wide(register) && register.fields.iter().any(|field| field.kind != FieldKind::Bytes)
}

impl Module {
    /// Its path and its text.
    pub fn file(&self) -> (String, String) {
        // A checkout on Windows may have CRLF.
        let code = self.code.replace("\r\n", "\n");
        (format!("{}.rs", self.name), format!("// {MARKER}\n\n{code}"))
    }
}
