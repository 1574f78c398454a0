//! A field's Rust type, and the expressions that move its bits in and out of an integer.

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::bcd;
use crate::emit::rust::syntax::tokens::{enum_type, hex, ident, number, unsigned};
use crate::model::{Chip, Field, FieldKind, Register, ones};
use crate::rust_terms::storage;

/// Whether Rust has an integer of exactly `width` bits. The others come from arbitrary-int.
fn is_native(width: u32) -> bool {
    storage(width) == width
}

pub fn integer_type(width: u32, signed: bool) -> TokenStream {
    let prefix = if signed { 'i' } else { 'u' };
    let name = format_ident!("{prefix}{width}");
    if is_native(width) { quote!(#name) } else { quote!(arbitrary_int::#name) }
}

/// `raw` as an [`integer_type`]. `raw` has the smallest unsigned type that holds `width` bits.
pub fn integer_from(raw: TokenStream, width: u32, signed: bool) -> TokenStream {
    if !is_native(width) {
        quote!(arbitrary_int::traits::Integer::masked_new(#raw))
    } else if signed {
        cast(raw, integer_type(width, signed))
    } else {
        raw
    }
}

/// `value`, which has an [`integer_type`], as the unsigned integer that holds `target` bits.
///
/// No bit above `width` is set, even for a negative value.
pub fn integer_into(value: TokenStream, width: u32, signed: bool, target: u32) -> TokenStream {
    let value = if is_native(width) { value } else { quote!(#value.value()) };
    let target_type = unsigned(target);
    if signed && storage(target) == width {
        quote!(#value as #target_type)
    } else if signed {
        let mask = hex(ones(width), width);
        quote!(#value as #target_type & #mask)
    } else if storage(target) == storage(width) {
        value
    } else {
        quote!(#target_type::from(#value))
    }
}

/// `expression` in parentheses, unless it is a path, a call or a literal.
pub fn operand(expression: TokenStream) -> TokenStream {
    let is_operator = |token: TokenTree| match token {
        TokenTree::Punct(punct) => !matches!(punct.as_char(), '.' | ':'),
        TokenTree::Ident(word) => word == "as",
        _ => false,
    };
    let has_operator = expression.clone().into_iter().any(is_operator);
    if has_operator { quote!((#expression)) } else { expression }
}

fn cast(expression: TokenStream, target: TokenStream) -> TokenStream {
    let expression = operand(expression);
    quote!(#expression as #target)
}

/// `expression`, the unsigned integer that holds `from` bits, as the one that holds `to` bits.
pub fn resize(expression: TokenStream, from: u32, to: u32) -> TokenStream {
    if storage(from) == storage(to) {
        return expression;
    }
    let target = unsigned(to);
    cast(expression, quote!(#target))
}

/// The type that the setter takes for one copy of the field.
pub fn value_type(chip: &Chip, field: &Field) -> TokenStream {
    match field.kind {
        FieldKind::Bool => quote!(bool),
        FieldKind::Unsigned => integer_type(field.width, false),
        FieldKind::Bcd(range) => bcd::field_type(field.width, range),
        FieldKind::Signed => integer_type(field.width, true),
        FieldKind::Enum(id) => enum_type(&chip.enums[id]),
        FieldKind::Bytes => {
            let length = number(field.width / 8);
            quote!([u8; #length])
        }
    }
}

/// The type that the getter gives for one copy, in a file that declares the type `own_type`.
pub fn read_type(chip: &Chip, field: &Field, own_type: &str) -> TokenStream {
    let result = prelude_result(own_type);
    let code = unsigned(field.width);
    let value = value_type(chip, field);
    match field.kind {
        FieldKind::Bcd(_) => quote!(#result<#code, #code>),
        FieldKind::Enum(id) if !chip.enums[id].is_exhaustive() => quote!(#result<#value, #code>),
        _ => value,
    }
}

/// The prelude's `Result`, by its full path in the file of a register that has taken the name.
fn prelude_result(own_type: &str) -> TokenStream {
    if own_type == "Result" { quote!(core::result::Result) } else { quote!(Result) }
}

/// `code` as a constant of the field's type.
pub fn constant(chip: &Chip, field: &Field, code: u64) -> TokenStream {
    let value_type = value_type(chip, field);
    if let Some(value) = chip.values_of(field).and_then(|values| values.value_of(code)) {
        let variant = ident(&value.name.type_name());
        return quote!(#value_type::#variant);
    }
    let literal = match field.kind {
        FieldKind::Bool => {
            let is_set = code == 1;
            return quote!(#is_set);
        }
        FieldKind::Signed => {
            let sign_bit = i128::from(code >> (field.width - 1));
            Literal::i128_unsuffixed(i128::from(code) - (sign_bit << field.width))
        }
        _ => hex(code, field.width),
    };
    let is_integer = matches!(field.kind, FieldKind::Unsigned | FieldKind::Signed);
    if is_integer && !is_native(field.width) {
        quote!(const { #value_type::new(#literal) })
    } else {
        quote!(#literal)
    }
}

/// The field's lowest bit, or `None` if that is bit 0.
///
/// For a field that repeats, it is that of the copy which the variable `index` chooses.
pub fn position(field: &Field) -> Option<TokenStream> {
    let mut terms = Vec::new();
    if field.lsb > 0 {
        let lsb = number(field.lsb);
        terms.push(quote!(#lsb));
    }
    if let Some(repeat) = field.repeat {
        let stride = number(repeat.stride);
        terms.push(if repeat.stride == 1 { quote!(index) } else { quote!(#stride * index) });
    }
    if terms.is_empty() { None } else { Some(quote!(#(#terms)+*)) }
}

/// The bits of a field in one piece, shifted down, from `bits`: the integer of the register.
pub fn extract(bits: TokenStream, register: &Register, field: &Field) -> TokenStream {
    let shifted = match position(field).map(operand) {
        Some(shift) => quote!(#bits >> #shift),
        None => bits,
    };
    let reaches_top_bit = field.lsb + field.width == storage(register.width());
    if reaches_top_bit {
        return shifted;
    }
    let shifted = operand(shifted);
    let mask = hex(ones(field.width), field.width);
    quote!(#shifted & #mask)
}

/// A statement that puts `raw`, of the register's integer type, into a field in one piece.
pub fn insert(
    bits: TokenStream,
    raw: TokenStream,
    register: &Register,
    field: &Field,
) -> TokenStream {
    if field.repeat.is_none() && field.width == register.width() {
        return quote!(#bits = #raw;);
    }
    let shift = position(field).map(operand);
    let mask = if field.repeat.is_some() {
        let one_copy = hex(ones(field.width), field.width);
        quote!((#one_copy << #shift))
    } else {
        let mask = hex(field.mask(), register.width());
        quote!(#mask)
    };
    let raw = operand(raw);
    let shifted = match shift {
        Some(shift) => quote!((#raw << #shift)),
        None => raw,
    };
    quote!(#bits = (#bits & !#mask) | #shifted;)
}
