//! Code that reads fields from the driver's shadow, in a function with a parameter `shadow`.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::emit::rust::syntax::tokens::{number, register_type};
use crate::emit::rust::values::field;
use crate::model::{Chip, FieldId, Register};

/// `let config_bits = ...;` for each register that has one of `fields`. The others here need that.
pub fn load(chip: &Chip, fields: impl IntoIterator<Item = FieldId>) -> TokenStream {
    let registers: BTreeSet<_> = fields.into_iter().map(|field| field.register).collect();
    let mut statements = TokenStream::new();
    for id in registers {
        let variable = variable(&chip.registers[id]);
        let register = register_type(&chip.registers[id]);
        statements.extend(quote! {
            let #variable = <#register as transport::Register>::from_shadow(shadow).bits;
        });
    }
    statements
}

/// The number that a field holds.
pub fn code(chip: &Chip, at: FieldId) -> TokenStream {
    let register = &chip.registers[at.register];
    let variable = variable(register);
    field::extract(quote!(#variable), register, chip.field(at))
}

/// Whether a field holds one of `codes`.
pub fn holds(chip: &Chip, at: FieldId, codes: &[u64]) -> TokenStream {
    let code = code(chip, at);
    let patterns = codes.iter().map(|&code| number(code));
    quote!(matches!(#code, #(#patterns)|*))
}

fn variable(register: &Register) -> Ident {
    format_ident!("{}_bits", register.name.snake)
}
