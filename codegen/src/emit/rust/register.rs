//! The value type of a register.

use num_bigint::BigUint;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::field::{self, is_wide};
use super::tokens::{byte_array, hex, ident, number, place, prelude, storage, unsigned};
use super::{docs, values};
use crate::emit::text;
use crate::model::{Access, ByteOrder, Chip, Register};

pub fn index(chip: &Chip) -> TokenStream {
    let items = values::modules(chip.registers.iter().map(|register| &register.name));
    quote! {
        //! The value of each register. Its `Default` is what `write` starts from: the power-on value.
        #items
    }
}

pub fn file(chip: &Chip, register: &Register, shadow: Option<u32>) -> TokenStream {
    let type_name = register.name.type_name();
    let doc = docs::item(&register.notes, &type_name, &facts(chip, register));
    let (name, size) = (ident(&type_name), number(register.size));
    let (member, raw, initial) = if is_wide(register) {
        (quote!(bytes), quote!([u8; #size]), byte_array(&register.wire_bytes(&register.initial)))
    } else {
        let (integer, initial) =
            (unsigned(register.width()), hex(&register.initial, register.width()));
        (quote!(bits), quote!(#integer), quote!(#initial))
    };
    let methods = register.fields.iter().map(|item| field::methods(chip, register, item));
    let (default, from) = (prelude("Default", &type_name), prelude("From", &type_name));
    let from_raw = takes_any_bits(chip, register).then(|| {
        quote!(impl #from<#raw> for #name { fn from(#member: #raw) -> Self { Self { #member } } })
    });
    let labels: Vec<String> = register.fields.iter().map(|field| field.name.method()).collect();
    let getters = labels.iter().map(|label| ident(label));
    let template = format!("{type_name} {{{{ {}: {{}} }}}}", labels.join(": {}, "));
    let plumbing = plumbing(chip, register, shadow);
    quote! {
        use regsmith_transport::{access, chip};

        #doc
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct #name { pub(crate) #member: #raw }

        impl #name { #(#methods)* }

        impl #default for #name {
            fn default() -> Self { Self { #member: #initial } }
        }

        #from_raw

        impl #from<#name> for #raw {
            fn from(value: #name) -> Self { value.#member }
        }

        regsmith_transport::debug_and_format!(#name, #template, #(#getters),*);

        #[doc(hidden)]
        impl chip::Register for #name { #plumbing }
    }
}

pub fn facts(chip: &Chip, register: &Register) -> String {
    let first = register.runs[0];
    let mut facts = match chip.page_number(first.page) {
        Some(page) => format!("Page {page}, address {}", text::hex(first.address, 8)),
        None => format!("Address {}", text::hex(first.address, 8)),
    };
    facts.extend(register.is_array.then(|| format!(" and on, {} elements", register.count())));
    facts += &format!(", {}", register.access.label());
    let reset = register.reset.as_ref().filter(|_| !is_wide(register));
    facts
        .extend(reset.map(|reset| format!(", {} at power-on", text::hex(reset, register.width()))));
    facts.extend(is_wide(register).then_some(", with raw bytes in wire order"));
    facts + if register.read_clears { ". A read clears it." } else { "." }
}

/// Whether every value of the raw type is permitted, so that it can be converted without a check.
pub fn takes_any_bits(chip: &Chip, register: &Register) -> bool {
    let named = register
        .fields
        .iter()
        .filter_map(|field| chip.values_of(field))
        .all(|values| values.is_exhaustive());
    let covered: u32 =
        register.fields.iter().map(|field| field.width * field.lsbs().count() as u32).sum();
    named && covered == if is_wide(register) { register.width() } else { storage(register.width()) }
}

fn plumbing(chip: &Chip, register: &Register, shadow: Option<u32>) -> TokenStream {
    let access = ident(match (register.access, register.read_clears, register.shadowed) {
        (Access::Read, ..) => "ReadOnly",
        (Access::Write, _, false) => "WriteOnly",
        (Access::Write, _, true) => "WriteShadowed",
        (Access::ReadWrite, false, _) => "ReadWrite",
        (Access::ReadWrite, true, false) => "ReadClears",
        (Access::ReadWrite, true, true) => "ReadClearsShadowed",
    });
    let location = if register.is_array {
        let runs = register.runs.iter().map(|run| {
            let (place, count, stride) =
                (place(chip, run.page, run.address), number(run.count), number(run.stride));
            quote!(chip::Run { place: #place, count: #count, stride: #stride })
        });
        quote!(const RUNS: &'static [chip::Run] = &[#(#runs),*];)
    } else {
        let place = place(chip, register.runs[0].page, register.runs[0].address);
        quote!(const PLACE: chip::Place = #place;)
    };
    let option = prelude("Option", &register.name.type_name());
    let read_address = register.read_address.map(|address| hex(address, 8)).into_iter();
    let shadow = shadow.map(number).into_iter();
    let (size, (from_bytes, to_bytes), settled) =
        (number(register.size), conversions(register), settled(register));
    quote! {
        type Chip = crate::Chip;
        type Bytes = [u8; #size];
        type Access = access::#access;
        #location
        #(const READ_ADDRESS: #option<u16> = Some(#read_address);)*
        #(const SHADOW: #option<usize> = Some(#shadow);)*
        fn from_bytes #from_bytes
        fn to_bytes(self) -> Self::Bytes { #to_bytes }
        #settled
    }
}

fn conversions(register: &Register) -> (TokenStream, TokenStream) {
    if is_wide(register) {
        return (quote!((bytes: Self::Bytes) -> Self { Self { bytes } }), quote!(self.bytes));
    }
    if register.size == 1 {
        return (quote!(([bits]: Self::Bytes) -> Self { Self { bits } }), quote!([self.bits]));
    }
    let big = register.byte_order == ByteOrder::Big;
    let order = if big { "be" } else { "le" };
    let (from, to) = (format_ident!("from_{order}_bytes"), format_ident!("to_{order}_bytes"));
    let integer = unsigned(register.width());
    let padding = (storage(register.width()) / 8 - register.size) as usize;
    if padding == 0 {
        return (
            quote!((bytes: Self::Bytes) -> Self { Self { bits: #integer::#from(bytes) } }),
            quote!(self.bits.#to()),
        );
    }
    let names: Vec<_> = (0..register.size).map(|index| format_ident!("b{index}")).collect();
    let (zeros, skipped) = (vec![quote!(0); padding], vec![quote!(_); padding]);
    let (padded, pattern) = match big {
        true => (quote!([#(#zeros,)* #(#names),*]), quote!([#(#skipped,)* bytes @ ..])),
        false => (quote!([#(#names),* #(, #zeros)*]), quote!([bytes @ .. #(, #skipped)*])),
    };
    let from =
        quote!(([#(#names),*]: Self::Bytes) -> Self { Self { bits: #integer::#from(#padded) } });
    (from, quote!(let #pattern = self.bits.#to(); bytes))
}

fn settled(register: &Register) -> Option<TokenStream> {
    let mask = Some(register.action_mask()).filter(|mask| *mask != BigUint::ZERO)?;
    let clear = if is_wide(register) {
        let masks = byte_array(&register.wire_bytes(&mask));
        quote!(for (byte, mask) in self.bytes.iter_mut().zip(#masks) { *byte &= !mask; })
    } else {
        let mask = hex(mask, register.width());
        quote!(self.bits &= !#mask;)
    };
    Some(quote!(fn settled(mut self) -> Self { #clear self }))
}
