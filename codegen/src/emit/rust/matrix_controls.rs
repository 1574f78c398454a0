//! The methods of `Matrix` that use the bus, and that only some chips have.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::matrix_steps::{self, set_field};
use super::tokens::{Chain, Side};
use super::{docs, field, matrix_docs};
use crate::emit::text;
use crate::model::{Chip, Detection, FieldId, Matrix, Name, RegisterId, Shutdown};

/// The methods for every `Matrix` of the chip.
pub fn methods(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let mut methods = TokenStream::new();
    if let Some(shutdown) = matrix.shutdown {
        methods.extend(shutdown_and_wake(chip, matrix, shutdown, side));
    }
    if !matrix.global_current.is_empty() {
        methods.extend(set_global_current(chip, matrix, side));
    }
    for (name, field) in &matrix.settings {
        methods.extend(set_setting(chip, matrix, name, *field, side));
    }
    if let Some(detection) = &matrix.detection {
        methods.extend(detect(chip, matrix, detection, side));
    }
    methods
}

/// Whether the chip has a global current that is narrower than the `u8` that `Matrix` takes.
pub fn has_narrow_current(chip: &Chip, matrix: &Matrix) -> bool {
    matrix.global_current.first().is_some_and(|&field| chip.field(field).width < 8)
}

/// Gives `value` to some fields of one register, and ends in the result of that.
fn update(chip: &Chip, fields: &[FieldId], value: TokenStream, side: Side) -> TokenStream {
    let statements = fields.iter().map(|&field| set_field(chip, field, value.clone()));
    matrix_steps::update(chip, fields[0].register, statements.collect(), side)
}

/// Whether a write of `register` takes the chip through a shutdown after which it stays dark.
fn needs_resend(chip: &Chip, matrix: &Matrix, register: RegisterId) -> bool {
    let also_written = chip.registers[register].write_rules.written_registers();
    let shuts_down = |shutdown: Shutdown| also_written.contains(&shutdown.field.register);
    matrix.resend_after_wake && matrix.shutdown.is_some_and(shuts_down)
}

/// `update`, and then a flush of every level.
fn then_resend(matrix: &Matrix, update: TokenStream, side: Side) -> TokenStream {
    let (_, wait) = side.keywords();
    let mark_levels = match matrix.frames {
        None => quote!(self.levels.dirty.insert_all();),
        Some(_) => quote! {
            for frame in &mut self.frames {
                frame.dirty.insert_all();
            }
        },
    };
    quote! {
        #update?;
        #mark_levels
        self.flush()#wait
    }
}

fn shutdown_and_wake(chip: &Chip, matrix: &Matrix, shutdown: Shutdown, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let fields = [shutdown.field];
    let field = chip.field(shutdown.field);
    let shut_down = update(chip, &fields, field::constant(chip, field, shutdown.off), side);
    let wake = update(chip, &fields, field::constant(chip, field, shutdown.running), side);
    let mut wake_doc = "Ends a shutdown, and shows the last picture that was flushed.";
    let wake = match matrix.latch {
        _ if matrix.resend_after_wake => {
            wake_doc = "Ends a shutdown, and flushes every level, which the chip needs to light.";
            then_resend(matrix, wake, side)
        }
        None => wake,
        Some(_) => quote!(#wake?; sequences::latch(self)#wait.map_err(Error::Bus)),
    };
    let summary = "Turns all outputs off. The chip keeps its settings, and can still be drawn on.";
    let doc = matrix_docs::setter(chip, summary, &fields);
    let wake_doc = docs::paragraphs([wake_doc]);
    quote! {
        #doc
        pub #asynch fn shutdown(&mut self) -> Result<(), Error<B::Error>> {
            #shut_down
        }

        #wake_doc
        pub #asynch fn wake(&mut self) -> Result<(), Error<B::Error>> {
            #wake
        }
    }
}

fn set_global_current(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let (asynch, _) = side.keywords();
    let fields = &matrix.global_current;
    let width = chip.field(fields[0]).width;
    let steps = 1_u32 << width;
    let most = text::hex(steps - 1, 8);
    let summary = if matrix.zero_current_is_dark {
        format!("Sets the current of all sinks to `current` / {steps} of the most, up to {most}.")
    } else {
        format!("Sets the current of all sinks, up to {most}. At 0 the LEDs still light.")
    };
    let doc = matrix_docs::setter(chip, &summary, fields);
    let mut body = TokenStream::new();
    if has_narrow_current(chip, matrix) {
        let integer = field::integer_type(width, false);
        body.extend(quote! {
            let current = #integer::try_new(current).map_err(|_| OutOfRange::Level)?;
        });
    }
    for of_one_register in fields.chunk_by(|a, b| a.register == b.register) {
        let mut update = update(chip, of_one_register, quote!(current), side);
        if needs_resend(chip, matrix, of_one_register[0].register) {
            update = then_resend(matrix, update, side);
        }
        body.extend(quote!(#update?;));
    }
    quote! {
        #doc
        pub #asynch fn set_global_current(&mut self, current: u8) -> Result<(), Error<B::Error>> {
            #body
            Ok(())
        }
    }
}

fn set_setting(chip: &Chip, matrix: &Matrix, name: &Name, at: FieldId, side: Side) -> TokenStream {
    let (asynch, _) = side.keywords();
    let mut summary = format!("Sets [`Self::{}()`] on the chip, and keeps it.", name.method());
    let mut update = update(chip, &[at], quote!(value), side);
    if needs_resend(chip, matrix, at.register) {
        summary += " That takes a shutdown, so it then flushes every level.";
        update = then_resend(matrix, update, side);
    }
    let doc = matrix_docs::setter(chip, &summary, &[at]);
    let setter = format_ident!("set_{}", name.snake);
    let value_type = field::value_type(chip, chip.field(at));
    quote! {
        #doc
        pub #asynch fn #setter(&mut self, value: #value_type) -> Result<(), Error<B::Error>> {
            #update
        }
    }
}

fn detect(chip: &Chip, matrix: &Matrix, detection: &Detection, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let chain = Chain::of(chip).argument;
    let doc = matrix_docs::detect(chip, matrix, detection, side);
    let only_kind = match (&detection.open, &detection.short) {
        (Some(_), None) => Some(quote!(Open)),
        (None, Some(_)) => Some(quote!(Short)),
        _ => None,
    };
    let refusal =
        only_kind.map(|kind| quote!(if fault != Fault::#kind { return Err(Error::Unsupported); }));
    quote! {
        #doc
        pub #asynch fn detect(
            &mut self,
            fault: Fault,
            delay: &mut impl DelayNs
        ) -> Result<FaultyDots<Chip #chain>, Error<B::Error>> {
            #refusal
            sequences::detect(self, fault, delay)#wait.map_err(Error::Bus)
        }
    }
}
