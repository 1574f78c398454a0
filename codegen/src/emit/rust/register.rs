//! The value type of a register.

use num_bigint::BigUint;
use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::{byte_array, hex, ident, number, place_call, shadow_constant, unsigned};
use super::{docs, field_methods};
use crate::emit::text;
use crate::model::{Access, ByteOrder, Chip, Field, FieldAccess, Register};
use crate::plan::{is_wide, takes_any_bits};

pub fn file(chip: &Chip, register: &Register) -> TokenStream {
    let type_name = register.name.type_name();
    let doc = docs::item(&register.notes, &type_name, &facts(chip, register));
    let name = ident(&type_name);
    let member = member(register);
    let raw_type = raw_type(register);

    let has_actions = register.action_mask() != BigUint::ZERO;
    let size = number(register.size);
    let actions = has_actions.then(|| quote!(actions: transport::actions::Actions<[u8; #size]>));

    let mut methods = TokenStream::new();
    for field in &register.fields {
        methods.extend(field_methods::getter(chip, register, field));
        methods.extend(field_methods::setter(chip, register, field, has_actions));
    }
    let arguments = register_arguments(chip, register);
    let formatting = formatting(register);
    quote! {
        #doc
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct #name {
            pub(crate) #member: #raw_type,
            #actions
        }

        impl #name { #methods }

        transport::register!(#name, #(#arguments),*);
        #formatting
    }
}

/// Where the register is and what may be done with it, as Markdown.
pub fn facts(chip: &Chip, register: &Register) -> String {
    let first = register.runs[0];
    let address = text::hex(first.address, 8);
    let mut facts = match chip.page_number(first.page) {
        Some(page) => format!("Page {page}, address {address}"),
        None => format!("Address {address}"),
    };
    if register.is_array {
        facts += &format!(" and on, {} elements", register.count());
    }
    facts += &format!(", {}", register.access.label());
    if is_wide(register) {
        facts += ", with raw bytes in wire order";
    } else if let Some(reset) = &register.reset {
        facts += &format!(", {} at power-on", text::hex(reset, register.width()));
    }
    facts += ".";
    if register.reset.is_none() {
        facts += " It has no defined power-on value.";
    }
    let starts_from_reset = register.reset.as_ref() == Some(&register.initial);
    if register.access.writable() && !starts_from_reset && !is_wide(register) {
        let initial = text::hex(&register.initial, register.width());
        facts += &format!(" `write` starts from {initial}.");
    }
    if register.read_clears {
        facts += " A read clears it.";
    }
    facts
}

/// The member of the value type that holds the register's bits.
fn member(register: &Register) -> TokenStream {
    if is_wide(register) { quote!(bytes) } else { quote!(bits) }
}

fn raw_type(register: &Register) -> TokenStream {
    if is_wide(register) {
        let size = number(register.size);
        quote!([u8; #size])
    } else {
        let integer = unsigned(register.width());
        quote!(#integer)
    }
}

/// The arguments of the runtime's `register!` that follow the type's name.
fn register_arguments(chip: &Chip, register: &Register) -> Vec<TokenStream> {
    let size = number(register.size);
    let member = member(register);
    let raw_type = raw_type(register);
    let initial = initial_value(register);
    let mut arguments = vec![
        access_type(register),
        quote!([u8; #size]),
        raw_type.clone(),
        quote!(#member = #initial),
        location(chip, register),
    ];
    if let Some(address) = register.read_address {
        let address = hex(address, 8);
        arguments.push(quote!(read_address = #address));
    }
    if register.byte_order == ByteOrder::Little {
        arguments.push(quote!(byte_order = Little));
    }
    if register.shadowed {
        let offset = shadow_constant(register);
        arguments.push(quote!(shadow = shadow::#offset));
    }
    if let Some(masks) = action_masks(register) {
        arguments.push(masks);
    }
    if takes_any_bits(chip, register) {
        arguments.push(quote!(from = #raw_type));
    }
    arguments
}

fn initial_value(register: &Register) -> TokenStream {
    if is_wide(register) {
        return byte_array(&register.wire_bytes(&register.initial));
    }
    let initial = hex(&register.initial, register.width());
    quote!(#initial)
}

/// The type in the runtime's module `access`.
fn access_type(register: &Register) -> TokenStream {
    match register.access {
        Access::Read => quote!(ReadOnly),
        Access::Write if register.shadowed => quote!(WriteShadowed),
        Access::Write => quote!(WriteOnly),
        Access::ReadWrite if !register.read_clears => quote!(ReadWrite),
        Access::ReadWrite if register.shadowed => quote!(ReadClearsShadowed),
        Access::ReadWrite => quote!(ReadClears),
    }
}

fn location(chip: &Chip, register: &Register) -> TokenStream {
    if !register.is_array {
        let place = place_call(chip, register.runs[0].page, register.runs[0].address);
        return quote!(at = #place);
    }
    let mut runs = Vec::new();
    for run in &register.runs {
        let place = place_call(chip, run.page, run.address);
        let count = number(run.count);
        let stride = number(run.stride);
        runs.push(quote!((#place, count = #count, stride = #stride)));
    }
    quote!(runs = [#(#runs),*])
}

/// The bits that act when they are written, if there are any.
fn action_masks(register: &Register) -> Option<TokenStream> {
    let all = register.action_mask();
    if all == BigUint::ZERO {
        return None;
    }
    let is_flag = |field: &&Field| field.access == FieldAccess::ClearedByOne;
    let flags: BigUint = register.fields.iter().filter(is_flag).map(Field::mask).sum();
    let write_only = all ^ &flags;
    let flags = byte_array(&register.wire_bytes(&flags));
    let write_only = byte_array(&register.wire_bytes(&write_only));
    Some(quote!(flags = #flags, write_only = #write_only))
}

/// `Debug` and `defmt::Format`.
fn formatting(register: &Register) -> TokenStream {
    let type_name = register.name.type_name();
    let labels: Vec<String> = register.fields.iter().map(|field| field.name.method()).collect();
    let slots: Vec<String> = labels.iter().map(|label| format!("{label}: {{}}")).collect();
    // The template has the braces around the fields doubled, as any format string does.
    let template = format!("{type_name} {{{{ {} }}}}", slots.join(", "));
    let name = ident(&type_name);
    let getters = labels.iter().map(|label| ident(label));
    quote!(transport::debug_and_format!(#name, #template, #(#getters),*);)
}
