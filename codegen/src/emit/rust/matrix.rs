//! `Matrix`, its constructors and the methods that every chip has and that use the bus.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::matrix_latch::AroundLevels;
use super::matrix_type::{AnyMatrix, picture, with_imports};
use super::tokens::{Chain, Side, hex, ident, number};
use super::{matrix_controls, matrix_docs, matrix_frames, matrix_planes, waits};
use crate::model::{Chip, Matrix};

pub fn file(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let definition = definition(chip, matrix, side);
    let AnyMatrix { generics, this } = AnyMatrix::of(chip, matrix);
    let starting = starting(chip, matrix, side);
    let flushing = flushing(chip, matrix, side);
    let frames = matrix.frames.map(|frames| matrix_frames::methods(chip, matrix, frames, side));
    let controls = matrix_controls::methods(chip, matrix, side);
    let planes = matrix_planes::methods(matrix, side);
    let dot_scaling =
        matrix.scaling.as_ref().map(|_| matrix_planes::dot_scaling(chip, matrix, side));
    let code = quote! {
        #definition

        impl #generics #this {
            #starting
            #flushing
            #frames
            #controls
            #planes
        }

        #dot_scaling
    };
    let code = with_imports(code, &side.module());
    quote! {
        use frame_core::chip::Plane;
        #code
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
fn fields(chip: &Chip, matrix: &Matrix) -> Vec<Field> {
    let length = Chain::of(chip).length;
    let levels = quote!(Frame<dots::Levels, #length>);
    let new_frame = quote!(Frame::new(&device.link.state));
    let mut fields = Vec::new();
    if matrix.scaling.is_some() {
        fields.push(Field::new("uniform_scaling", quote!(u8), quote!(0)));
    }
    if matrix.latch.is_some() {
        fields.push(Field::new("latch", quote!(dots::Latch), quote!(dots::Latch::default())));
    }
    if let Some(frames) = matrix.frames {
        let count = number(frames.count);
        let new_frames = quote!(core::array::from_fn(|_| #new_frame));
        fields.push(Field::new("target", quote!(usize), quote!(0)));
        fields.push(Field::new("picture", levels.clone(), quote!(Frame::without_planner())));
        fields.push(Field::new("frames", quote!([#levels; #count]), new_frames));
    } else {
        fields.push(Field::new("levels", levels, new_frame.clone()));
    }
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
fn definition(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let Chain { declared, parameter, argument, .. } = Chain::of(chip);
    let AnyMatrix { generics, this } = AnyMatrix::of(chip, matrix);
    let summary = matrix_docs::summary(chip, matrix, side);
    let mut declarations = TokenStream::new();
    let mut values = TokenStream::new();
    for Field { name, field_type, value } in fields(chip, matrix) {
        declarations.extend(quote!(pub(super) #name: #field_type,));
        values.extend(quote!(#name: #value,));
    }

    let mut mode_parameter = quote!();
    let mut mode_of_new = quote!();
    let mut construction = quote!(Matrix { #values device });
    if let Some(scaling) = &matrix.scaling {
        let initial = hex(scaling.initial, 8);
        mode_parameter = quote!(, S: ScalingMode = UniformScaling);
        mode_of_new = quote!(, UniformScaling);
        construction = quote! {
            let mut matrix = #construction;
            sequences::keep_uniform_scaling(&mut matrix, #initial);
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
            device.link.state.set_authoritative(true);
            device.link.state.stale = false;
            #construction
        }

        impl<B: Interface #parameter> Matrix<B #mode_of_new #argument> {
            /// A matrix with a blank picture. It sends nothing; call [`init`](Self::init) first.
            pub fn new(device: Device<B #argument>) -> Self {
                blank(device)
            }
        }
    }
}

/// `init` and `restore`.
fn starting(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let init_doc = matrix_docs::init(chip, matrix, side);
    let restore_doc = matrix_docs::restore(chip, matrix, side);
    let picture = picture(matrix);
    let length = Chain::of(chip).length;
    let mut forget = quote!(#picture.bytes = [dots::Levels::INITIAL; #length];);
    if matrix.frames.is_some() {
        forget.extend(matrix_frames::reset());
    }
    if let Some(scaling) = &matrix.scaling {
        let initial = hex(scaling.initial, 8);
        forget.extend(quote!(sequences::keep_uniform_scaling(self, #initial);));
    }
    if matrix.enables.is_some() {
        forget.extend(quote!(self.enables.bytes = [dots::Enables::INITIAL; #length];));
    }
    // With no latch and no frames, a flush after a reset is only the reload. Calling that lets a
    // program inline its own flush, which saves flash.
    let mut reload = quote!(self.flush()#wait);
    if matrix.latch.is_none() && matrix.frames.is_none() {
        reload = quote!(sequences::reload_if_stale(self)#wait.map_err(Error::Bus));
    }
    let result = quote!(Result<(), Error<B::Error>>);
    quote! {
        #init_doc
        pub #asynch fn init(&mut self, delay: &mut impl DelayNs) -> #result {
            self.device.link.state.set_shadows(dots::INITIAL);
            #forget
            self.restore(delay)#wait
        }

        #restore_doc
        pub #asynch fn restore(&mut self, delay: &mut impl DelayNs) -> #result {
            sequences::reset(self, delay)#wait.map_err(Error::Bus)?;
            #reload
        }
    }
}

fn flushing(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let flush_doc = matrix_docs::flush(chip, matrix);
    let flush_step_doc = matrix_docs::flush_step(chip);
    let AroundLevels { before, release, after } = AroundLevels::of(matrix, side);
    let mut start = quote!(sequences::reload_if_stale(self)#wait.map_err(Error::Bus)?;);
    let mut send = matrix_frames::send_if_dirty(matrix, side, quote!(self.levels), quote!(0));
    let mut choose = quote!(let frame = &mut self.levels;);
    let mut copy = quote!(0);
    let mut end_pass = quote!(self.levels.pass = None;);
    if matrix.frames.is_some() {
        start = quote!(sequences::take_picture(self, self.target); #start);
        send = matrix_frames::send_each(matrix, side);
        choose = matrix_frames::choose_for_step();
        copy = quote!(copy);
        end_pass = matrix_frames::end_passes();
    }
    let send_next = quote!(send_next(&mut self.device.link, frame, #copy, max_bytes));
    let mut step = quote!(#send_next #wait.map_err(Error::Bus)?;);
    if matrix.latch.is_some() {
        step = quote! {
            if !frame.dirty.is_empty() { #before }
            let has_sent = #step
            if !has_sent { #after }
        };
    }
    let is_stale = waits::is_stale(chip, side, quote!(self.device.link));
    let is_idle = quote!(!#is_stale && !sequences::has_unsent(self));
    // Even a future that does nothing takes time to set up.
    let idle_flush = (side == Side::Async).then(|| quote!(if #is_idle { return Ok(()); }));
    quote! {
        #flush_doc
        pub #asynch fn flush(&mut self) -> Result<(), Error<B::Error>> {
            #idle_flush
            #start
            #send
            #after
            Ok(())
        }

        #flush_step_doc
        pub #asynch fn flush_step(&mut self, max_bytes: usize) -> Result<Progress, Error<B::Error>> {
            if #is_idle {
                return Ok(Progress::Done);
            }
            #start
            #choose
            #step
            if sequences::has_unsent(self) {
                return Ok(Progress::Pending);
            }
            #end_pass
            #release
            Ok(Progress::Done)
        }
    }
}
