//! The methods of `Device` that give a register. They send nothing, so the blocking and the async
//! side include the same file.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::procedure::guards;
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{Chain, braces, ident, number, register_type};
use crate::emit::rust::values::register;
use crate::emit::text;
use crate::model::{Chip, Register, RegisterId};
use crate::plan::Plan;

pub fn file(plan: &Plan) -> TokenStream {
    let chip = plan.chip;
    let Chain { parameter, argument, .. } = Chain::of(chip);
    let mut imports = vec![quote!(Device), quote!(Interface)];
    if chip.registers.iter().any(|register| !register.is_array) {
        imports.push(quote!(Reg));
    }
    if chip.registers.iter().any(|register| register.is_array) {
        imports.push(quote!(RegArray));
    }
    let accessors = (0..chip.registers.len()).map(|id| accessor(plan, id, &argument));
    let accessors = braces(accessors.collect());
    quote! {
        use super::{#(#imports),*};

        impl<B: Interface #parameter> Device<B #argument> #accessors
    }
}

fn accessor(plan: &Plan, id: RegisterId, chain_argument: &TokenStream) -> TokenStream {
    let chip = plan.chip;
    let register = &chip.registers[id];
    let guard = plan.device.access(id).map(|access| guards::name(plan, access));
    let name = ident(&register.name.device_method());
    let value = register_type(register);
    let kind = if register.is_array { quote!(RegArray) } else { quote!(Reg) };
    let handle = match &guard {
        Some(guard) => quote!(#kind<'_, #value, B, 1, super::guards::#guard>),
        None => quote!(#kind<'_, #value, B #chain_argument>),
    };
    let doc = doc(chip, register);

    let copies = chip.page_copies(register);
    if copies == 1 {
        return quote!(#doc pub fn #name(&mut self) -> #handle { #kind::new(&mut self.link, 0) });
    }

    let copies = number(copies);
    quote! {
        #doc
        pub fn #name(&mut self, page: usize) -> Result<#handle, transport::OutOfRange> {
            if page < #copies {
                Ok(#kind::new(&mut self.link, page as u8))
            } else {
                Err(transport::OutOfRange::Index)
            }
        }
    }
}

fn doc(chip: &Chip, register: &Register) -> TokenStream {
    let summary = match &register.notes.doc {
        Some(doc) => text::markdown(doc),
        None => register::facts(chip, register),
    };
    let mut paragraphs = vec![summary];
    let copies = chip.page_copies(register);
    if copies > 1 {
        paragraphs.push(format!("`page` chooses one of {copies} identical pages, from 0."));
    }
    paragraphs.extend(docs::warnings(&register.notes));
    docs::paragraphs(paragraphs)
}
