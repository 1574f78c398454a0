//! `Matrix`, its constructors and the methods that use the bus. Frame-core's engine does the work.

use proc_macro2::TokenStream;
use quote::quote;

use super::matrix_type::{AnyMatrix, import_from_root};
use super::tokens::{Chain, Side};
use super::{matrix_controls, matrix_docs};
use crate::model::{Chip, Matrix};

pub fn file(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let module = side.module();
    let transport = side.transport();
    let imports = import_from_root(matrix, &root_items(chip, matrix));
    let definition = definition(chip, matrix, side);
    let AnyMatrix { generics, this } = AnyMatrix::of(chip, matrix);
    let flushing = flushing(chip, matrix, side);
    let controls = matrix_controls::methods(chip, matrix, side);
    let dot_scaling = matrix.scaling.as_ref().map(|_| matrix_controls::dot_scaling(chip, side));
    quote! {
        use frame_core::#module::Engine;
        use #transport::Interface;
        use #transport::hal::delay::DelayNs;
        use super::Device;
        #imports

        #definition

        impl #generics #this {
            #flushing
            #controls
        }

        #dot_scaling
    }
}

/// The items at the top of the crate that the file uses.
fn root_items(chip: &Chip, matrix: &Matrix) -> Vec<&'static str> {
    let mut names = vec!["Chip", "Error", "Progress"];
    if matrix.scaling.is_some() {
        names.extend(["DotScaling", "UniformScaling"]);
    }
    if matrix.scaling.is_some() || matrix_controls::has_narrow_current(chip, matrix) {
        names.push("OutOfRange");
    }
    if matrix.detection.is_some() {
        names.extend(["Fault", "FaultyDots"]);
    }
    names
}

/// The struct, and `new`.
fn definition(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let Chain { declared, parameter, argument, length } = Chain::of(chip);
    let summary = matrix_docs::summary(chip, matrix, side);
    let mut mode_parameter = quote!();
    let mut mode = quote!(frame_core::UniformScaling);
    let mut mode_of_new = quote!();
    if matrix.scaling.is_some() {
        mode_parameter = quote!(, S: ScalingMode = UniformScaling);
        mode = quote!(S);
        mode_of_new = quote!(, UniformScaling);
    }
    quote! {
        #summary
        pub struct Matrix<B #mode_parameter #declared> {
            pub(super) engine: Engine<Chip, Device<B #argument>, #mode, #length>,
        }

        impl<B: Interface #parameter> Matrix<B #mode_of_new #argument> {
            /// A matrix with a blank picture. It sends nothing; call [`init`](Self::init) first.
            pub fn new(device: Device<B #argument>) -> Self {
                Self { engine: Engine::new(device) }
            }
        }
    }
}

fn flushing(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let init_doc = matrix_docs::init(chip, matrix, side);
    let restore_doc = matrix_docs::restore(chip, matrix, side);
    let flush_doc = matrix_docs::flush(chip, matrix);
    let flush_step_doc = matrix_docs::flush_step(chip);
    let error = quote!(Error<B::Error>);
    quote! {
        #init_doc
        pub #asynch fn init(&mut self, delay: &mut impl DelayNs) -> Result<(), #error> {
            self.engine.init(delay)#wait.map_err(Error::Bus)
        }

        #restore_doc
        pub #asynch fn restore(&mut self, delay: &mut impl DelayNs) -> Result<(), #error> {
            self.engine.restore(delay)#wait.map_err(Error::Bus)
        }

        #flush_doc
        pub #asynch fn flush(&mut self) -> Result<(), #error> {
            self.engine.flush()#wait.map_err(Error::Bus)
        }

        #flush_step_doc
        pub #asynch fn flush_step(&mut self, max_bytes: usize) -> Result<Progress, #error> {
            self.engine.flush_step(max_bytes)#wait.map_err(Error::Bus)
        }
    }
}
