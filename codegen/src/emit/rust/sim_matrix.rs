//! The statements that add the matrix to the simulator's table.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::tokens::{length, number};
use crate::simulation::decoding::table::{Condition, Detection, Dots, Matrix, Piece, Size, Slots};

pub fn statements(matrix: &Matrix) -> TokenStream {
    let mut settings = TokenStream::new();
    if let Some(field) = &matrix.size_field {
        settings.extend(quote!(matrix.size_field = Some(#field.into());));
    }
    settings.extend(matrix.sizes.iter().map(size));
    if let Some(scaling) = matrix.scaling.as_ref().map(dots) {
        settings.extend(quote!(matrix.scaling = Some(#scaling);));
    }
    if let Some(command) = &matrix.latch {
        settings.extend(quote!(matrix.latch = Some(#command.into());));
    }
    if let Some(running) = matrix.running.as_ref().map(condition) {
        settings.extend(quote!(matrix.running = Some(#running);));
    }
    for field in &matrix.global_current {
        settings.extend(quote!(matrix.global_current.push(#field.into());));
    }
    if let Some(detection) = matrix.detection.as_ref().map(detection) {
        settings.extend(quote!(matrix.detection = Some(#detection);));
    }

    let width = length(matrix.width);
    let height = length(matrix.height);
    let levels = dots(&matrix.levels);
    let row = quote!(table.matrix(#width, #height, levels););
    if settings.is_empty() {
        quote!(let levels = #levels; #row)
    } else {
        quote!(let levels = #levels; let matrix = #row #settings)
    }
}

fn size(size: &Size) -> TokenStream {
    let code = number(size.code);
    let width = length(size.width);
    let height = length(size.height);
    let first_line = length(size.first_line);
    quote!(matrix.size(#code, #width, #height, #first_line);)
}

fn condition(condition: &Condition) -> TokenStream {
    let field = &condition.field;
    let codes = condition.codes.iter().copied().map(number);
    quote!(Condition::new(#field, &[#(#codes),*]))
}

fn dots(dots: &Dots) -> TokenStream {
    let register = &dots.register;
    let slots = dots.slots.iter().map(slots);
    let pieces = dots.pieces.iter().map(piece);
    quote!(Dots::in_register(#register) #(#slots)* #(#pieces)*)
}

fn slots(slots: &Slots) -> TokenStream {
    let first = slots.first.iter().map(|bits| {
        let msb = length(bits.lsb + bits.width - 1);
        let lsb = length(bits.lsb);
        quote!((#msb, #lsb))
    });
    let count = length(slots.count);
    let stride = length(slots.stride);
    quote!(.slots(&[#(#first),*], #count, #stride))
}

fn piece(piece: &Piece) -> TokenStream {
    let left = length(piece.x.start);
    let right = length(piece.x.end);
    let top = length(piece.y.start);
    let bottom = length(piece.y.end);
    let first_slot = Literal::isize_unsuffixed(piece.first_slot);
    let x_step = Literal::isize_unsuffixed(piece.x_step);
    let y_step = Literal::isize_unsuffixed(piece.y_step);
    quote!(.piece(#left..#right, #top..#bottom, #first_slot, #x_step, #y_step))
}

fn detection(detection: &Detection) -> TokenStream {
    let open = condition(&detection.open);
    let short = condition(&detection.short);
    let line = match &detection.line {
        Some(field) => quote!(Some(#field.into())),
        None => quote!(None),
    };
    let starts_from_off = detection.starts_from_off;
    let wait_us = number(detection.wait_us);
    let results = dots(&detection.results);
    quote!(Detection {
        open: #open,
        short: #short,
        line: #line,
        starts_from_off: #starts_from_off,
        wait_us: #wait_us,
        results: #results,
    })
}
