//! Code that moves a field's bits in and out of `self`, the value of its register.
//!
//! A register of up to 64 bits is held in the integer `self.bits`, and a wider one in `self.bytes`.

use num_bigint::BigUint;
use proc_macro2::TokenStream;
use quote::quote;

use super::field;
use crate::emit::rust::syntax::tokens::{hex, number};
use crate::model::{BitRange, ByteOrder, Field, Register, ones};
use crate::rust_terms::is_wide;

/// The width of the integer in which `wide.rs` passes a field of a wide register.
const WIDE_FIELD_BITS: u32 = 128;

/// The width of the integer in which a field of `register` is shifted and masked.
pub fn working_width(register: &Register) -> u32 {
    if is_wide(register) { WIDE_FIELD_BITS } else { register.width() }
}

/// The field's code, in the integer of the [`working_width`].
pub fn read(register: &Register, field: &Field) -> TokenStream {
    if !field.is_in_pieces() {
        return read_range(register, field);
    }
    let mut terms = Vec::new();
    for piece in pieces(field) {
        let bits = field::operand(read_range(register, &piece.field));
        let shift = number(piece.shift);
        terms.push(if piece.shift == 0 { bits } else { quote!((#bits << #shift)) });
    }
    quote!(#(#terms)|*)
}

/// Statements that store `code`, which has the type that [`read`] gives and fits the field.
pub fn write(register: &Register, field: &Field, code: TokenStream) -> TokenStream {
    if !field.is_in_pieces() {
        return write_range(register, field, code);
    }
    let mut statements = quote!(let code = #code;);
    for piece in pieces(field) {
        let shift = number(piece.shift);
        let shifted = if piece.shift == 0 { quote!(code) } else { quote!((code >> #shift)) };
        let mask = hex(ones(piece.field.width), piece.field.width);
        statements.extend(write_range(register, &piece.field, quote!(#shifted & #mask)));
    }
    statements
}

/// Statements that give the bits of `mask` the values that they have in `bits`.
pub fn overwrite(register: &Register, mask: &BigUint, bits: &BigUint) -> TokenStream {
    if !is_wide(register) {
        return overwrite_integer(quote!(self.bits), register.width(), mask, bits);
    }
    let masks = register.wire_bytes(mask);
    let bytes = register.wire_bytes(bits);
    let mut statements = TokenStream::new();
    for (index, (mask, byte)) in masks.into_iter().zip(bytes).enumerate() {
        let index = number(index as u64);
        let target = quote!(self.bytes[#index]);
        statements.extend(overwrite_integer(target, 8, &mask.into(), &byte.into()));
    }
    statements
}

fn overwrite_integer(
    target: TokenStream,
    width: u32,
    mask: &BigUint,
    bits: &BigUint,
) -> TokenStream {
    let set = mask & bits;
    let cleared = mask ^ &set;
    let mut statements = TokenStream::new();
    if cleared != BigUint::ZERO {
        let cleared = hex(cleared, width);
        statements.extend(quote!(#target &= !#cleared;));
    }
    if set != BigUint::ZERO {
        let set = hex(set, width);
        statements.extend(quote!(#target |= #set;));
    }
    statements
}

/// One range of a field that has several.
struct Piece {
    /// The range, as if it were a field.
    field: Field,
    /// Its lowest bit within the whole field's code.
    shift: u32,
}

fn pieces(field: &Field) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut shift = field.width;
    for &range in &field.pieces {
        let BitRange { lsb, width } = range;
        shift -= width;
        let field = Field { lsb, width, pieces: vec![range], ..field.clone() };
        pieces.push(Piece { field, shift });
    }
    pieces
}

fn read_range(register: &Register, field: &Field) -> TokenStream {
    if !is_wide(register) {
        return field::extract(quote!(self.bits), register, field);
    }
    let range = wide_range(field);
    let big_endian = register.byte_order == ByteOrder::Big;
    quote!(#range.get(&self.bytes, #big_endian))
}

fn write_range(register: &Register, field: &Field, code: TokenStream) -> TokenStream {
    if !is_wide(register) {
        return field::insert(quote!(self.bits), code, register, field);
    }
    let range = wide_range(field);
    let big_endian = register.byte_order == ByteOrder::Big;
    quote!(#range.set(&mut self.bytes, #big_endian, #code);)
}

fn wide_range(field: &Field) -> TokenStream {
    let lsb = field::position(field).unwrap_or(quote!(0));
    let width = number(field.width);
    quote!(wide::Bits::new(#lsb, #width))
}

/// The slice of `self.bytes` that holds a field which is too wide for any integer.
fn byte_slice(register: &Register, field: &Field) -> TokenStream {
    let low_end = register.byte_of(field.lsb);
    let high_end = register.byte_of(field.lsb + field.width - 1);
    let first = number(low_end.min(high_end));
    let last = number(low_end.max(high_end));
    quote!(self.bytes[#first..=#last])
}

/// Statements that copy a field which is too wide for any integer into the variable `value`.
pub fn read_bytes(register: &Register, field: &Field) -> TokenStream {
    let slice = byte_slice(register, field);
    let length = number(field.width / 8);
    let reverse = (register.byte_order == ByteOrder::Little).then(|| quote!(value.reverse();));
    quote! {
        let mut value = [0; #length];
        value.copy_from_slice(&#slice);
        #reverse
    }
}

/// The reverse of [`read_bytes`].
pub fn write_bytes(register: &Register, field: &Field) -> TokenStream {
    let slice = byte_slice(register, field);
    let reverse = (register.byte_order == ByteOrder::Little).then(|| quote!(#slice.reverse();));
    quote! {
        #slice.copy_from_slice(&value);
        #reverse
    }
}
