//! The value type of a register.

use num_bigint::BigUint;
use proc_macro2::TokenStream;
use quote::quote;

use super::{field_methods, special_bits};
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{
    braces, byte_array, hex, ident, number, place_call, shadow_constant, unsigned,
};
use crate::emit::text;
use crate::model::{Access, ByteOrder, Chip, Header, Register};
use crate::plan::{ArrayRun, SpecialBits, array_runs, has_copy};
use crate::rust_terms::{is_wide, takes_any_bits};

pub fn file(chip: &Chip, register: &Register) -> TokenStream {
    let type_name = register.name.type_name();
    let doc = docs::item(&register.notes, &type_name, &facts(chip, register));
    let name = ident(&type_name);
    let member = member(register);
    let raw_type = raw_type(register);

    let special = SpecialBits::of(chip, register);
    let has_actions = special.as_ref().is_some_and(|bits| bits.tracks_setters);
    let size = number(register.size);
    let actions = has_actions.then(|| quote!(pub(crate) actions: actions::Actions<[u8; #size]>));

    let mut methods = TokenStream::new();
    for field in &register.fields {
        methods.extend(field_methods::getter(chip, register, field));
        methods.extend(field_methods::quantity_getter(register, field));
        methods.extend(field_methods::setter(chip, register, field, has_actions));
    }
    let methods = braces(methods);
    let special_bits = special.as_ref().map(|bits| special_bits::implementation(register, bits));
    let initial_bits = initial_bits(chip, register);
    let arguments = register_arguments(chip, register, special.as_ref());
    let formatting = formatting(register);
    quote! {
        #doc
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct #name {
            pub(crate) #member: #raw_type,
            #actions
        }

        impl #name #methods

        #initial_bits

        #special_bits

        register!(#name, #(#arguments),*);
        #formatting
    }
}

/// Where the register is and what may be done with it, as Markdown.
pub fn facts(chip: &Chip, register: &Register) -> String {
    let mut facts = place_in_words(chip, register);
    if register.is_array {
        facts += &format!(" and on, {} elements", register.count());
    }
    facts += &format!(", {}", register.access.label());
    if is_wide(register) {
        facts += ", with raw bytes in wire order";
    } else if !register.element_resets.is_empty() {
        facts += ", each with a power-on value of its own";
    } else if let Some(reset) = &register.reset {
        facts += &format!(", {} at power-on", text::hex(reset, register.width()));
    }
    facts += ".";
    let is_payload = chip.commands.iter().flat_map(|it| it.payloads()).any(|it| it == register);
    if register.reset.is_none() && !is_payload {
        facts += " It has no defined power-on value.";
    }
    let starts_from_reset = register.reset.as_ref() == Some(&register.initial);
    if elements_start_differently(register) {
        facts += " `Default` gives what `write` starts from for the first element.";
    } else if register.access.writable() && !starts_from_reset && !is_wide(register) {
        let initial = text::hex(&register.initial, register.width());
        facts += &format!(" `write` starts from {initial}.");
    }
    if register.read_clears {
        facts += " A read clears it.";
    }
    facts
}

fn place_in_words(chip: &Chip, register: &Register) -> String {
    let first = register.runs[0];
    let address = text::hex(first.address, 8);
    match (register.header, chip.page_number(first.page)) {
        (Header::Address, Some(page)) => format!("Page {page}, address {address}"),
        (Header::Address, None) => format!("Address {address}"),
        (Header::Opcode { bytes }, _) => format!("Opcode {}", text::hex(first.address, 8 * bytes)),
        (Header::ValueInOpcode, _) => format!("Sent within the opcode {address}"),
        (Header::None, _) => "The start of a transfer".to_owned(),
    }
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

/// The arguments of `register!` that follow the type's name.
fn register_arguments(
    chip: &Chip,
    register: &Register,
    special: Option<&SpecialBits>,
) -> Vec<TokenStream> {
    let size = number(register.size);
    let member = member(register);
    let raw_type = raw_type(register);
    let initial = raw_literal(register, &register.initial);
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
    if has_copy(register) {
        let offset = shadow_constant(register);
        arguments.push(quote!(shadow = shadow::#offset));
    }
    if register.byte_order == ByteOrder::Little {
        arguments.push(quote!(byte_order = Little));
    }
    arguments.extend(special.into_iter().flat_map(special_bits::arguments));
    if elements_start_differently(register) {
        arguments.push(quote!(initial_at = initial_bits));
    }
    if takes_any_bits(chip, register) {
        arguments.push(quote!(from = #raw_type));
    }
    arguments
}

/// `value` as a constant of the [`raw_type`].
fn raw_literal(register: &Register, value: &BigUint) -> TokenStream {
    if is_wide(register) {
        return byte_array(&register.wire_bytes(value));
    }
    let literal = hex(value, register.width());
    quote!(#literal)
}

fn elements_start_differently(register: &Register) -> bool {
    let differs = |reset| register.at_rest(reset) != register.initial;
    register.access.writable() && register.element_resets.iter().any(differs)
}

/// The function that gives the bits from which `write` of each element starts, if they differ.
fn initial_bits(chip: &Chip, register: &Register) -> Option<TokenStream> {
    if !elements_start_differently(register) {
        return None;
    }
    let is_on_one_page = register.runs.iter().all(|run| run.page == register.runs[0].page);
    let mut arms = Vec::new();
    for (index, (page, address)) in (0..).zip(register.places()) {
        let initial = register.initial_of(index);
        if initial == register.initial {
            continue;
        }
        let initial = raw_literal(register, &initial);
        let address = hex(address, 8);
        arms.push(match chip.page_number(page).map(number) {
            _ if is_on_one_page => quote!(#address => #initial),
            Some(page) => quote!((Some(#page), #address) => #initial),
            None => quote!((None, #address) => #initial),
        });
    }
    let key = if is_on_one_page {
        quote!(place.address())
    } else {
        quote!((place.page().number(), place.address()))
    };
    let raw_type = raw_type(register);
    let first = raw_literal(register, &register.initial);
    Some(quote! {
        /// What `write` starts from for the element at `place`.
        fn initial_bits(place: transport::chip::Place) -> #raw_type {
            match #key { #(#arms,)* _ => #first }
        }
    })
}

/// The type in the runtime's module `access`.
fn access_type(register: &Register) -> TokenStream {
    match register.access {
        Access::Read => quote!(ReadOnly),
        Access::Write if has_copy(register) => quote!(WriteShadowed),
        Access::Write => quote!(WriteOnly),
        Access::ReadWrite if !register.read_clears => quote!(ReadWrite),
        Access::ReadWrite if has_copy(register) => quote!(ReadClearsShadowed),
        Access::ReadWrite => quote!(ReadClears),
    }
}

fn location(chip: &Chip, register: &Register) -> TokenStream {
    if !register.is_array {
        let run = register.runs[0];
        let place = place_call(chip, register.header, run.page, run.address);
        return quote!(at = #place);
    }
    let mut runs = Vec::new();
    for ArrayRun { run, holes_after } in array_runs(chip, register) {
        let place = place_call(chip, register.header, run.page, run.address);
        let count = number(run.count);
        let stride = number(run.stride);
        let holes = number(holes_after);
        runs.push(quote!((#place, count = #count, stride = #stride, holes = #holes)));
    }
    quote!(runs = [#(#runs),*])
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
    quote!(debug_and_format!(#name, #template, #(#getters),*);)
}
