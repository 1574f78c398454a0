//! What the values of registers need besides their own files: two macros, and parts of the runtime.

use crate::model::{Chip, FieldKind, Register};
use crate::output::MARKER;
use crate::plan::SpecialBits;
use crate::rust_terms::is_wide;

/// The path and the text of `macros.rs`. The runtime cannot have them, since a module exports none.
pub fn macros() -> (String, String) {
    // A checkout on Windows may have CRLF.
    let code = include_str!("../../../../templates/rust/macros.rs").replace("\r\n", "\n");
    ("macros.rs".to_owned(), format!("// {MARKER}\n\n{code}"))
}

/// The modules of the transport that the chip's values use.
pub fn runtime_modules(chip: &Chip) -> Vec<&'static str> {
    let has = |test: &dyn Fn(&Register) -> bool| chip.value_types().any(test);
    let modules = [
        ("actions", has(&|register| SpecialBits::of(chip, register).is_some())),
        ("raw_bits", has(&|_| true)),
        ("wide", has(&has_numbers_in_bytes)),
    ];
    modules.into_iter().filter_map(|(name, is_used)| is_used.then_some(name)).collect()
}

fn has_numbers_in_bytes(register: &Register) -> bool {
    is_wide(register) && register.fields.iter().any(|field| field.kind != FieldKind::Bytes)
}
