//! `bcd.rs`: the types that the setters of decimal fields take. Only a chip with such fields has it.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{decimal, ident, number, storage, unsigned};
use crate::model::{Bcd, Chip, FieldKind};

/// The name of the type for a field of `width` bits.
fn type_name(width: u32) -> &'static str {
    match storage(width) {
        8 => "Bcd",
        16 => "Bcd16",
        _ => "Bcd32",
    }
}

/// The widths of the integers that hold the chip's decimal fields.
fn widths(chip: &Chip) -> BTreeSet<u32> {
    let fields = chip.value_types().flat_map(|register| &register.fields);
    let decimal_fields = fields.filter(|field| matches!(field.kind, FieldKind::Bcd(_)));
    decimal_fields.map(|field| storage(field.width)).collect()
}

/// The types in the file. If there are none, there is no file.
pub fn names(chip: &Chip) -> Vec<&'static str> {
    widths(chip).into_iter().map(type_name).collect()
}

/// The type that the setter takes.
pub fn field_type(width: u32, range: Bcd) -> TokenStream {
    let name = ident(type_name(width));
    let min = number(range.min);
    let max = number(range.max);
    quote!(bcd::#name<#min, #max>)
}

/// What the getter gives for the field's `code`.
pub fn decode(code: TokenStream, width: u32, range: Bcd) -> TokenStream {
    let name = ident(type_name(width));
    let min = number(range.min);
    let max = number(range.max);
    quote!(bcd::#name::<#min, #max>::from_bits(#code).map(bcd::#name::get))
}

pub fn file(chip: &Chip) -> TokenStream {
    let types = widths(chip).into_iter().map(definition);
    quote! {
        //! Numbers in binary-coded decimal.
        #(#types)*
    }
}

fn definition(width: u32) -> TokenStream {
    let name = ident(type_name(width));
    let integer = unsigned(width);
    let digit_count = width / 4;
    let doc = docs::paragraphs([format!(
        "A number from `MIN` to `MAX`, for a field that holds up to {digit_count} decimal digits."
    )]);
    let most = decimal(10_i128.pow(digit_count) - 1);
    let digit_count = number(digit_count);
    quote! {
        #doc
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct #name<const MIN: #integer, const MAX: #integer>(#integer);

        impl<const MIN: #integer, const MAX: #integer> #name<MIN, MAX> {
            /// Takes an ordinary number: 45, and not `0x45`.
            pub const fn new(number: #integer) -> Result<Self, transport::OutOfRange> {
                const { assert!(MAX <= #most) };
                if number < MIN || number > MAX {
                    return Err(transport::OutOfRange::Value);
                }
                Ok(Self(number))
            }

            /// The ordinary number.
            pub const fn get(self) -> #integer {
                self.0
            }

            /// Reads `0x45` as 45. A digit above 9 or a number out of range gives `bits` back.
            pub fn from_bits(bits: #integer) -> Result<Self, #integer> {
                let mut number = 0;
                for place in (0..#digit_count).rev() {
                    let digit = (bits >> (4 * place)) & 0xF;
                    if digit > 9 {
                        return Err(bits);
                    }
                    number = 10 * number + digit;
                }
                Self::new(number).map_err(|_| bits)
            }

            /// Gives `0x45` for 45.
            pub fn to_bits(self) -> #integer {
                let mut bits = 0;
                let mut rest = self.0;
                for place in 0..#digit_count {
                    bits |= (rest % 10) << (4 * place);
                    rest /= 10;
                }
                bits
            }
        }

        impl<const MIN: #integer, const MAX: #integer> TryFrom<#integer> for #name<MIN, MAX> {
            type Error = transport::OutOfRange;

            fn try_from(number: #integer) -> Result<Self, Self::Error> {
                Self::new(number)
            }
        }
    }
}
