//! The files that have a line or two for each register or enum.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::syntax::tokens::{ident, number, shadow_constant};
use crate::model::{Chip, Name};
use crate::plan::Plan;

/// `registers.rs`
pub fn registers(chip: &Chip) -> TokenStream {
    let doc = " The value of each register. Its `Default` is what `write` starts from.";
    modules(doc, chip.value_types().map(|register| &register.name))
}

/// `values.rs`
pub fn values(chip: &Chip) -> TokenStream {
    modules(" The named values of fields.", chip.enums.iter().map(|item| &item.name))
}

/// `shadow.rs`. A new setting moves the others, so their offsets are here and not in their files.
pub fn shadow(plan: &Plan<'_>) -> TokenStream {
    let mut constants = Vec::new();
    for (register, offset) in plan.chip.registers.iter().zip(&plan.shadow.offsets) {
        if let Some(offset) = *offset {
            let name = shadow_constant(register);
            let offset = number(offset);
            constants.push(quote!(pub const #name: usize = #offset;));
        }
    }
    quote! {
        //! Where the driver's copy of each register is, in bytes from the start of the shadow.
        #(#constants)*
    }
}

/// A module for each name, and its type.
fn modules<'a>(doc: &str, names: impl Iterator<Item = &'a Name>) -> TokenStream {
    let mut names: Vec<&Name> = names.collect();
    names.sort();
    let modules: Vec<_> = names.iter().map(|name| ident(&name.module())).collect();
    let types = names.iter().map(|name| ident(&name.type_name()));
    quote! {
        #![doc = #doc]
        #(mod #modules;)*
        #(pub use self::#modules::#types;)*
    }
}
