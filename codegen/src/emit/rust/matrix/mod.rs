//! `Matrix`, its constructors and the methods that every chip has and that use the bus.

pub mod controls;
pub mod dots;
pub mod frames;
pub mod generics;
pub mod plane;
pub mod planes;
pub mod rustdoc;
pub mod settings;
pub mod shared;
pub mod traits;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use self::generics::AnyMatrix;
use crate::emit::rust::procedure::printer::{Printer, Within, flag_name};
use crate::emit::rust::syntax::tokens::{Chain, Side, hex, ident, number};
use crate::plan::{MatrixPlan, Plan, Routine};

pub fn file(plan: &Plan, matrix: &MatrixPlan, side: Side) -> TokenStream {
    let transport = side.transport();
    let printer = Printer::new(plan, side, Within::Matrix);
    let model = matrix.model;
    let definition = definition(plan, matrix, side);
    let AnyMatrix { generics, this } = AnyMatrix::of(plan.chip, model);
    let starting = starting(printer, matrix);
    let flushing = flushing(printer, matrix);
    let frames = model.frames.map(|frames| frames::methods(printer, matrix, frames));
    let controls = controls::methods(printer, matrix);
    let planes = planes::methods(printer, model);
    let dot_scaling = model.scaling.as_ref().map(|_| planes::dot_scaling(printer, model));
    let has_frame = model.frames.is_none() || model.planes().len() > 1;
    let frame = has_frame.then(|| {
        quote!(
            use frame_core::frame::Frame;
        )
    });
    let modes = model.scaling.as_ref().map(|_| {
        quote!(
            use frame_core::{DotScaling, ScalingMode, UniformScaling};
        )
    });
    quote! {
        use frame_core::Progress;
        #frame
        #modes
        use #transport::hal::delay::DelayNs;
        use transport::Error;
        use super::{Device, Interface, sequences};

        #definition

        impl #generics #this {
            #starting
            #flushing
            #frames
            #controls
            #planes
        }

        #dot_scaling
    }
}

/// A field of `Matrix` besides its device.
struct Field {
    name: Ident,
    field_type: TokenStream,
    value: TokenStream,
}

impl Field {
    fn new(name: &str, field_type: TokenStream, value: TokenStream) -> Self {
        Self { name: ident(name), field_type, value }
    }
}

/// The small ones come first, because a Cortex-M0 reaches the start of a struct most cheaply.
fn fields(plan: &Plan, MatrixPlan { model: matrix, procedures, .. }: &MatrixPlan) -> Vec<Field> {
    let length = Chain::of(plan.chip).length;
    let new_frame = quote!(Frame::new(&device.link.state));
    let mut fields = Vec::new();
    if matrix.scaling.is_some() {
        fields.push(Field::new("uniform_scaling", quote!(u8), quote!(0)));
    }
    for &flag in &procedures.flags {
        fields.push(Field {
            name: flag_name(plan, flag),
            field_type: quote!(bool),
            value: quote!(false),
        });
    }
    fields.push(match matrix.frames.map(|frames| number(frames.count)) {
        Some(count) => {
            let frames = quote!(frame_core::frames::Frames);
            Field::new(
                "levels",
                quote!(#frames<dots::Levels, #count>),
                quote!(#frames::new(&device.link.state)),
            )
        }
        None => Field::new("levels", quote!(Frame<dots::Levels, #length>), new_frame.clone()),
    });
    if matrix.scaling.is_some() {
        let storage = quote!(S::Storage<Frame<dots::Scaling, #length>>);
        fields.push(Field::new("scaling", storage, quote!(S::store(#new_frame))));
    }
    if matrix.enables.is_some() {
        fields.push(Field::new("enables", quote!(Frame<dots::Enables, #length>), new_frame));
    }
    fields
}

/// The struct, and `new`.
fn definition(plan: &Plan, matrix_plan: &MatrixPlan, side: Side) -> TokenStream {
    let (chip, matrix) = (plan.chip, matrix_plan.model);
    let Chain { declared, parameter, argument, .. } = Chain::of(chip);
    let AnyMatrix { generics, this } = AnyMatrix::of(chip, matrix);
    let summary = rustdoc::summary(chip, matrix, side);
    let mut declarations = TokenStream::new();
    let mut values = TokenStream::new();
    for Field { name, field_type, value } in fields(plan, matrix_plan) {
        declarations.extend(quote!(pub(super) #name: #field_type,));
        values.extend(quote!(#name: #value,));
    }

    let mut mode_parameter = quote!();
    let mut mode_of_new = quote!();
    let keep_uniform_scaling = planes::keep_uniform_scaling(chip, matrix);
    let mut construction = quote!(Matrix { #values device });
    if let Some(scaling) = &matrix.scaling {
        let initial = hex(scaling.initial, 8);
        mode_parameter = quote!(, S: ScalingMode = UniformScaling);
        mode_of_new = quote!(, UniformScaling);
        construction = quote! {
            let mut matrix = #construction;
            keep_uniform_scaling(&mut matrix, #initial);
            matrix
        };
    }
    quote! {
        #summary
        #[repr(C)]
        pub struct Matrix<B #mode_parameter #declared> {
            pub(super) device: Device<B #argument>,
            #declarations
        }

        #[inline]
        fn blank #generics(mut device: Device<B #argument>) -> #this {
            device.link.state.start_keeping_settings();
            #construction
        }

        #keep_uniform_scaling

        impl<B: Interface #parameter> Matrix<B #mode_of_new #argument> {
            /// A matrix with a blank picture. It sends nothing; call [`init`](Self::init) first.
            pub fn new(device: Device<B #argument>) -> Self {
                blank(device)
            }
        }
    }
}

/// `init` and `restore`.
fn starting(printer: Printer, matrix: &MatrixPlan) -> TokenStream {
    let (chip, side) = (printer.plan.chip, printer.side);
    let (asynch, wait) = side.keywords();
    let init_doc = rustdoc::init(chip, matrix.model, side);
    let restore_doc = rustdoc::restore(chip, matrix.model, side);
    let scaling = matrix.model.scaling.as_ref().map(|scaling| hex(scaling.initial, 8)).into_iter();
    let enables = matrix.model.enables.as_ref().map(|_| quote!(self.enables.blank();));
    let restore = printer.steps(&matrix.procedures.restore);
    quote! {
        #init_doc
        pub #asynch fn init(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<B::Error>> {
            self.device.link.state.want_all(dots::INITIAL);
            self.levels.blank();
            #(keep_uniform_scaling(self, #scaling);)*
            #enables
            self.restore(delay)#wait
        }

        #restore_doc
        pub #asynch fn restore(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<B::Error>> {
            #restore
            Ok(())
        }
    }
}

fn flushing(printer: Printer, matrix: &MatrixPlan) -> TokenStream {
    let (asynch, _) = printer.side.keywords();
    let flush_doc = rustdoc::flush(printer.plan.chip, matrix.model);
    let flush_step_doc = rustdoc::flush_step(printer.plan);
    let flush = printer.steps(printer.plan.routine(Routine::Flush));
    let flush_step = printer.steps(&matrix.procedures.flush_step);
    // Even a future that does nothing takes time to set up.
    let idle = (printer.side == Side::Async).then(|| {
        quote!(if !sequences::has_work(self) {
            return Ok(());
        })
    });
    quote! {
        #flush_doc
        pub #asynch fn flush(&mut self) -> Result<(), Error<B::Error>> {
            #idle
            #flush
            Ok(())
        }

        #flush_step_doc
        pub #asynch fn flush_step(&mut self, max_bytes: usize) -> Result<Progress, Error<B::Error>> {
            if !sequences::has_work(self) {
                return Ok(Progress::Done);
            }
            #flush_step
            Ok(if sequences::has_unsent(self) { Progress::Pending } else { Progress::Done })
        }
    }
}
