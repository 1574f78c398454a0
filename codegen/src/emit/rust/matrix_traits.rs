//! The traits that `Matrix` implements.

use proc_macro2::TokenStream;
use quote::quote;

use super::dots::level_type;
use super::matrix::any_matrix;
use super::tokens::{Chain, Side, hex};
use crate::model::{Chip, Matrix};

pub fn file(chip: &Chip, matrix: &Matrix, side: Side) -> TokenStream {
    let (transport, (asynch, wait)) = (side.transport(), side.keywords());
    let ((generics, this), chain) = (any_matrix(chip, matrix), Chain::of(chip).argument);
    let (level, depth) = (level_type(matrix), matrix.levels.depth);
    let max = hex((1_u32 << depth) - 1, depth);
    let (max, color) = if depth == 1 {
        (quote!(true), quote!(BinaryColor))
    } else {
        (quote!(#max), quote!(Gray8))
    };
    let done = quote!(Result<(), Error<B::Error>>);
    let shutdown = matrix.shutdown.map(|_| {
        quote! {
            #asynch fn shutdown(&mut self) -> #done { Self::shutdown(self)#wait }
            #asynch fn wake(&mut self) -> #done { Self::wake(self)#wait }
        }
    });
    let current = matrix.global_current.first().map(|_| quote! {
        #asynch fn set_global_current(&mut self, current: u8) -> #done { Self::set_global_current(self, current)#wait }
    });
    let scaling = matrix.scaling.as_ref().map(|_| quote! {
        #asynch fn fill_scaling(&mut self, scaling: u8) -> #done { Self::fill_scaling(self, scaling)#wait }
        #asynch fn set_scaling(&mut self, x: usize, y: usize, scaling: u8) -> #done { self.engine.set_scaling(x, y, scaling)#wait }
    });
    let detection = matrix.detection.as_ref().map(|_| quote! {
        #asynch fn detect(&mut self, fault: super::super::Fault, delay: &mut impl DelayNs) -> Result<Self::FaultyDots, Error<B::Error>> {
            Self::detect(self, fault, delay)#wait
        }
    });
    quote! {
        #[cfg(feature = "embedded-graphics")]
        use super::super::frame_core::graphics;
        use #transport::Interface;
        use #transport::hal::delay::DelayNs;
        use super::{LedMatrix, Matrix};
        use super::super::{Error, OutOfRange, Picture, Progress};

        impl #generics Picture for #this {
            type Level = #level;
            const MAX_LEVEL: #level = #max;
            fn width(&self) -> usize { Self::width(self) }
            fn height(&self) -> usize { Self::height(self) }
            fn set(&mut self, x: usize, y: usize, level: #level) -> Result<(), OutOfRange> { Self::set(self, x, y, level) }
            fn get(&self, x: usize, y: usize) -> Result<#level, OutOfRange> { Self::get(self, x, y) }
            fn fill(&mut self, level: #level) -> Result<(), OutOfRange> { Self::fill(self, level) }
            fn clear(&mut self) { Self::clear(self); }
            fn load(&mut self, levels: &[#level]) -> Result<(), OutOfRange> { Self::load(self, levels) }
        }

        impl #generics LedMatrix for #this {
            type BusError = B::Error;
            type FaultyDots = super::super::FaultyDots<super::super::Chip #chain>;
            #asynch fn init(&mut self, delay: &mut impl DelayNs) -> #done { Self::init(self, delay)#wait }
            #asynch fn restore(&mut self, delay: &mut impl DelayNs) -> #done { Self::restore(self, delay)#wait }
            #asynch fn flush(&mut self) -> #done { Self::flush(self)#wait }
            #asynch fn flush_step(&mut self, max_bytes: usize) -> Result<Progress, Error<B::Error>> { Self::flush_step(self, max_bytes)#wait }
            #shutdown
            #current
            #scaling
            #detection
        }

        #[cfg(feature = "embedded-graphics")]
        impl #generics graphics::OriginDimensions for #this {
            fn size(&self) -> graphics::Size {
                graphics::Size::new(self.width() as u32, self.height() as u32)
            }
        }

        /// Draws in RAM. Call `DrawTarget::clear` by its full name, because `Matrix` has its own `clear`.
        #[cfg(feature = "embedded-graphics")]
        impl #generics graphics::DrawTarget for #this {
            type Color = graphics::#color;
            type Error = core::convert::Infallible;

            fn draw_iter<I: IntoIterator<Item = graphics::Pixel<Self::Color>>>(&mut self, pixels: I) -> Result<(), Self::Error> {
                graphics::draw_on(self, pixels)
            }
        }
    }
}
