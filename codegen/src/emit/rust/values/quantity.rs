//! The arithmetic that turns the number in a field or a split into a physical quantity.

use proc_macro2::TokenStream;
use quote::quote;

use super::field;
use crate::emit::rust::syntax::tokens::{decimal, ident, storage};
use crate::emit::text::markdown;
use crate::model::{Integer, Scale};

/// The first line of the getter's doc. `plain_getter` is the method that gives the number.
pub fn summary(scale: &Scale, plain_getter: &str) -> String {
    let unit = markdown(&scale.unit);
    let step = markdown(&scale.step_text);
    let mut text = format!("[`Self::{plain_getter}()`] in {unit}: {step} a step");
    if let Some(offset) = &scale.offset_text {
        text += &format!(", from {}", markdown(offset));
    }
    if !scale.is_exact() {
        text += &format!(", rounded to the nearest {unit}");
    }
    text + "."
}

pub fn result_type(scale: &Scale) -> TokenStream {
    let name = ident(&scale.result.name());
    quote!(#name)
}

/// The quantity for `number`, which has the [`field::integer_type`] of `width` and `signed`.
///
/// The checks have chosen a type in which no step can overflow.
pub fn formula(scale: &Scale, number: TokenStream, width: u32, signed: bool) -> TokenStream {
    let storage_type = Integer { signed, bits: storage(width) };
    let native = if storage_type.bits == width { number } else { quote!(#number.value()) };
    let mut result = convert(native, storage_type, scale.working);

    if scale.multiplier == -1 {
        let operand = field::operand(result);
        result = quote!(-#operand);
    } else if scale.multiplier != 1 {
        let operand = field::operand(result);
        let multiplier = decimal(scale.multiplier);
        result = quote!(#operand * #multiplier);
    }

    // The least number of a type has no positive counterpart to subtract.
    let least = i128::MIN >> (i128::BITS - scale.working.bits);
    if scale.offset < 0 && scale.offset > least {
        let amount = decimal(-scale.offset);
        result = quote!(#result - #amount);
    } else if scale.offset != 0 {
        let amount = decimal(scale.offset);
        result = quote!(#result + #amount);
    }

    if !scale.is_exact() {
        let operand = field::operand(result);
        let divisor = decimal(scale.divisor);
        result = quote!(#operand.div_euclid(#divisor));
    }
    convert(result, scale.working, scale.result)
}

/// `expression` as a `to`, which is known to hold its value.
fn convert(expression: TokenStream, from: Integer, to: Integer) -> TokenStream {
    let target = ident(&to.name());
    let always_fits = to.bits > from.bits && (to.signed || !from.signed);
    if from == to {
        expression
    } else if always_fits {
        quote!(#target::from(#expression))
    } else {
        let operand = field::operand(expression);
        quote!(#operand as #target)
    }
}
