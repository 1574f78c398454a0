//! The scaling and the enables of a `Matrix`. Both are sent at once, and kept.

use proc_macro2::TokenStream;
use quote::quote;

use super::matrix_steps::Functions;
use super::matrix_type::scanned_size;
use super::tokens::{Chain, Side, number, place_call};
use crate::model::{Chip, Header, Matrix, Plane};

/// The methods for every `Matrix` of the chip.
pub fn methods(matrix: &Matrix, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let result = quote!(Result<(), Error<B::Error>>);
    let size = scanned_size(matrix, quote!(self));
    let mut methods = TokenStream::new();
    if matrix.scaling.is_some() {
        methods.extend(quote! {
            /// Gives every dot the same scaling, at once.
            pub #asynch fn fill_scaling(&mut self, scaling: u8) -> #result {
                Frame::<dots::Scaling, 1>::check_value(scaling.into())?;
                sequences::keep_uniform_scaling(self, scaling);
                if let Some(frame) = S::frame(&mut self.scaling) {
                    frame.dirty.insert_all();
                }
                sequences::apply_scaling(self)#wait.map_err(Error::Bus)
            }
        });
    }
    if matrix.enables.is_some() {
        methods.extend(quote! {
            /// Whether a dot may light. After `init` all may.
            pub fn is_enabled(&self, x: usize, y: usize) -> Result<bool, OutOfRange> {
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
pub fn dot_scaling(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let Chain { parameter, argument, .. } = Chain::of(chip);
    let result = quote!(Result<(), Error<B::Error>>);
    let size = scanned_size(matrix, quote!(self));
    quote! {
        impl<B: Interface #parameter> Matrix<B, DotScaling #argument> {
            /// Like `new`, and spends RAM on a copy of the scaling, which can then be set by dot.
            pub fn with_dot_scaling(device: Device<B #argument>) -> Self {
                blank(device)
            }

            /// The scaling of a dot.
            pub fn scaling(&self, x: usize, y: usize) -> Result<u8, OutOfRange> {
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

/// The functions of `sequences.rs` that the methods above and the `send` steps call.
pub fn functions(functions: &Functions<'_>) -> TokenStream {
    let mut code = TokenStream::new();
    if functions.matrix.scaling.is_some() {
        code.extend(scaling_functions(functions));
    }
    if functions.matrix.enables.is_some() {
        code.extend(enables_functions(functions));
    }
    code
}

/// The statements that give every dot on the chip the same `scaling`.
pub fn send_uniform_scaling(functions: &Functions<'_>, scaling: TokenStream) -> TokenStream {
    let (_, wait) = functions.side.keywords();
    let length = Chain::of(functions.chip).length;
    let map = functions.matrix.map_of(Plane::Scaling).expect("the matrix has scaling");
    let link = quote!(&mut matrix.device.link);
    if functions.chip.registers[map.register].fixed_bits().bits() == 0 {
        let layout = functions.layout.scaling.as_ref().expect("each plane has a layout");
        let unit = number(layout.unit_bytes);
        let repeat = |place: TokenStream, len: TokenStream| quote!(matrix.device.link.write(#place, #len, #unit, [&[#scaling]; #length])#wait?;);
        if let [block] = layout.blocks[..] {
            let place = place_call(functions.chip, Header::Address, block.page, block.address);
            let len = number(layout.bytes);
            return repeat(quote!(Place::#place), quote!(#len));
        }
        let times_unit = (layout.unit_bytes > 1).then(|| quote!(* #unit));
        let repeat = repeat(quote!(block.place), quote!(len));
        return quote! {
            for block in <dots::Scaling as Plane>::BLOCKS {
                let len = usize::from(block.end - block.first) #times_unit;
                #repeat
            }
        };
    }
    quote! {
        let mut frame = Frame::<dots::Scaling, #length>::without_planner();
        for byte in frame.bytes.as_flattened_mut() {
            *byte |= #scaling;
        }
        frame.dirty.insert_all();
        send_dirty(#link, &mut frame, 0)#wait?;
    }
}

fn scaling_functions(functions: &Functions<'_>) -> TokenStream {
    let (_, wait) = functions.side.keywords();
    let generics = &functions.any.generics;
    let this = &functions.any.this;
    let map = functions.matrix.map_of(Plane::Scaling).expect("the matrix has scaling");
    let fill = if functions.chip.registers[map.register].fixed_bits().bits() == 0 {
        quote!(frame.bytes.as_flattened_mut().fill(scaling);)
    } else {
        quote!(frame.bytes.fill(<dots::Scaling as Plane>::INITIAL.map(|fixed| fixed | scaling));)
    };
    let uniform = send_uniform_scaling(functions, quote!(matrix.uniform_scaling));
    let send = quote! {
        if let Some(frame) = S::frame(&mut matrix.scaling) {
            return send_dirty(&mut matrix.device.link, frame, 0)#wait;
        }
        #uniform
    };
    let send = functions.private(quote!(send_scaling), quote!(), send);
    let apply = apply(functions, quote!(send_scaling(matrix)#wait?;));
    let apply = functions.shared(quote!(apply_scaling), quote!(), apply);
    quote! {
        #[inline]
        pub(super) fn keep_uniform_scaling #generics(matrix: &mut #this, scaling: u8) {
            matrix.uniform_scaling = scaling;
            if let Some(frame) = S::frame(&mut matrix.scaling) {
                #fill
            }
        }

        /// Sends what is dirty of a scaling that is kept by dot, and all of a uniform one.
        #send

        /// Gives the chip the scaling that has just been changed in RAM.
        #apply
    }
}

fn enables_functions(functions: &Functions<'_>) -> TokenStream {
    let (_, wait) = functions.side.keywords();
    let matrix = functions.matrix;
    let mut send = quote!(send_dirty(&mut matrix.device.link, &mut matrix.enables, 0)#wait?;);
    if let Some(frames) = matrix.frames {
        let last = number(frames.count - 1);
        send = quote! {
            let changes = matrix.enables.dirty;
            for copy in 0..=#last {
                matrix.enables.dirty = changes;
                send_dirty(&mut matrix.device.link, &mut matrix.enables, copy)#wait?;
            }
        };
    }
    let send = functions.private(quote!(send_enables), quote!(), send);
    let mut apply = apply(functions, quote!(send_enables(matrix)#wait?;));
    if matrix.latch.is_some() {
        // Some chips hold the enables behind the latch too.
        apply.extend(quote! {
            matrix.latch.is_due = true;
            latch(matrix)#wait?;
        });
    }
    let apply = functions.shared(quote!(apply_enables), quote!(), apply);
    quote! {
        #send

        /// Gives the chip the enables that have just been changed in RAM.
        #apply
    }
}

/// The statements that `send` a change to a chip that is otherwise up to date.
fn apply(functions: &Functions<'_>, send: TokenStream) -> TokenStream {
    let (_, wait) = functions.side.keywords();
    let auto_increment = functions.keep_auto_increment();
    let is_stale = functions.is_stale();
    quote! {
        #auto_increment
        if #is_stale {
            return reload_if_stale(matrix)#wait;
        }
        matrix.device.link.state.stale = true;
        #send
        matrix.device.link.state.stale = false;
    }
}
