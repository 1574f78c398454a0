//! Fields that exist only while another field of their register, the selector, has some value.

use num_bigint::BigUint;
use proc_macro2::TokenStream;
use quote::quote;

use super::field_bits;
use crate::emit::rust::syntax::tokens::number;
use crate::model::{Chip, Field, FieldKind, Register, Selector};
use crate::plan::{Overwrite, Selection};

/// Such as "[`Self::mode()`] is `Fast` or `Slow`", as Markdown.
pub fn describe(chip: &Chip, register: &Register, when: &Selector) -> String {
    let selector = &register.fields[when.field];
    let mut labels = Vec::new();
    for &code in &when.codes {
        let label = format!("`{}`", code_label(chip, selector, code));
        if !labels.contains(&label) {
            labels.push(label);
        }
    }
    format!("[`Self::{}()`] is {}", selector.name.method(), labels.join(" or "))
}

/// A code as its value's name, `true`, `false` or a hex number.
pub fn code_label(chip: &Chip, field: &Field, code: u64) -> String {
    match chip.values_of(field).and_then(|values| values.value_of(code)) {
        Some(value) => value.name.type_name(),
        None if field.kind == FieldKind::Bool => (code == 1).to_string(),
        None => format!("{code:#04X}"),
    }
}

/// An expression that is true while the field does not exist.
pub fn is_absent(register: &Register, when: &Selector) -> TokenStream {
    let code = field_bits::read(register, &register.fields[when.field]);
    let codes = when.codes.iter().map(|&code| number(code));
    quote!(!matches!(#code, #(#codes)|*))
}

/// Statements that make `field` exist, and leave no bits behind that had another meaning.
pub fn select(chip: &Chip, register: &Register, field: &Field, when: &Selector) -> TokenStream {
    let Selection { switch, cleared } = Selection::of(chip, register, field, when);
    let switch = switch.iter().map(|Overwrite { mask, bits, unless }| {
        let overwrite = field_bits::overwrite(register, mask, bits);
        match unless.map(|other| is_absent(register, other)) {
            Some(is_absent) => quote!(if #is_absent { #overwrite }),
            None => overwrite,
        }
    });
    let is_absent = is_absent(register, when);
    let clear = field_bits::overwrite(register, &cleared, &BigUint::ZERO);
    quote! {
        if #is_absent { #(#switch)* }
        #clear
    }
}
