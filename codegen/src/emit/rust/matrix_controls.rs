//! The methods of `Matrix` that use the bus, and that only some chips have.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::sequences::{closure, set_field};
use super::tokens::{Chain, Side};
use super::{field, matrix_docs};
use crate::emit::text;
use crate::model::{Chip, Detection, FieldId, Matrix, Name, Shutdown};

/// The methods for every `Matrix` of the chip.
pub fn methods(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let mut methods = TokenStream::new();
    if let Some(shutdown) = matrix.shutdown {
        methods.extend(shutdown_and_wake(chip, shutdown, side));
    }
    if !matrix.global_current.is_empty() {
        methods.extend(set_global_current(chip, matrix, side));
    }
    if matrix.scaling.is_some() {
        methods.extend(fill_scaling(side));
    }
    for (name, field) in &matrix.settings {
        methods.extend(set_setting(chip, name, *field, side));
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

/// `self.engine.update(...)`, which gives `value` to some fields of one register.
fn update(chip: &Chip, fields: &[FieldId], value: TokenStream, side: Side) -> TokenStream {
    let (_, wait) = side.keywords();
    let statements = fields.iter().map(|&field| set_field(chip, field, value.clone()));
    let closure = closure(chip, fields[0].register, statements);
    quote!(self.engine.update(#closure)#wait)
}

fn shutdown_and_wake(chip: &Chip, shutdown: Shutdown, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let fields = [shutdown.field];
    let field = chip.field(shutdown.field);
    let shut_down = update(chip, &fields, field::constant(chip, field, shutdown.off), side);
    let wake = update(chip, &fields, field::constant(chip, field, shutdown.running), side);
    let summary = "Turns all outputs off. The chip keeps its settings, and can still be drawn on.";
    let doc = matrix_docs::setter(chip, summary, &fields);
    quote! {
        #doc
        pub #asynch fn shutdown(&mut self) -> Result<(), Error<B::Error>> {
            #shut_down
        }

        /// Ends a shutdown, and shows the last picture that was flushed.
        pub #asynch fn wake(&mut self) -> Result<(), Error<B::Error>> {
            #wake?;
            self.engine.latch()#wait.map_err(Error::Bus)
        }
    }
}

fn set_global_current(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let (asynch, _) = side.keywords();
    let fields = &matrix.global_current;
    let width = chip.field(fields[0]).width;
    let steps = 1_u32 << width;
    let summary = format!(
        "Sets the current of all sinks to `current` / {steps} of the most, up to {}.",
        text::hex(steps - 1, 8)
    );
    let doc = matrix_docs::setter(chip, &summary, fields);
    let mut body = TokenStream::new();
    if has_narrow_current(chip, matrix) {
        let integer = field::integer_type(width, false);
        body.extend(quote! {
            let current = #integer::try_new(current).map_err(|_| OutOfRange::Level)?;
        });
    }
    for of_one_register in fields.chunk_by(|a, b| a.register == b.register) {
        let update = update(chip, of_one_register, quote!(current), side);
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

fn set_setting(chip: &Chip, name: &Name, at: FieldId, side: Side) -> TokenStream {
    let (asynch, _) = side.keywords();
    let summary = format!("Sets [`Self::{}()`] on the chip, and keeps it.", name.method());
    let doc = matrix_docs::setter(chip, &summary, &[at]);
    let setter = format_ident!("set_{}", name.snake);
    let value_type = field::value_type(chip, chip.field(at));
    let update = update(chip, &[at], quote!(value), side);
    quote! {
        #doc
        pub #asynch fn #setter(&mut self, value: #value_type) -> Result<(), Error<B::Error>> {
            #update
        }
    }
}

fn fill_scaling(side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    quote! {
        /// Gives every dot the same scaling, at once.
        pub #asynch fn fill_scaling(&mut self, scaling: u8) -> Result<(), Error<B::Error>> {
            self.engine.fill_scaling(scaling)#wait
        }
    }
}

/// The `impl` for a matrix that keeps each dot's scaling.
pub fn dot_scaling(chip: &Chip, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let Chain { parameter, argument, .. } = Chain::of(chip);
    let result = quote!(Result<(), Error<B::Error>>);
    quote! {
        impl<B: Interface #parameter> Matrix<B, DotScaling #argument> {
            /// Like `new`, and spends RAM on a copy of the scaling, which can then be set by dot.
            pub fn with_dot_scaling(device: Device<B #argument>) -> Self {
                Self { engine: Engine::new(device) }
            }

            /// The scaling of a dot.
            pub fn scaling(&self, x: usize, y: usize) -> Result<u8, OutOfRange> {
                self.engine.scaling(x, y)
            }

            /// Sets the scaling of a dot, and of any that share its register, at once.
            pub #asynch fn set_scaling(&mut self, x: usize, y: usize, scaling: u8) -> #result {
                self.engine.set_scaling(x, y, scaling)#wait
            }

            /// Sets the scaling of every dot, line after line, at once.
            /// If dots share a register, the last one counts.
            pub #asynch fn load_scaling(&mut self, scalings: &[u8]) -> #result {
                self.engine.load_scaling(scalings)#wait
            }
        }
    }
}

fn detect(chip: &Chip, matrix: &Matrix, detection: &Detection, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let chain = Chain::of(chip).argument;
    let doc = matrix_docs::detect(chip, matrix, detection, side);
    quote! {
        #doc
        pub #asynch fn detect(
            &mut self,
            fault: Fault,
            delay: &mut impl DelayNs
        ) -> Result<FaultyDots<Chip #chain>, Error<B::Error>> {
            self.engine.detect(fault, delay)#wait.map_err(Error::Bus)
        }
    }
}
