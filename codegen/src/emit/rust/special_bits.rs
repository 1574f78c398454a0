//! The bits of a register that a write does not simply send as the getters show them.

use num_bigint::BigUint;
use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::{byte_array, ident};
use crate::model::{Chip, Field, FieldAccess, Group, Register, RegisterId};

/// Whether the value has the member `actions`. It needs that if some of its bits act when they are
/// written, or if its setters must keep the other registers of a group from acting.
pub fn has_actions(chip: &Chip, register: &Register) -> bool {
    let acts = register.action_mask() | register.cleared_by_zero_mask() != BigUint::ZERO;
    let has_setter = register.fields.iter().any(|field| field.setter().is_some());
    let guards = |group: &Group| {
        let is_member = group.registers.iter().any(|&id| chip.registers[id].name == register.name);
        is_member && can_echo(chip, group)
    };
    acts || (has_setter && chip.groups.iter().any(guards))
}

/// Whether writing back what a read of `group` gave can clear a flag or start something.
pub fn can_echo(chip: &Chip, group: &Group) -> bool {
    let acts = |&id: &RegisterId| chip.registers[id].action_mask() != BigUint::ZERO;
    group.writable && group.registers.iter().any(acts)
}

/// Records that the program has asked for the action of `field` in the value `target`.
pub fn request(target: TokenStream, register: &Register, field: &Field) -> TokenStream {
    let mask = bytes(register, &field.mask());
    quote!(#target.actions.request(#mask);)
}

/// The bits of a matrix's setting that `modify` takes from a read, and not from the kept value.
fn volatile_mask(chip: &Chip, register: &Register) -> BigUint {
    let is_kept = register.shadowed && chip.matrix.is_some();
    if is_kept { register.volatile_settings_mask() } else { BigUint::ZERO }
}

/// Whether the value implements `Special` of `actions.rs`.
pub fn exist_in(chip: &Chip, register: &Register) -> bool {
    let is_special =
        |field: &Field| field.write_as.is_some() || field.access == FieldAccess::ClearedByRead;
    register.access.writable()
        && (has_actions(chip, register)
            || register.fields.iter().any(is_special)
            || volatile_mask(chip, register) != BigUint::ZERO)
}

/// The arguments `has_flags` and `actions` of `register!`, as far as they are needed.
pub fn arguments(chip: &Chip, register: &Register) -> Vec<TokenStream> {
    let mut arguments = Vec::new();
    if exist_in(chip, register) {
        let has_flags = register.has_reported_bits();
        arguments.push(quote!(has_flags = #has_flags));
    }
    if has_actions(chip, register) {
        arguments.push(quote!(actions = actions));
    }
    arguments
}

pub fn implementation(chip: &Chip, register: &Register) -> Option<TokenStream> {
    if !exist_in(chip, register) {
        return None;
    }
    let cleared_by_one = register.mask_where(|field| field.access == FieldAccess::ClearedByOne);
    let write_only = register.action_mask() ^ &cleared_by_one;
    let masks = [
        ("cleared_by_one", cleared_by_one),
        ("cleared_by_zero", register.cleared_by_zero_mask()),
        ("write_only", write_only),
        ("shared", register.shared_mask()),
        ("reported", register.flag_mask()),
        ("volatile", volatile_mask(chip, register)),
        ("always_zero", register.fixed_mask() ^ register.fixed_bits()),
        ("always_one", register.fixed_bits()),
    ];
    let mut members = Vec::new();
    for (name, mask) in &masks {
        if *mask != BigUint::ZERO {
            let name = ident(name);
            let mask = bytes(register, mask);
            members.push(quote!(#name: #mask));
        }
    }
    let masks = match members.len() {
        0 => quote!(actions::Masks::NONE),
        count if count < masks.len() => {
            quote!(actions::Masks { #(#members,)* ..actions::Masks::NONE })
        }
        _ => quote!(actions::Masks { #(#members),* }),
    };
    let actions_of = has_actions(chip, register).then(|| {
        quote! {
            fn actions_of(
                value: &mut Self,
            ) -> core::option::Option<&mut actions::Actions<Self::Bytes>> {
                Some(&mut value.actions)
            }
        }
    });
    let name = ident(&register.name.type_name());
    Some(quote! {
        impl actions::Special for #name {
            const MASKS: actions::Masks<Self::Bytes> = #masks;
            #actions_of
        }
    })
}

fn bytes(register: &Register, mask: &BigUint) -> TokenStream {
    byte_array(&register.wire_bytes(mask))
}
