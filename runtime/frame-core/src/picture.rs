//! Drawing, the same on every chip.

use regsmith_transport::OutOfRange;

use crate::gamma;

/// The brightness of one dot: `bool`, `u8` or `u16`. The default is dark.
pub trait Level: Copy + Default + PartialEq + core::fmt::Debug {
    /// The level as a number.
    fn to_bits(self) -> u16;
    /// The level for a number that is not above the chip's maximum.
    fn from_bits(bits: u16) -> Self;
}

impl Level for bool {
    fn to_bits(self) -> u16 {
        self.into()
    }

    fn from_bits(bits: u16) -> Self {
        bits != 0
    }
}

impl Level for u8 {
    fn to_bits(self) -> u16 {
        self.into()
    }

    fn from_bits(bits: u16) -> Self {
        bits as Self
    }
}

impl Level for u16 {
    fn to_bits(self) -> u16 {
        self
    }

    fn from_bits(bits: u16) -> Self {
        bits
    }
}

/// The picture that a matrix keeps in RAM. Nothing here touches the bus.
pub trait Picture {
    /// The brightness of one dot, always at the chip's full depth.
    type Level: Level;
    /// The brightest level.
    const MAX_LEVEL: Self::Level;

    /// Dots along `x` with the present settings, across all chips of a chain.
    fn width(&self) -> usize;
    /// Dots along `y` with the present settings.
    fn height(&self) -> usize;
    /// Sets one dot.
    fn set(&mut self, x: usize, y: usize, level: Self::Level) -> Result<(), OutOfRange>;
    /// The level that a dot was last set to.
    fn get(&self, x: usize, y: usize) -> Result<Self::Level, OutOfRange>;
    /// Sets every dot.
    fn fill(&mut self, level: Self::Level) -> Result<(), OutOfRange>;
    /// Makes every dot dark.
    fn clear(&mut self);
    /// Sets every dot from `levels`, line after line. On an error, none changes.
    fn load(&mut self, levels: &[Self::Level]) -> Result<(), OutOfRange> {
        let width = self.width();
        if levels.len() != width * self.height() {
            return Err(OutOfRange::Length);
        }
        levels.iter().try_for_each(|&level| check_level::<Self>(level))?;
        for (y, line) in levels.chunks(width.max(1)).enumerate() {
            for (x, &level) in line.iter().enumerate() {
                // A board of unequal matrices lacks some dots.
                let _ = self.set(x, y, level);
            }
        }
        Ok(())
    }

    /// The level for a duty cycle from 0 to 65535, whatever the chip's depth.
    fn level(duty: u16) -> Self::Level {
        let steps = u32::from(Self::MAX_LEVEL.to_bits()) + 1;
        Level::from_bits(((u32::from(duty) * steps) >> 16) as u16)
    }

    /// The level that looks like `brightness` out of 255, whatever the chip's depth.
    fn gamma(brightness: u8) -> Self::Level {
        Self::level(gamma::to_16_bits(brightness))
    }
}

pub fn check_level<M: Picture + ?Sized>(level: M::Level) -> Result<(), OutOfRange> {
    if level.to_bits() <= M::MAX_LEVEL.to_bits() { Ok(()) } else { Err(OutOfRange::Level) }
}

/// The level for one 8-bit channel of a colour.
#[cfg(any(feature = "embedded-graphics", feature = "smart-leds"))]
pub fn channel_level<M: Picture>(channel: u8) -> M::Level {
    M::level(u16::from(channel) * 0x101)
}

/// How far a flush in steps has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "the picture is not complete until a step returns `Done`"]
pub enum Progress {
    /// There is more to send.
    Pending,
    /// The chip has the whole picture.
    Done,
}
