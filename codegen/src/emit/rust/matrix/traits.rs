//! The traits that `Matrix` implements.

use proc_macro2::TokenStream;
use quote::quote;

use super::dots::level_type;
use super::generics::{AnyMatrix, scaling_import, scanned_size};
use crate::emit::rust::syntax::tokens::{Chain, Side, hex};
use crate::model::{Chip, Matrix};

/// The traits for drawing, which do not use the bus. Both sides include this one file.
pub fn shared_file(chip: &Chip, matrix: &Matrix) -> TokenStream {
    let AnyMatrix { generics, this } = AnyMatrix::of(chip, matrix);
    let level = level_type(matrix);
    let depth = matrix.levels.depth;
    let max_number = hex((1_u32 << depth) - 1, depth);
    let max_level = if depth == 1 { quote!(true) } else { quote!(#max_number) };
    let color = if depth == 1 { quote!(BinaryColor) } else { quote!(Gray8) };
    let scaling_import = scaling_import(matrix);
    quote! {
        use frame_core::Picture;
        #[cfg(feature = "embedded-graphics")]
        use frame_core::graphics;
        #scaling_import
        use transport::OutOfRange;
        use super::{Interface, Matrix};

        impl #generics Picture for #this {
            type Level = #level;
            const MAX_LEVEL: #level = #max_level;

            fn width(&self) -> usize {
                Self::width(self)
            }

            fn height(&self) -> usize {
                Self::height(self)
            }

            #[inline]
            fn set(&mut self, x: usize, y: usize, level: #level) -> Result<(), OutOfRange> {
                Self::set(self, x, y, level)
            }

            fn get(&self, x: usize, y: usize) -> Result<#level, OutOfRange> {
                Self::get(self, x, y)
            }

            fn fill(&mut self, level: #level) -> Result<(), OutOfRange> {
                Self::fill(self, level)
            }

            fn clear(&mut self) {
                Self::clear(self);
            }

            fn load(&mut self, levels: &[#level]) -> Result<(), OutOfRange> {
                Self::load(self, levels)
            }
        }

        #[cfg(feature = "embedded-graphics")]
        impl #generics graphics::OriginDimensions for #this {
            fn size(&self) -> graphics::Size {
                graphics::Size::new(self.width() as u32, self.height() as u32)
            }
        }

        /// Draws in RAM. Call `DrawTarget::clear` by its full name: `Matrix` has its own `clear`.
        #[cfg(feature = "embedded-graphics")]
        impl #generics graphics::DrawTarget for #this {
            type Color = graphics::#color;
            type Error = core::convert::Infallible;

            fn draw_iter<I: IntoIterator<Item = graphics::Pixel<Self::Color>>>(
                &mut self,
                pixels: I
            ) -> Result<(), Self::Error> {
                graphics::draw_on(self, pixels)
            }
        }
    }
}

/// `LedMatrix`, for one side.
pub fn file(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let AnyMatrix { generics, this } = AnyMatrix::of(chip, matrix);
    let chain = Chain::of(chip).argument;
    let error = quote!(Error<B::Error>);
    let optional_methods = optional_methods(matrix, side);
    let (transport, scaling_import) = (side.transport(), scaling_import(matrix));
    quote! {
        use frame_core::{FaultyDots, Progress};
        #scaling_import
        use #transport::hal::delay::DelayNs;
        use super::super::{Chip, Error};
        use super::{Interface, LedMatrix, Matrix, sequences};

        impl #generics LedMatrix for #this {
            type BusError = B::Error;
            type FaultyDots = FaultyDots<Chip #chain>;

            #asynch fn init(&mut self, delay: &mut impl DelayNs) -> Result<(), #error> {
                Self::init(self, delay)#wait
            }

            #asynch fn restore(&mut self, delay: &mut impl DelayNs) -> Result<(), #error> {
                Self::restore(self, delay)#wait
            }

            #asynch fn flush(&mut self) -> Result<(), #error> {
                Self::flush(self)#wait
            }

            #asynch fn flush_step(&mut self, max_bytes: usize) -> Result<Progress, #error> {
                Self::flush_step(self, max_bytes)#wait
            }

            fn step_would_send(&self) -> bool {
                sequences::has_unsent(self)
            }

            #optional_methods
        }
    }
}

/// The methods that this chip has, of those that `LedMatrix` refuses by default.
fn optional_methods(matrix: &Matrix, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let result = quote!(Result<(), Error<B::Error>>);
    let mut methods = TokenStream::new();
    if matrix.shutdown.is_some() {
        methods.extend(quote! {
            #asynch fn shutdown(&mut self) -> #result {
                Self::shutdown(self)#wait
            }

            #asynch fn wake(&mut self) -> #result {
                Self::wake(self)#wait
            }
        });
    }
    if !matrix.global_current.is_empty() {
        methods.extend(quote! {
            #asynch fn set_global_current(&mut self, current: u8) -> #result {
                Self::set_global_current(self, current)#wait
            }
        });
    }
    if matrix.scaling.is_some() {
        let size = scanned_size(matrix);
        methods.extend(quote! {
            #asynch fn fill_scaling(&mut self, scaling: u8) -> #result {
                Self::fill_scaling(self, scaling)#wait
            }

            #asynch fn set_scaling(&mut self, x: usize, y: usize, scaling: u8) -> #result {
                let frame = S::frame(&mut self.scaling).ok_or(Error::Unsupported)?;
                frame.set(#size, x, y, scaling.into())?;
                sequences::apply_scaling(self)#wait.map_err(Error::Bus)
            }
        });
    }
    if matrix.detection.is_some() {
        methods.extend(quote! {
            #asynch fn detect(
                &mut self,
                fault: frame_core::Fault,
                delay: &mut impl DelayNs
            ) -> Result<Self::FaultyDots, Error<B::Error>> {
                Self::detect(self, fault, delay)#wait
            }
        });
    }
    methods
}
