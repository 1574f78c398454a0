//! A matrix seen through a table of LEDs.

use regsmith_transport::OutOfRange;

use crate::picture::{Picture, check_level};

/// The `x` and `y` of the dot that a single-colour LED is wired to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dot(pub u16, pub u16);

/// The dots that the red, green and blue of an RGB LED are wired to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rgb(pub Dot, pub Dot, pub Dot);

/// An entry of a layout with `CHANNELS` colours.
pub trait Led<const CHANNELS: usize>: Copy {
    /// The dot of each colour, or `None` for a gap.
    fn dots(self) -> Option<[Dot; CHANNELS]>;
}

impl Led<1> for Dot {
    fn dots(self) -> Option<[Dot; 1]> {
        Some([self])
    }
}

impl Led<3> for Rgb {
    fn dots(self) -> Option<[Dot; 3]> {
        Some([self.0, self.1, self.2])
    }
}

impl<L: Led<CHANNELS>, const CHANNELS: usize> Led<CHANNELS> for Option<L> {
    fn dots(self) -> Option<[Dot; CHANNELS]> {
        self?.dots()
    }
}

/// A matrix seen through a layout. It costs no RAM for pixels: drawing goes straight to the matrix.
///
/// With the feature `embedded-graphics` it is a `DrawTarget` of `Gray8` or `Rgb888`. With
/// `smart-leds`, an RGB canvas is a strip of the layout's LEDs, row after row without the gaps,
/// whose `write` flushes.
pub struct Canvas<'a, M, L, const CHANNELS: usize> {
    pub(crate) matrix: &'a mut M,
    pub(crate) leds: &'a [L],
    width: usize,
    height: usize,
}

impl<'a, M: Picture, L: Led<CHANNELS>, const CHANNELS: usize> Canvas<'a, M, L, CHANNELS> {
    /// Fails if the layout names a dot outside the matrix.
    pub fn new<const WIDTH: usize, const HEIGHT: usize>(
        matrix: &'a mut M,
        layout: &'a [[L; WIDTH]; HEIGHT],
    ) -> Result<Self, OutOfRange> {
        let leds = layout.as_flattened();
        let canvas = Self { matrix, leds, width: WIDTH, height: HEIGHT };
        for dots in leds.iter().filter_map(|led| led.dots()) {
            canvas.check_dots(dots)?;
        }
        Ok(canvas)
    }

    /// Pixels in a row of the layout.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Rows of the layout.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The matrix, to flush it.
    pub fn matrix(&mut self) -> &mut M {
        self.matrix
    }

    /// Sets the level of each colour of a pixel. Setting a gap does nothing.
    ///
    /// On an error nothing changes. That includes a pixel whose dots are no longer all scanned.
    pub fn set(
        &mut self,
        x: usize,
        y: usize,
        levels: [M::Level; CHANNELS],
    ) -> Result<(), OutOfRange> {
        if x >= self.width || y >= self.height {
            return Err(OutOfRange::Index);
        }
        let led = self.leds.get(y * self.width + x).ok_or(OutOfRange::Index)?;
        match led.dots() {
            Some(dots) => self.set_dots(dots, levels),
            None => Ok(()),
        }
    }

    /// A setting may have made the matrix smaller since the layout was checked.
    pub(crate) fn check_dots(&self, dots: [Dot; CHANNELS]) -> Result<(), OutOfRange> {
        for Dot(x, y) in dots {
            self.matrix.get(x.into(), y.into())?;
        }
        Ok(())
    }

    /// Sets all of the dots, or none.
    pub(crate) fn set_dots(
        &mut self,
        dots: [Dot; CHANNELS],
        levels: [M::Level; CHANNELS],
    ) -> Result<(), OutOfRange> {
        levels.into_iter().try_for_each(check_level::<M>)?;
        self.check_dots(dots)?;
        for (Dot(x, y), level) in dots.into_iter().zip(levels) {
            self.matrix.set(x.into(), y.into(), level)?;
        }
        Ok(())
    }
}
