//! Drawing with embedded-graphics, which ignores pixels outside the target.

use core::convert::Infallible;

pub use embedded_graphics_core::pixelcolor::{BinaryColor, Gray8, Rgb888};
pub use embedded_graphics_core::prelude::{DrawTarget, OriginDimensions, Pixel, Size};
use embedded_graphics_core::prelude::{GrayColor, PixelColor, RgbColor};

use crate::board::Board;
use crate::buffered::Buffered;
use crate::canvas::{Canvas, Led};
use crate::picture::{Picture, channel_level};

type Drawn = Result<(), Infallible>;

/// Calls `set` with each pixel's position and colour.
fn draw<C: PixelColor, E>(
    pixels: impl IntoIterator<Item = Pixel<C>>,
    mut set: impl FnMut(usize, usize, C) -> Result<(), E>,
) -> Result<(), Infallible> {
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
) -> Result<(), Infallible> {
    draw(pixels, |x, y, color| matrix.set(x, y, channel_level::<M>(color.into().luma())))
}

impl<M: Picture, L: Led<CHANNELS>, const CHANNELS: usize> OriginDimensions
    for Canvas<'_, M, L, CHANNELS>
{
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

impl<T> OriginDimensions for Board<T>
where
    Self: Picture,
{
    fn size(&self) -> Size {
        Size::new(self.width() as u32, self.height() as u32)
    }
}

impl<T> DrawTarget for Board<T>
where
    Self: Picture,
{
    type Color = Gray8;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Gray8>>>(&mut self, pixels: I) -> Drawn {
        draw_on(self, pixels)
    }
}

impl<M: Picture, const W: usize, const H: usize> OriginDimensions for Buffered<M, W, H> {
    fn size(&self) -> Size {
        Size::new(self.width() as u32, self.height() as u32)
    }
}

impl<M, const W: usize, const H: usize> DrawTarget for Buffered<M, W, H>
where
    M: Picture + DrawTarget<Color: Into<Gray8>>,
{
    type Color = M::Color;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<M::Color>>>(&mut self, pixels: I) -> Drawn {
        draw_on(self, pixels)
    }
}
