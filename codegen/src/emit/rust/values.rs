//! Enums.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs;
use super::tokens::{ident, number, prelude, unsigned};
use crate::emit::text::binary;
use crate::model::{Chip, Enum, FieldKind, Name};

pub fn index(chip: &Chip) -> TokenStream {
    let items = modules(chip.enums.iter().map(|item| &item.name));
    quote! {
        //! The named values of fields.
        #items
    }
}

/// A module for each name, and its type.
pub fn modules<'a>(names: impl Iterator<Item = &'a Name>) -> TokenStream {
    let mut names: Vec<_> = names.collect();
    names.sort();
    let modules: Vec<_> = names.iter().map(|name| ident(&name.module())).collect();
    let types = names.iter().map(|name| ident(&name.type_name()));
    quote!(#(mod #modules;)* #(pub use self::#modules::#types;)*)
}

/// For each enum, whether a field reads it. A strap only writes.
pub fn decoded(chip: &Chip) -> Vec<bool> {
    let mut decoded = vec![false; chip.enums.len()];
    for field in chip.registers.iter().flat_map(|register| &register.fields) {
        if let FieldKind::Enum(id) = field.kind {
            decoded[id] = true;
        }
    }
    decoded
}

pub fn file(item: &Enum, decoded: bool) -> TokenStream {
    let name = item.name.type_name();
    let facts = match item.is_exhaustive() {
        true => item.notes.doc.as_ref().map_or("Named values.", |_| ""),
        false => "Codes with no name cannot be written, and are read as `Err`.",
    };
    let doc = docs::item(&item.notes, &name, facts);
    let variants = item.values.iter().map(|value| {
        let name = value.name.type_name();
        let written = binary(&value.codes[..1], item.width);
        let facts = match &value.codes[1..] {
            [] => format!("Code {written}."),
            others => format!("Code {written}; also read for {}.", binary(others, item.width)),
        };
        let doc = docs::item(&value.notes, &name, &facts);
        let (name, code) = (ident(&name), number(value.codes[0]));
        quote!(#doc #name = #code)
    });
    let may_grow = (!item.is_exhaustive()).then(|| quote!(#[non_exhaustive]));
    let decoder = decoded.then(|| decoder(item));
    let (name, integer) = (ident(&name), unsigned(item.width));
    quote! {
        #doc
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[repr(#integer)]
        #may_grow
        pub enum #name { #(#variants),* }

        #decoder
    }
}

fn decoder(item: &Enum) -> TokenStream {
    let (name, integer) = (ident(&item.name.type_name()), unsigned(item.width));
    let exhaustive = item.is_exhaustive();
    let catch_all = item.values.iter().max_by_key(|value| value.codes.len()).filter(|_| exhaustive);
    let arms = item.values.iter().filter(|&value| Some(value) != catch_all).map(|value| {
        let (variant, codes) =
            (ident(&value.name.type_name()), value.codes.iter().map(|&code| number(code)));
        match exhaustive {
            true => quote!(#(#codes)|* => Self::#variant,),
            false => quote!(#(#codes)|* => Ok(Self::#variant),),
        }
    });
    let result = prelude("Result", &item.name.type_name());
    let decode = match catch_all.map(|value| ident(&value.name.type_name())) {
        Some(only) if item.values.len() == 1 => quote!((_: #integer) -> Self { Self::#only }),
        Some(last) => {
            quote!((code: #integer) -> Self { match code { #(#arms)* _ => Self::#last } })
        }
        None => {
            quote!((code: #integer) -> #result<Self, #integer> { match code { #(#arms)* _ => Err(code) } })
        }
    };
    quote!(impl #name { pub(crate) fn from_code #decode })
}
