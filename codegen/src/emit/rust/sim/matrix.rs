//! The statements that add the matrix to the simulator's table.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::literals::{bit_arguments, condition};
use crate::emit::rust::syntax::tokens::{length, number};
use crate::simulation::decoding::table::{Detection, Dots, FaultTest, Matrix, Piece, Size, Slots};

pub fn statements(matrix: &Matrix) -> TokenStream {
    let mut settings = TokenStream::new();
    if let Some(field) = &matrix.size_field {
        settings.extend(quote!(matrix.size_field = Some(#field.into());));
    }
    settings.extend(matrix.sizes.iter().map(size));
    if let Some(scaling) = matrix.scaling.as_ref().map(dots) {
        settings.extend(quote!(matrix.scaling = Some(#scaling);));
    }
    if let Some(enables) = matrix.enables.as_ref().map(dots) {
        settings.extend(quote!(matrix.enables = Some(#enables);));
    }
    if let Some(field) = &matrix.shown_frame {
        settings.extend(quote!(matrix.shown_frame = Some(#field.into());));
    }
    if let Some(command) = &matrix.latch {
        settings.extend(quote!(matrix.latch = Some(#command.into());));
    }
    if let Some(running) = matrix.running.as_ref().map(condition) {
        settings.extend(quote!(matrix.running = Some(#running);));
    }
    if matrix.resend_after_wake {
        settings.extend(quote!(matrix.resend_after_wake = true;));
    }
    for when in matrix.dark_when.iter().map(condition) {
        settings.extend(quote!(matrix.dark_when.push(#when);));
    }
    for when in matrix.full_when.iter().map(condition) {
        settings.extend(quote!(matrix.full_when.push(#when);));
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

fn dots(dots: &Dots) -> TokenStream {
    let register = &dots.register;
    let slots = dots.slots.iter().map(slots);
    let pieces = dots.pieces.iter().map(piece);
    quote!(Dots::in_register(#register) #(#slots)* #(#pieces)*)
}

fn slots(slots: &Slots) -> TokenStream {
    let first = slots.first.iter().copied().map(bit_arguments);
    let count = length(slots.count);
    let stride = length(slots.stride);
    quote!(.slots(&[#((#first)),*], #count, #stride))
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
    let open = fault_test(detection.open.as_ref());
    let short = fault_test(detection.short.as_ref());
    let line = match &detection.line {
        Some(field) => quote!(Some(#field.into())),
        None => quote!(None),
    };
    let starts_from_off = detection.starts_from_off;
    let wait_us = number(detection.wait_us);
    quote!(Detection {
        open: #open,
        short: #short,
        line: #line,
        starts_from_off: #starts_from_off,
        wait_us: #wait_us,
    })
}

fn fault_test(test: Option<&FaultTest>) -> TokenStream {
    let Some(test) = test else {
        return quote!(None);
    };
    let trigger = condition(&test.trigger);
    let results = dots(&test.results);
    quote!(Some(FaultTest { trigger: #trigger, results: #results }))
}
