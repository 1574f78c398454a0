//! Fields that exist only while another field of their register, the selector, has some value.

use num_bigint::BigUint;
use proc_macro2::TokenStream;
use quote::quote;

use super::field_bits;
use super::tokens::number;
use crate::model::{Bcd, Chip, Field, FieldKind, Register, Selector};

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
    let mut switch = TokenStream::new();
    for sibling in &register.fields {
        let Some(other) = same_selector(sibling, when) else { continue };
        let is_brought_in = sibling.name != field.name && other.codes.contains(&when.written_code);
        if !is_brought_in || sibling.access.is_read_only() {
            continue;
        }
        let bits = sibling.insert(&BigUint::ZERO, least_permitted_code(chip, sibling));
        let restart = field_bits::overwrite(register, &sibling.mask(), &bits);
        if other.codes.iter().all(|code| when.codes.contains(code)) {
            switch.extend(restart);
        } else {
            // It may exist already, and then keeps its value.
            let is_absent = is_absent(register, other);
            switch.extend(quote!(if #is_absent { #restart }));
        }
    }
    let selector = &register.fields[when.field];
    let bits = selector.insert(&BigUint::ZERO, when.written_code);
    switch.extend(field_bits::overwrite(register, &selector.mask(), &bits));

    let is_absent = is_absent(register, when);
    let clear = field_bits::overwrite(register, &unused_bits(register, when), &BigUint::ZERO);
    quote! {
        if #is_absent { #switch }
        #clear
    }
}

fn same_selector<'a>(field: &'a Field, when: &Selector) -> Option<&'a Selector> {
    field.when.as_ref().filter(|other| other.field == when.field)
}

fn least_permitted_code(chip: &Chip, field: &Field) -> u64 {
    match field.kind {
        FieldKind::Bcd(range) => Bcd::encode(range.min),
        FieldKind::Enum(id) => chip.enums[id].values[0].codes[0],
        _ => 0,
    }
}

/// The bits that have a meaning only while `when` does not hold.
fn unused_bits(register: &Register, when: &Selector) -> BigUint {
    let mut excluded = BigUint::ZERO;
    let mut used = BigUint::ZERO;
    for field in &register.fields {
        let excludes = |other: &Selector| !other.codes.iter().any(|code| when.codes.contains(code));
        if same_selector(field, when).is_some_and(excludes) {
            excluded |= field.mask();
        } else {
            used |= field.mask();
        }
    }
    &excluded ^ (&excluded & used)
}
