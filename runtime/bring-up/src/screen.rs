//! Any chip's `Matrix`, and what is drawn on it.

use embedded_hal::delay::DelayNs;
use regsmith_frame_core::Level;
use regsmith_frame_core::blocking::LedMatrix;

use crate::failure::Outcome;

/// Frames in the animation.
pub const FRAMES: usize = 72;
/// How long each is shown.
pub const FRAME_MS: u32 = 40;

/// A matrix whose device is a `D`, with its other types hidden.
pub trait Screen<D> {
    /// Takes the chip to blank and ready.
    fn init(&mut self, delay: &mut dyn DelayNs) -> Outcome;
    /// Dots along `x`.
    fn width(&self) -> usize;
    /// Dots along `y`.
    fn height(&self) -> usize;
    /// The brightest level.
    fn max_level(&self) -> u16;
    /// Gives each dot a brightness out of 255, and flushes.
    fn show(&mut self, brightness: &dyn Fn(usize, usize) -> u8) -> Outcome;
    /// The registers.
    fn device(&mut self) -> &mut D;
}

struct Adapter<M, D> {
    matrix: M,
    device: fn(&mut M) -> &mut D,
}

/// `device` is `Matrix::device`.
pub fn screen<M: LedMatrix + 'static, D: 'static>(
    matrix: M,
    device: fn(&mut M) -> &mut D,
) -> Box<dyn Screen<D>> {
    Box::new(Adapter { matrix, device })
}

impl<M: LedMatrix, D> Screen<D> for Adapter<M, D> {
    fn init(&mut self, mut delay: &mut dyn DelayNs) -> Outcome {
        Ok(self.matrix.init(&mut delay)?)
    }

    fn width(&self) -> usize {
        self.matrix.width()
    }

    fn height(&self) -> usize {
        self.matrix.height()
    }

    fn max_level(&self) -> u16 {
        M::MAX_LEVEL.to_bits()
    }

    fn show(&mut self, brightness: &dyn Fn(usize, usize) -> u8) -> Outcome {
        for y in 0..self.height() {
            for x in 0..self.width() {
                self.matrix.set(x, y, M::gamma(brightness(x, y)))?;
            }
        }
        Ok(self.matrix.flush()?)
    }

    fn device(&mut self) -> &mut D {
        (self.device)(&mut self.matrix)
    }
}

/// One frame of a sine wave that travels along `x` and glows above and below.
pub fn wave(width: usize, height: usize, frame: usize) -> impl Fn(usize, usize) -> u8 {
    let wavelength = width.clamp(8, 24) as f32;
    move |x, y| {
        let phase = (x as f32 / wavelength - frame as f32 / 30.0) * std::f32::consts::TAU;
        let crest = (1.0 - phase.sin()) / 2.0 * (height.max(3) - 1) as f32;
        let distance = (y as f32 - crest).abs() / (1.0 + height as f32 / 6.0);
        // A negative number becomes 0.
        (255.0 * (1.0 - distance * distance)) as u8
    }
}
