//! The bits of a register that a write does not simply send, as the runtime's `actions` takes them.

use num_bigint::BigUint;
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::syntax::tokens::{byte_array, ident};
use crate::model::{Field, Register};
use crate::plan::SpecialBits;

/// Records that the program has asked for the action of `field` in the value `target`.
pub fn request(target: TokenStream, register: &Register, field: &Field) -> TokenStream {
    let mask = byte_array(&register.wire_bytes(&field.mask()));
    quote!(#target.actions.request(#mask);)
}

/// The arguments `has_flags` and `actions` of `register!`.
pub fn arguments(bits: &SpecialBits) -> Vec<TokenStream> {
    let has_flags = &bits.reported | &bits.volatile != BigUint::ZERO;
    let actions = bits.tracks_setters.then(|| quote!(actions = actions));
    [quote!(has_flags = #has_flags)].into_iter().chain(actions).collect()
}

pub fn implementation(register: &Register, bits: &SpecialBits) -> TokenStream {
    let masks = [
        ("cleared_by_one", &bits.cleared_by_one),
        ("cleared_by_zero", &bits.cleared_by_zero),
        ("write_only", &bits.write_only),
        ("shared", &bits.shared),
        ("reported", &bits.reported),
        ("volatile", &bits.volatile),
        ("always_zero", &bits.always_zero),
        ("always_one", &bits.always_one),
    ];
    let mut members = Vec::new();
    for (name, mask) in masks.into_iter().filter(|(_, mask)| **mask != BigUint::ZERO) {
        let (name, mask) = (ident(name), byte_array(&register.wire_bytes(mask)));
        members.push(quote!(#name: #mask));
    }
    let masks = match members.len() {
        0 => quote!(actions::Masks::NONE),
        count if count < masks.len() => {
            quote!(actions::Masks { #(#members,)* ..actions::Masks::NONE })
        }
        _ => quote!(actions::Masks { #(#members),* }),
    };
    let actions_of = bits.tracks_setters.then(|| {
        quote! {
            fn actions_of(value: &mut Self) -> core::option::Option<&mut actions::Actions<Self::Bytes>> {
                Some(&mut value.actions)
            }
        }
    });
    let name = ident(&register.name.type_name());
    quote! {
        #[doc(hidden)]
        impl actions::Special for #name {
            const MASKS: actions::Masks<Self::Bytes> = #masks;
            #actions_of
        }
    }
}
