//! The simulator's picture as text.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use regsmith_sim::Shown;

use crate::screen::{FRAME_MS, FRAMES};

/// From dark to bright.
const RAMP: &[u8] = b".:-=+*#@";
/// Frames that plain text shows.
const STILLS: usize = 3;

const WRAP_OFF: &str = "\x1B[?7l";
const WRAP_ON: &str = "\x1B[?7h";
const DEFAULT_COLOUR: &str = "\x1B[0m";

/// How the animation is shown.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Every frame in the same place, in colour and in real time.
    Terminal,
    /// A few frames below each other, with no escape codes and no waiting.
    Plain,
}

impl Style {
    /// What suits standard output.
    pub fn of_stdout() -> Self {
        let variable = |name| std::env::var_os(name).unwrap_or_default();
        let is_able = variable("TERM") != "dumb" && variable("NO_COLOR").is_empty();
        if io::stdout().is_terminal() && is_able { Self::Terminal } else { Self::Plain }
    }

    pub fn draw(
        self,
        out: &mut dyn Write,
        frame: usize,
        shown: &Shown,
        max_level: u16,
    ) -> io::Result<()> {
        if self == Self::Plain {
            if frame % (FRAMES / STILLS) == 0 {
                write!(out, "\nFrame {frame}\n{}", self.text(shown, max_level))?;
            }
            return Ok(());
        }
        if frame == 0 {
            writeln!(out)?;
        } else {
            let cursor_up = format!("\x1B[{}A", shown.height());
            write!(out, "{cursor_up}")?;
        }
        // With wrapping on, a long chain would spoil the count of lines to go up by.
        write!(out, "{WRAP_OFF}{}{WRAP_ON}", self.text(shown, max_level))?;
        out.flush()?;
        std::thread::sleep(Duration::from_millis(FRAME_MS.into()));
        Ok(())
    }

    fn text(self, shown: &Shown, max_level: u16) -> String {
        let mut text = String::new();
        for y in 0..shown.height() {
            for x in 0..shown.width() {
                // The square root undoes most of the gamma.
                let brightness = (f32::from(shown.level(x, y)) / f32::from(max_level)).sqrt();
                text += &match self {
                    Self::Plain => plain_dot(brightness),
                    Self::Terminal => coloured_dot(brightness),
                };
            }
            if self == Self::Terminal {
                text += DEFAULT_COLOUR;
            }
            text += "\n";
        }
        text
    }
}

fn plain_dot(brightness: f32) -> String {
    let step = (brightness * (RAMP.len() - 1) as f32).ceil() as usize;
    format!(" {}", char::from(RAMP[step]))
}

/// An amber LED, from the 256 colours that every terminal has.
fn coloured_dot(brightness: f32) -> String {
    match (brightness * 5.0).ceil() as u8 {
        0 => "\x1B[38;5;240m ·".to_owned(),
        red => format!("\x1B[38;5;{}m ●", 16 + 36 * red + 6 * (red * 2 / 3)),
    }
}
