//! What the LEDs show.

use std::fmt::{self, Debug, Display, Formatter};

/// The level of every dot that the chip's settings scan. A chain is one wide picture.
///
/// A dot is 0 while the chip is shut down, its global current or the dot's scaling is 0, the dot is
/// not enabled, a `dark_when` holds, the dot waits for its level after a wake, or the LED is open or shorted. It prints as one line
/// of hex numbers for each `y`.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Shown {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) levels: Vec<u16>,
}

impl Shown {
    /// Dots along `x`.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Dots along `y`.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The level of a dot, at the chip's full depth. Outside the picture it is 0.
    pub fn level(&self, x: usize, y: usize) -> u16 {
        if x < self.width && y < self.height { self.levels[y * self.width + x] } else { 0 }
    }

    /// `(x, y, level)` of each dot that is not dark, line after line.
    pub fn lit(&self) -> Vec<(usize, usize, u16)> {
        let lit = self.levels.iter().enumerate().filter(|&(_, &level)| level != 0);
        lit.map(|(index, &level)| (index % self.width, index / self.width, level)).collect()
    }

    /// Whether no dot is lit.
    pub fn is_dark(&self) -> bool {
        self.levels.iter().all(|&level| level == 0)
    }

    pub(crate) fn side_by_side(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let height = parts.iter().map(|part| part.height).max().unwrap_or(0);
        let mut levels = Vec::new();
        for y in 0..height {
            for part in &parts {
                levels.extend((0..part.width).map(|x| part.level(x, y)));
            }
        }
        Self { width: parts.iter().map(|part| part.width).sum(), height, levels }
    }
}

impl Display for Shown {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let digits = format!("{:X}", self.levels.iter().max().unwrap_or(&0)).len();
        for line in self.levels.chunks(self.width.max(1)) {
            let dot = |&level: &u16| match level {
                0 => ".".repeat(digits),
                _ => format!("{level:0digits$X}"),
            };
            writeln!(f, "{}", line.iter().map(dot).collect::<Vec<_>>().join(" "))?;
        }
        Ok(())
    }
}

impl Debug for Shown {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} by {}\n{self}", self.width, self.height)
    }
}
