//! The functions that read a matrix's kept settings: its size, and the frame that shows.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::syntax::tokens::{hex, ident, number, unsigned};
use crate::model::{FieldId, Matrix, ones};
use crate::plan::Plan;

/// Those of the functions that the chip needs.
pub fn readers(plan: &Plan, matrix: &Matrix) -> TokenStream {
    let size = size_function(plan, matrix);
    let shown_frame = matrix.frames.map(|frames| {
        let code = code_in_shadow(plan, frames.shown);
        quote! {
            pub fn shown_frame([shadow]: &[Shadow; 1]) -> usize {
                let frame = #code;
                frame as usize
            }
        }
    });
    quote!(#size #shown_frame)
}

/// The code that a field has in `shadow`. It reads only the field's own bytes, because `set` and
/// `flush` cannot afford to decode a wide register.
fn code_in_shadow(plan: &Plan, at: FieldId) -> TokenStream {
    let register = &plan.chip.registers[at.register];
    let field = plan.chip.field(at);
    let offset = plan.shadow.offsets[at.register].expect("a setting has a copy");
    let shift = field.lsb % 8;
    let bits = (shift + field.width).next_power_of_two().max(8);
    let mut bytes = Vec::new();
    for bit in (field.lsb - shift..field.lsb + field.width).step_by(8) {
        let index = number(offset + register.byte_of(bit));
        bytes.push(quote!(shadow[#index]));
    }
    let integer = unsigned(bits);
    let mut code = bytes[0].clone();
    if bytes.len() > 1 {
        bytes.resize(bits as usize / 8, quote!(0));
        code = quote!(#integer::from_le_bytes([#(#bytes),*]));
    }
    let needs_mask = shift + field.width < bits;
    if shift > 0 {
        let shift = number(shift);
        code = if needs_mask { quote!((#code >> #shift)) } else { quote!(#code >> #shift) };
    }
    let mask = hex(ones(field.width), field.width);
    if needs_mask { quote!(#code & #mask) } else { code }
}

/// A quick test of `shadows` that means the full size, if a single chip has one.
pub fn is_full_size(plan: &Plan, matrix: &Matrix) -> Option<TokenStream> {
    let sizes = matrix.sizes.as_ref().filter(|sizes| !sizes.by_code.is_empty())?;
    let register = &plan.chip.registers[sizes.field.register];
    let field = plan.chip.field(sizes.field);
    let shift = field.lsb % 8;
    if plan.chip.chains() || shift + field.width > 8 || field.width == 8 {
        return None;
    }
    let code = (0..1 << field.width).find(|code| sizes.by_code.iter().all(|it| it.0 != *code))?;
    let index = number(plan.shadow.offsets[sizes.field.register]? + register.byte_of(field.lsb));
    let mask = hex(ones(field.width) << shift, 8);
    let bits = hex(code << shift, 8);
    Some(quote!(shadows[0][#index] & #mask == #bits))
}

fn size_function(plan: &Plan, matrix: &Matrix) -> Option<TokenStream> {
    let sizes = matrix.sizes.as_ref().filter(|sizes| !sizes.by_code.is_empty())?;
    let is_left_out = is_full_size(plan, matrix).map(|is_full| {
        // `set` goes on to compare `x` with the full width.
        let can_narrow = sizes.by_code.iter().any(|(_, size)| size.width < matrix.width);
        let mut is_outside = quote!(y >= usize::from(size.height));
        if can_narrow {
            is_outside = quote!(x >= usize::from(size.width) || #is_outside);
        }
        let x = ident(if can_narrow { "x" } else { "_" });
        quote! {
            /// Whether the settings leave a dot out. It is quickest at the full size.
            #[inline(always)]
            pub fn is_left_out(shadows: &[Shadow; 1], #x: usize, y: usize) -> bool {
                if #is_full {
                    return false;
                }
                let size = size(shadows);
                #is_outside
            }
        }
    });
    let code = code_in_shadow(plan, sizes.field);
    let arms = sizes.by_code.iter().map(|&(code, scanned)| {
        let code = number(code);
        let width = number(scanned.width);
        let height = number(scanned.height);
        let first_line = number(scanned.first_line);
        quote!(#code => (#width, #height, #first_line),)
    });
    Some(quote! {
        /// The dots that each chip scans. In a chain, the settings of the nearest chip count.
        #[inline(always)]
        pub fn size(shadows: &[Shadow]) -> Size {
            let Some(shadow) = shadows.first() else { return FULL };
            let (width, height, first_line) = match #code { #(#arms)* _ => return FULL };
            Size { width, height, first_line }
        }

        #is_left_out
    })
}
