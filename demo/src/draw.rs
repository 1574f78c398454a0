//! The simulator's picture as text.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use regsmith_sim::Shown;

use crate::screen::{FRAME_MS, FRAMES};

/// From dark to bright.
const RAMP: &[u8] = b".:-=+*#@";
/// Frames that plain text shows.
const STILLS: usize = 3;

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

    pub(crate) fn draw(
        self,
        out: &mut dyn Write,
        frame: usize,
        shown: &Shown,
        max_level: u16,
    ) -> io::Result<()> {
        // The square root undoes most of the gamma.
        let look = |x, y| (f32::from(shown.level(x, y)) / f32::from(max_level)).sqrt();
        let lines = |dot: fn(f32) -> String, end: &str| -> String {
            let line = |y| (0..shown.width()).map(|x| dot(look(x, y))).collect::<String>() + end;
            (0..shown.height()).map(line).collect()
        };
        match self {
            Self::Plain if frame.is_multiple_of(FRAMES / STILLS) => {
                write!(out, "\nFrame {frame}\n{}", lines(plain_dot, "\n"))
            }
            Self::Plain => Ok(()),
            Self::Terminal => {
                let start =
                    if frame == 0 { "\n".into() } else { format!("\x1B[{}A", shown.height()) };
                // With wrapping on, a long chain would spoil the count of lines to go up by.
                write!(out, "{start}\x1B[?7l{}\x1B[?7h", lines(coloured_dot, "\x1B[0m\n"))?;
                out.flush()?;
                std::thread::sleep(Duration::from_millis(FRAME_MS.into()));
                Ok(())
            }
        }
    }
}

fn plain_dot(brightness: f32) -> String {
    format!(" {}", char::from(RAMP[(brightness * (RAMP.len() - 1) as f32).ceil() as usize]))
}

/// An amber LED, from the 256 colours that every terminal has.
fn coloured_dot(brightness: f32) -> String {
    match (brightness * 5.0).ceil() as u8 {
        0 => "\x1B[38;5;240m ·".to_owned(),
        red => format!("\x1B[38;5;{}m ●", 16 + 36 * red + 6 * (red * 2 / 3)),
    }
}
