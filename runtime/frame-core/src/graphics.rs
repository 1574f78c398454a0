//! Drawing with embedded-graphics, which ignores pixels outside the target.

use core::convert::Infallible;

pub use embedded_graphics_core::pixelcolor::{BinaryColor, Gray8, Rgb888};
pub use embedded_graphics_core::prelude::{DrawTarget, OriginDimensions, Pixel, Size};
use embedded_graphics_core::prelude::{GrayColor, PixelColor, RgbColor};

use crate::layout::{Board, Buffered, Canvas, Led};
use crate::picture::{Picture, channel_level};

type Drawn = Result<(), Infallible>;

/// Calls `set` with each pixel's position and colour.
fn draw<C: PixelColor, E>(
    pixels: impl IntoIterator<Item = Pixel<C>>,
    mut set: impl FnMut(usize, usize, C) -> Result<(), E>,
) -> Drawn {
    for Pixel(point, color) in pixels {
        if let (Ok(x), Ok(y)) = (point.x.try_into(), point.y.try_into()) {
            // It can only fail for a pixel outside the target.
            let _ = set(x, y, color);
        }
    }
    Ok(())
}

pub fn draw_on<M: Picture, C: PixelColor + Into<Gray8>>(
    matrix: &mut M,
    pixels: impl IntoIterator<Item = Pixel<C>>,
) -> Drawn {
    draw(pixels, |x, y, color| matrix.set(x, y, channel_level::<M>(color.into().luma())))
}

impl<M: Picture, L: Led<N>, const N: usize> OriginDimensions for Canvas<'_, M, L, N> {
    fn size(&self) -> Size {
        Size::new(self.width() as u32, self.height() as u32)
    }
}

impl<M: Picture, L: Led<1>> DrawTarget for Canvas<'_, M, L, 1> {
    type Color = Gray8;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Gray8>>>(&mut self, pixels: I) -> Drawn {
        draw(pixels, |x, y, color| self.set(x, y, [channel_level::<M>(color.luma())]))
    }
}

impl<M: Picture, L: Led<3>> DrawTarget for Canvas<'_, M, L, 3> {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb888>>>(&mut self, pixels: I) -> Drawn {
        draw(pixels, |x, y, color| {
            self.set(x, y, [color.r(), color.g(), color.b()].map(channel_level::<M>))
        })
    }
}

/// Makes a picture that is built from others a target of this colour.
macro_rules! draw_target {
    ([$($generics:tt)*] $picture:ty, $color:ty, where $($bounds:tt)*) => {
        impl<$($generics)*> OriginDimensions for $picture where $($bounds)* {
            fn size(&self) -> Size {
                Size::new(self.width() as u32, self.height() as u32)
            }
        }

        impl<$($generics)*> DrawTarget for $picture where $($bounds)* {
            type Color = $color;
            type Error = Infallible;

            fn draw_iter<I: IntoIterator<Item = Pixel<$color>>>(&mut self, pixels: I) -> Drawn {
                draw_on(self, pixels)
            }
        }
    };
}

draw_target!([T] Board<T>, Gray8, where Self: Picture);
draw_target!([M, const W: usize, const H: usize] Buffered<M, W, H>, M::Color,
    where M: Picture + DrawTarget<Color: Into<Gray8>>);
