//! Values that several kinds of row in the simulator's table have, as Rust.

use std::fmt::Debug;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::emit::rust::syntax::tokens::{hex, ident, length, number};
use crate::simulation::decoding::table::{BitRange, Condition, Run, Scale};

/// The name of a variant of one of the table's enums that has no fields.
pub fn variant(value: impl Debug) -> Ident {
    ident(&format!("{value:?}"))
}

/// `row;`, without the copy of `row` that `quote!` would make.
pub fn statement(mut row: TokenStream) -> TokenStream {
    row.extend(quote!(;));
    row
}

pub fn run(run: &Run) -> TokenStream {
    let address = hex(run.address, 8);
    let bytes = length(run.opcode_bytes);
    let mut tokens = match run.page.map(number) {
        Some(page) => quote!(on(#page, #address)),
        None if run.opcode_bytes > 0 => quote!(opcode(#address, #bytes)),
        None => quote!(at(#address)),
    };
    if run.count > 1 {
        tokens.extend(times(run.count, run.stride));
    }
    tokens
}

pub fn times(count: usize, stride: usize) -> TokenStream {
    let count = length(count);
    let stride = length(stride);
    quote!(.times(#count, #stride))
}

/// The arguments `msb, lsb`.
pub fn bit_arguments(bits: BitRange) -> TokenStream {
    let msb = length(bits.lsb + bits.width - 1);
    let lsb = length(bits.lsb);
    quote!(#msb, #lsb)
}

/// The arguments `field, codes`.
pub fn condition_arguments(condition: &Condition) -> TokenStream {
    let field = &condition.field;
    let codes = condition.codes.iter().copied().map(number);
    quote!(#field, &[#(#codes),*])
}

pub fn condition(condition: &Condition) -> TokenStream {
    let arguments = condition_arguments(condition);
    quote!(Condition::new(#arguments))
}

pub fn scale(scale: &Scale) -> TokenStream {
    let numbers = [scale.multiplier, scale.offset, scale.divisor, scale.exponent.into()];
    let numbers = numbers.map(Literal::i128_unsuffixed);
    let unit = &scale.unit;
    quote!(Scale::new(#(#numbers),*, #unit))
}
