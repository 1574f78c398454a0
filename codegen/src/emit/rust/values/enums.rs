//! The enum for the named values of a field or a strap.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{ident, number, unsigned};
use crate::emit::text::binary;
use crate::model::{Chip, Enum, FieldKind, Value};

/// For each enum, whether a getter decodes it. One that only straps use is never decoded.
pub fn decoded(chip: &Chip) -> Vec<bool> {
    let mut decoded = vec![false; chip.enums.len()];
    for field in chip.value_types().flat_map(|register| &register.fields) {
        if let FieldKind::Enum(id) = field.kind {
            decoded[id] = true;
        }
    }
    decoded
}

pub fn file(item: &Enum, decoded: bool) -> TokenStream {
    let name = item.name.type_name();
    let facts = if decoded && !item.is_exhaustive() {
        "Codes with no name cannot be written, and are read as `Err`."
    } else if item.notes.doc.is_none() {
        "Named values."
    } else {
        ""
    };
    let doc = docs::item(&item.notes, &name, facts);
    let name = ident(&name);
    let integer = unsigned(item.width);
    let may_grow = (!item.is_exhaustive()).then(|| quote!(#[non_exhaustive]));
    let variants = item.values.iter().map(|value| variant(value, item.width));
    let decoder = decoded.then(|| decoder(item));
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

fn variant(value: &Value, width: u32) -> TokenStream {
    let (written, others) = value.codes.split_at(1);
    let mut facts = format!("Binary code {}", binary(written, width));
    if !others.is_empty() {
        facts += &format!("; also read for {}", binary(others, width));
    }
    facts += ".";
    let name = value.name.type_name();
    let doc = docs::item(&value.notes, &name, &facts);
    let name = ident(&name);
    let code = number(value.codes[0]);
    quote!(#doc #name = #code)
}

/// A call of `from_code!`.
fn decoder(item: &Enum) -> TokenStream {
    let name = ident(&item.name.type_name());
    let integer = unsigned(item.width);
    if !item.is_exhaustive() {
        let arms = item.values.iter().map(arm);
        return quote!(from_code!(#name, #integer, unnamed = Err, #(#arms),*););
    }
    // The integer has more codes than the field, so one arm must be `_`. It replaces the longest.
    let longest = item.values.iter().max_by_key(|value| value.codes.len());
    let longest = longest.expect("an enum has at least one value");
    let arms = item.values.iter().filter(|value| value.name != longest.name).map(arm);
    let last = ident(&longest.name.type_name());
    quote!(from_code!(#name, #integer, #(#arms,)* _ => #last);)
}

fn arm(value: &Value) -> TokenStream {
    let codes = value.codes.iter().map(|&code| number(code));
    let variant = ident(&value.name.type_name());
    quote!(#(#codes)|* => #variant)
}
