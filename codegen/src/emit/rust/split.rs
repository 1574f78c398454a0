//! The methods for a number that is spread over several registers.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::docs;
use super::field::{self, cast, operand};
use super::tokens::{Side, hex, ident, number, storage, unsigned};
use crate::model::{Chip, FieldId, Split, ones};

pub fn methods(chip: &Chip, split: &Split, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let mut below = split.width;
    let mut parts: Vec<(FieldId, u32)> = split
        .parts
        .iter()
        .map(|&part| {
            below -= chip.field(part).width;
            (part, below)
        })
        .collect();
    if split.low_first {
        parts.reverse();
    }
    let (integer, value_type) =
        (unsigned(split.width), field::integer_type(split.width, split.signed));
    let order: Vec<String> =
        parts.iter().map(|&(part, _)| format!("`{}`", chip.field_path(part))).collect();
    let doc = |verb: &str, name: &str| {
        docs::item(
            &split.notes,
            name,
            &format!("{verb} {}, one transfer after the other.", order.join(", then ")),
        )
    };

    let read = split.readable.then(|| {
        let steps = parts.iter().map(|&(part, shift)| {
            let register = &chip.registers[part.register];
            let accessor = ident(&register.name.device_method());
            let bits = field::extract(
                quote!(Self::#accessor(self).read()#wait?.bits),
                register,
                chip.field(part),
            );
            let bits = if storage(register.width()) == storage(split.width) {
                bits
            } else {
                cast(bits, quote!(#integer))
            };
            let (shifted, by) = (operand(bits.clone()), number(shift));
            if shift == 0 { quote!(raw |= #bits;) } else { quote!(raw |= #shifted << #by;) }
        });
        let name = format_ident!("read_{}", split.name.snake);
        let (doc, value) = (
            doc("Reads", &name.to_string()),
            field::integer_from(quote!(raw), split.width, split.signed),
        );
        quote! {
            #doc
            pub #asynch fn #name(&mut self) -> Result<#value_type, Error<B::Error>> {
                let mut raw: #integer = 0;
                #(#steps)*
                Ok(#value)
            }
        }
    });
    let write = split.writable.then(|| {
        let steps = parts.iter().map(|&(part, shift)| {
            let (register, field) = (&chip.registers[part.register], chip.field(part));
            let (by, mask, held_in) =
                (number(shift), hex(ones(field.width), field.width), unsigned(register.width()));
            let bits = if shift == 0 { quote!(raw & #mask) } else { quote!((raw >> #by) & #mask) };
            let bits = if storage(register.width()) == storage(split.width) {
                bits
            } else {
                cast(bits, quote!(#held_in))
            };
            let (accessor, insert) = (
                ident(&register.name.device_method()),
                field::insert(quote!(r.bits), bits, register, field),
            );
            let verb = ident(if field.width == register.width() { "write" } else { "modify" });
            quote!(Self::#accessor(self).#verb(|r| { #insert })#wait?;)
        });
        let name = format_ident!("write_{}", split.name.snake);
        let (doc, raw) = (
            doc("Writes", &name.to_string()),
            field::integer_into(quote!(value), split.width, split.signed, split.width),
        );
        quote! {
            #doc
            pub #asynch fn #name(&mut self, value: #value_type) -> Result<(), Error<B::Error>> {
                let raw = #raw;
                #(#steps)*
                Ok(())
            }
        }
    });
    quote!(#read #write)
}
