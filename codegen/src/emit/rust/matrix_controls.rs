//! The methods that only some chips' `Matrix` has.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::sequences::{closure, set};
use super::tokens::{Chain, Side, hex, ident, number, register_type};
use super::{docs, field};
use crate::emit::text::{self, markdown};
use crate::model::{Chip, FieldId, Matrix, Name};

/// `self.engine.update(...)`, for fields of one register.
fn update(chip: &Chip, fields: &[FieldId], value: &TokenStream, side: Side) -> TokenStream {
    let (_, wait) = side.keywords();
    let closure = closure(
        chip,
        fields[0].register,
        fields.iter().map(|&field| set(chip, field, value.clone())),
    );
    quote!(self.engine.update(#closure)#wait)
}

fn kept(chip: &Chip, at: FieldId) -> TokenStream {
    let (register, getter) =
        (register_type(&chip.registers[at.register]), ident(&chip.field(at).name.method()));
    quote!(#register::#getter(&self.engine.setting()))
}

pub fn shutdown(chip: &Chip, matrix: &Matrix, side: Side) -> Option<TokenStream> {
    let ((asynch, wait), shutdown) = (side.keywords(), matrix.shutdown?);
    let [off, on] = [shutdown.off, shutdown.running].map(|code| {
        update(
            chip,
            &[shutdown.field],
            &field::constant(chip, chip.field(shutdown.field), code),
            side,
        )
    });
    Some(quote! {
        /// Turns all outputs off. The chip keeps its settings, and can still be drawn on.
        pub #asynch fn shutdown(&mut self) -> Result<(), Error<B::Error>> {
            #off
        }

        /// Ends a shutdown, and shows the last picture that was flushed.
        pub #asynch fn wake(&mut self) -> Result<(), Error<B::Error>> {
            #on?;
            self.engine.latch()#wait.map_err(Error::Bus)
        }
    })
}

pub fn global_current(chip: &Chip, matrix: &Matrix, side: Side) -> Option<TokenStream> {
    let ((asynch, _), &first) = (side.keywords(), matrix.global_current.first()?);
    let (width, mut read) = (chip.field(first).width, kept(chip, first));
    let narrow = (width < 8).then(|| {
        read = quote!(#read.value());
        let integer = field::integer_type(width, false);
        quote!(let current = #integer::try_new(current).map_err(|_| OutOfRange::Level)?;)
    });
    let updates = matrix
        .global_current
        .chunk_by(|a, b| a.register == b.register)
        .map(|fields| update(chip, fields, &quote!(current), side));
    let (steps, doc) = (
        number(1_u32 << width),
        format!(" The global current, as in `{}`.", chip.field_path(first)),
    );
    let setter_doc = format!(
        " Sets the current of all sinks to `current` / {steps} of the most, up to {}.",
        hex((1 << width) - 1, 8)
    );
    Some(quote! {
        #[doc = #doc]
        pub fn global_current(&self) -> u8 {
            #read
        }

        #[doc = #setter_doc]
        pub #asynch fn set_global_current(&mut self, current: u8) -> Result<(), Error<B::Error>> {
            #narrow
            #(#updates?;)*
            Ok(())
        }
    })
}

pub fn setting(chip: &Chip, name: &Name, at: FieldId, side: Side) -> TokenStream {
    let ((asynch, _), field) = (side.keywords(), chip.field(at));
    let getter = ident(&name.method());
    let summary =
        field.notes.doc.as_deref().map_or_else(|| format!("`{}`.", chip.field_path(at)), markdown);
    let rules = chip
        .rules
        .iter()
        .filter(|rule| rule.conditions.iter().any(|condition| condition.field == at))
        .map(|rule| {
            let reason = rule.notes.doc.as_deref().map(markdown).unwrap_or_default();
            format!(
                "Refused as [`Error::Forbidden`] if it would break `{}`. {reason}",
                rule.name.snake
            )
            .trim_end()
            .to_owned()
        });
    let setter_doc = docs::paragraphs(
        [format!("Sets [`Self::{getter}()`] on the chip, and keeps it.")].into_iter().chain(rules),
    );
    let (doc, setter) = (docs::paragraphs([summary]), format_ident!("set_{}", name.snake));
    let (read_type, value_type) =
        (field::read_type(chip, field, ""), field::value_type(chip, field));
    let (read, write) = (kept(chip, at), update(chip, &[at], &quote!(value), side));
    quote! {
        #doc
        pub fn #getter(&self) -> #read_type {
            #read
        }

        #setter_doc
        pub #asynch fn #setter(&mut self, value: #value_type) -> Result<(), Error<B::Error>> {
            #write
        }
    }
}

/// The method that every matrix has, and the `impl` for one that keeps each dot's scaling.
pub fn scaling(chip: &Chip, side: Side) -> (TokenStream, TokenStream) {
    let (asynch, wait) = side.keywords();
    let Chain { parameter, argument, .. } = Chain::of(chip);
    let fill = quote! {
        /// Gives every dot the same scaling, at once.
        pub #asynch fn fill_scaling(&mut self, scaling: u8) -> Result<(), Error<B::Error>> {
            self.engine.fill_scaling(scaling)#wait
        }
    };
    let by_dot = quote! {
        impl<B: Interface #parameter> Matrix<B, super::super::DotScaling #argument> {
            /// Like `new`, and spends RAM on a copy of the scaling, so that it can be set dot by dot.
            pub fn with_dot_scaling(device: Device<B #argument>) -> Self {
                Self { engine: Engine::new(device) }
            }

            /// The scaling of a dot.
            pub fn scaling(&self, x: usize, y: usize) -> Result<u8, OutOfRange> {
                self.engine.scaling(x, y)
            }

            /// Sets the scaling of a dot, and of any that share its register, at once.
            pub #asynch fn set_scaling(&mut self, x: usize, y: usize, scaling: u8) -> Result<(), Error<B::Error>> {
                self.engine.set_scaling(x, y, scaling)#wait
            }

            /// Sets the scaling of every dot, line after line, at once. Where dots share one, the last counts.
            pub #asynch fn load_scaling(&mut self, scalings: &[u8]) -> Result<(), Error<B::Error>> {
                self.engine.load_scaling(scalings)#wait
            }
        }
    };
    (fill, by_dot)
}

pub fn detection(chip: &Chip, matrix: &Matrix, side: Side) -> Option<TokenStream> {
    let ((asynch, wait), chain) = (side.keywords(), Chain::of(chip).argument);
    let mut paragraphs = vec![
        "Finds the open or the shorted LEDs, then sends settings and picture again.".to_owned(),
        "Every LED is dimly lit during the test, even in shutdown. After an error they stay so until the next flush."
            .to_owned(),
    ];
    paragraphs.extend(text::prose(&matrix.detection.as_ref()?.notes, ""));
    let doc = docs::paragraphs(paragraphs);
    Some(quote! {
        #doc
        pub #asynch fn detect(&mut self, fault: super::super::Fault, delay: &mut impl DelayNs) -> Result<super::super::FaultyDots<Chip #chain>, Error<B::Error>> {
            self.engine.detect(fault, delay)#wait.map_err(Error::Bus)
        }
    })
}
