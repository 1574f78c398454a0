//! The scaling and the enables of a `Matrix`. Both are sent at once, and kept.

use proc_macro2::TokenStream;
use quote::quote;

use super::generics::{AnyMatrix, scanned_size};
use crate::emit::rust::procedure::printer::Printer;
use crate::emit::rust::syntax::tokens::Chain;
use crate::model::{Chip, Matrix, Plane};

/// The methods for every `Matrix` of the chip.
pub fn methods(printer: Printer, matrix: &Matrix) -> TokenStream {
    let mark_dirty = printer.mark_dirty(Plane::Scaling);
    let (asynch, wait) = printer.side.keywords();
    let result = quote!(Result<(), Error<B::Error>>);
    let size = scanned_size(matrix);
    let mut methods = TokenStream::new();
    if matrix.scaling.is_some() {
        methods.extend(quote! {
            /// Gives every dot the same scaling, at once.
            pub #asynch fn fill_scaling(&mut self, scaling: u8) -> #result {
                Frame::<dots::Scaling, 1>::check_value(scaling.into())?;
                keep_uniform_scaling(self, scaling);
                #mark_dirty
                sequences::apply_scaling(self)#wait.map_err(Error::Bus)
            }
        });
    }
    if matrix.enables.is_some() {
        methods.extend(quote! {
            /// Whether a dot may light. After `init` all may.
            pub fn is_enabled(&self, x: usize, y: usize) -> Result<bool, transport::OutOfRange> {
                self.enables.get(#size, x, y)
            }

            /// Lets a dot light, or keeps it dark whatever its level. It is sent at once, and kept.
            pub #asynch fn set_enabled(&mut self, x: usize, y: usize, enabled: bool) -> #result {
                self.enables.set(#size, x, y, enabled.into())?;
                sequences::apply_enables(self)#wait.map_err(Error::Bus)
            }
        });
    }
    methods
}

/// The `impl` for a matrix that keeps each dot's scaling.
pub fn dot_scaling(printer: Printer, matrix: &Matrix) -> TokenStream {
    let (asynch, wait) = printer.side.keywords();
    let Chain { parameter, argument, .. } = Chain::of(printer.plan.chip);
    let result = quote!(Result<(), Error<B::Error>>);
    let size = scanned_size(matrix);
    quote! {
        impl<B: Interface #parameter> Matrix<B, DotScaling #argument> {
            /// Like `new`, and spends RAM on a copy of the scaling, which can then be set by dot.
            pub fn with_dot_scaling(device: Device<B #argument>) -> Self {
                blank(device)
            }

            /// The scaling of a dot.
            pub fn scaling(&self, x: usize, y: usize) -> Result<u8, transport::OutOfRange> {
                self.scaling.get(#size, x, y)
            }

            /// Sets the scaling of a dot, and of any that share its register, at once.
            pub #asynch fn set_scaling(&mut self, x: usize, y: usize, scaling: u8) -> #result {
                self.scaling.set(#size, x, y, scaling.into())?;
                sequences::apply_scaling(self)#wait.map_err(Error::Bus)
            }

            /// Sets the scaling of every dot, line after line, at once.
            /// If dots share a register, the last one counts.
            pub #asynch fn load_scaling(&mut self, scalings: &[u8]) -> #result {
                self.scaling.load(#size, scalings)?;
                sequences::apply_scaling(self)#wait.map_err(Error::Bus)
            }
        }
    }
}

/// The function that gives every dot one scaling in RAM, if the chip has scaling.
pub fn keep_uniform_scaling(chip: &Chip, matrix: &Matrix) -> Option<TokenStream> {
    let AnyMatrix { generics, this } = AnyMatrix::of(chip, matrix);
    matrix.scaling.as_ref().map(|_| {
        quote! {
            #[inline]
            fn keep_uniform_scaling #generics(matrix: &mut #this, scaling: u8) {
                matrix.uniform_scaling = scaling;
                if let Some(frame) = S::frame(&mut matrix.scaling) {
                    frame.fill_bytes(scaling);
                }
            }
        }
    })
}
