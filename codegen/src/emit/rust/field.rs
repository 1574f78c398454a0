//! The getter and setter of a field. A register of up to 64 bits is an integer, a wider one bytes.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::docs;
use super::tokens::{enum_type, hex, ident, number, prelude, storage, unsigned};
use crate::model::{ByteOrder, Chip, Field, FieldAccess, FieldKind, Register, ones};

pub fn is_wide(register: &Register) -> bool {
    register.size > 8
}

/// Whether the field's type comes from arbitrary-int.
pub fn is_odd_integer(field: &Field) -> bool {
    matches!(field.kind, FieldKind::Unsigned | FieldKind::Signed)
        && storage(field.width) != field.width
}

pub fn integer_type(width: u32, signed: bool) -> TokenStream {
    let name = format_ident!("{}{width}", if signed { 'i' } else { 'u' });
    if storage(width) == width { quote!(#name) } else { quote!(crate::arbitrary_int::#name) }
}

/// The integer type for `raw`, the field's bits in the smallest unsigned type that holds them.
pub fn integer_from(raw: TokenStream, width: u32, signed: bool) -> TokenStream {
    let integer = integer_type(width, signed);
    match (storage(width) == width, signed) {
        (true, false) => raw,
        (true, true) => cast(raw, quote!(#integer)),
        (false, _) => quote!(crate::arbitrary_int::traits::Integer::masked_new(#raw)),
    }
}

/// `value`, which has the integer type, as an unsigned integer of `target` bits with nothing above `width`.
pub fn integer_into(value: TokenStream, width: u32, signed: bool, target: u32) -> TokenStream {
    let (native, target_type) = (storage(width) == width, unsigned(target));
    let value = if native { value } else { quote!(#value.value()) };
    let mask = hex(ones(width), width);
    match (signed, storage(target)) {
        (true, target) if target == width => quote!(#value as #target_type),
        (true, _) => quote!(#value as #target_type & #mask),
        (false, target) if target == storage(width) => value,
        (false, _) => quote!(#target_type::from(#value)),
    }
}

/// `expression` in parentheses unless it is a path, a call or a literal.
pub fn operand(expression: TokenStream) -> TokenStream {
    let is_operator = |token: proc_macro2::TokenTree| match token {
        proc_macro2::TokenTree::Punct(sign) => !matches!(sign.as_char(), '.' | ':'),
        proc_macro2::TokenTree::Ident(word) => word == "as",
        _ => false,
    };
    if expression.clone().into_iter().any(is_operator) { quote!((#expression)) } else { expression }
}

pub fn cast(expression: TokenStream, target: TokenStream) -> TokenStream {
    let expression = operand(expression);
    quote!(#expression as #target)
}

/// The type that the setter takes for one copy.
pub fn value_type(chip: &Chip, field: &Field) -> TokenStream {
    match field.kind {
        FieldKind::Bool => quote!(bool),
        FieldKind::Unsigned | FieldKind::Signed => {
            integer_type(field.width, field.kind == FieldKind::Signed)
        }
        FieldKind::Enum(id) => enum_type(&chip.enums[id]),
        FieldKind::Bytes => {
            let length = number(field.width / 8);
            quote!([u8; #length])
        }
    }
}

/// The type that the getter gives for one copy, in a file whose own type is `own_type`.
pub fn read_type(chip: &Chip, field: &Field, own_type: &str) -> TokenStream {
    let (value, raw, result) =
        (value_type(chip, field), unsigned(field.width), prelude("Result", own_type));
    match chip.values_of(field) {
        Some(values) if !values.is_exhaustive() => quote!(#result<#value, #raw>),
        _ => value,
    }
}

/// `code` as a constant of the field's type.
pub fn constant(chip: &Chip, field: &Field, code: u64) -> TokenStream {
    let (value_type, literal) = (value_type(chip, field), hex(code, field.width));
    if let Some(value) = chip.values_of(field).and_then(|values| values.value_of(code)) {
        let variant = ident(&value.name.type_name());
        return quote!(#value_type::#variant);
    }
    let signed = i128::from(code) - (i128::from(code >> (field.width - 1)) << field.width);
    let signed = proc_macro2::Literal::i128_unsuffixed(signed);
    let literal = match field.kind {
        FieldKind::Bool => return if code == 1 { quote!(true) } else { quote!(false) },
        FieldKind::Signed => signed,
        _ => literal,
    };
    if is_odd_integer(field) {
        quote!(const { #value_type::new(#literal) })
    } else {
        quote!(#literal)
    }
}

/// The lowest bit of the copy at `index`, or `None` if that is always bit 0.
fn position(field: &Field) -> Option<TokenStream> {
    let lsb = (field.lsb > 0).then(|| number(field.lsb)).map(|lsb| quote!(#lsb));
    let step = field.repeat.map(|repeat| match number(repeat.stride) {
        _ if repeat.stride == 1 => quote!(index),
        stride => quote!(#stride * index),
    });
    match (lsb, step) {
        (Some(lsb), Some(step)) => Some(quote!(#lsb + #step)),
        (lsb, step) => lsb.or(step),
    }
}

/// The field's bits, shifted down, from `bits`, the integer that holds a narrow register.
pub fn extract(bits: TokenStream, register: &Register, field: &Field) -> TokenStream {
    let shifted = match position(field).map(operand) {
        Some(shift) => quote!(#bits >> #shift),
        None => bits,
    };
    if field.lsb + field.width == storage(register.width()) {
        return shifted;
    }
    let (shifted, mask) = (operand(shifted), hex(ones(field.width), field.width));
    quote!(#shifted & #mask)
}

/// A statement that puts `raw`, of the register's integer type, into the field within `bits`.
pub fn insert(
    bits: TokenStream,
    raw: TokenStream,
    register: &Register,
    field: &Field,
) -> TokenStream {
    if field.repeat.is_none() && field.width == register.width() {
        return quote!(#bits = #raw;);
    }
    let (raw, shift) = (operand(raw), position(field).map(operand));
    let mask = match field.repeat.map(|_| hex(ones(field.width), field.width)) {
        Some(mask) => quote!((#mask << #shift)),
        None => quote::ToTokens::into_token_stream(hex(field.mask(), register.width())),
    };
    let raw = shift.map_or(raw.clone(), |shift| quote!((#raw << #shift)));
    quote!(#bits = (#bits & !#mask) | #raw;)
}

fn wide_range(register: &Register, field: &Field) -> (TokenStream, bool) {
    let (lsb, width) = (position(field).unwrap_or(quote!(0)), number(field.width));
    (
        quote!(regsmith_transport::bits::Bits::new(#lsb, #width)),
        register.byte_order == ByteOrder::Big,
    )
}

fn read_one(chip: &Chip, register: &Register, field: &Field) -> TokenStream {
    let (bits, held_in) = if is_wide(register) {
        let (range, big_endian) = wide_range(register, field);
        (quote!(#range.get(&self.bytes, #big_endian)), 128)
    } else {
        (extract(quote!(self.bits), register, field), storage(register.width()))
    };
    let integer = unsigned(field.width);
    let raw = if held_in == storage(field.width) {
        bits.clone()
    } else {
        cast(bits.clone(), quote!(#integer))
    };
    match field.kind {
        FieldKind::Bool => {
            let bits = operand(bits);
            quote!(#bits != 0)
        }
        FieldKind::Enum(_) => {
            let values = value_type(chip, field);
            quote!(#values::from_code(#raw))
        }
        _ => integer_from(raw, field.width, field.kind == FieldKind::Signed),
    }
}

fn write_one(register: &Register, field: &Field) -> TokenStream {
    let held_in = if is_wide(register) { 128 } else { register.width() };
    let integer = unsigned(held_in);
    let raw = match field.kind {
        _ if field.access == FieldAccess::ClearedByOne => quote!(1),
        FieldKind::Bool => quote!(#integer::from(value)),
        FieldKind::Enum(_) => quote!(value as #integer),
        _ => integer_into(quote!(value), field.width, field.kind == FieldKind::Signed, held_in),
    };
    let (range, big_endian) = match is_wide(register) {
        true => wide_range(register, field),
        false if field.access == FieldAccess::ClearedByOne => {
            let mask = hex(field.mask(), register.width());
            return quote!(self.bits |= #mask;);
        }
        false => return insert(quote!(self.bits), raw, register, field),
    };
    quote!(#range.set(&mut self.bytes, #big_endian, #raw);)
}

/// The bodies of the getter and the setter.
fn bodies(chip: &Chip, register: &Register, field: &Field) -> (TokenStream, TokenStream) {
    if field.kind == FieldKind::Bytes {
        let ends = [field.lsb, field.lsb + field.width - 1].map(|bit| register.byte_of(bit));
        let (first, last, length) =
            (number(ends[0].min(ends[1])), number(ends[0].max(ends[1])), number(field.width / 8));
        let reverse = |bytes: TokenStream| {
            (register.byte_order == ByteOrder::Little).then(|| quote!(#bytes.reverse();))
        };
        let part = quote!(self.bytes[#first..=#last]);
        let (read_back, written_back) = (reverse(quote!(value)), reverse(part.clone()));
        let read =
            quote!(let mut value = [0; #length]; value.copy_from_slice(&#part); #read_back value);
        return (read, quote!(#part.copy_from_slice(&value); #written_back));
    }
    let (read, write) = (read_one(chip, register, field), write_one(register, field));
    match field.repeat {
        None => (read, write),
        Some(_) => (
            quote!(core::array::from_fn(|index| #read)),
            quote!(for (index, value) in value.into_iter().enumerate() { #write }),
        ),
    }
}

pub fn methods(chip: &Chip, register: &Register, field: &Field) -> TokenStream {
    let repeated = |one: TokenStream| match field.repeat.map(|repeat| number(repeat.count)) {
        Some(count) => quote!([#one; #count]),
        None => one,
    };
    let name = field.name.method();
    let mut facts =
        format!("{} {}.", if field.width == 1 { "Bit" } else { "Bits" }, field.bits_label());
    if let Some(repeat) = field.repeat {
        facts += &format!(" Each further copy is {} higher.", repeat.stride);
    }
    if field.kind == FieldKind::Bytes {
        facts += " The most significant byte is first.";
    }
    let doc = docs::item(&field.notes, &name, &facts);
    let (read, write) = bodies(chip, register, field);
    let setter = field.setter().map(|setter| {
        let (setter, value) = (ident(&setter), repeated(value_type(chip, field)));
        let (doc, parameter) = match field.access {
            FieldAccess::ClearedByOne => {
                (format!(" Makes the write clear [`Self::{name}()`]."), quote!())
            }
            _ => (format!(" Sets [`Self::{name}()`]."), quote!(, value: #value)),
        };
        quote!(#[doc = #doc] pub fn #setter(&mut self #parameter) { #write })
    });
    let (name, result) =
        (ident(&name), repeated(read_type(chip, field, &register.name.type_name())));
    quote! {
        #doc
        pub fn #name(&self) -> #result { #read }
        #setter
    }
}
