//! Standard output, and a line of progress that stays out of its way.

use std::cell::Cell;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::time::{Duration, Instant};

/// A capture that is read sooner than this shows no progress.
const QUIET_TIME: Duration = Duration::from_millis(300);

/// The percentage that has been read, on standard error if that is a terminal.
pub struct ProgressLine {
    is_terminal: bool,
    began: Instant,
    shown: Cell<Option<u64>>,
}

impl ProgressLine {
    pub fn start() -> Self {
        Self {
            is_terminal: io::stderr().is_terminal(),
            began: Instant::now(),
            shown: Cell::new(None),
        }
    }

    pub fn show(&self, percent: u64) {
        if self.is_terminal
            && self.began.elapsed() >= QUIET_TIME
            && self.shown.replace(Some(percent)) != Some(percent)
        {
            eprint!("\rreading {percent:3}%");
        }
    }

    pub fn clear(&self) {
        if self.shown.take().is_some() {
            eprint!("\r{:12}\r", "");
        }
    }
}

/// Standard output.
pub struct Output<'a> {
    pub progress: &'a ProgressLine,
    /// Once the reader has left, the rest is dropped, and writing does not fail.
    pub outlasts_reader: bool,
}

impl Output<'_> {
    fn unless_outlasted<T>(&self, result: io::Result<T>, stand_in: T) -> io::Result<T> {
        match result {
            Err(error) if self.outlasts_reader && is_closed_pipe(&error) => Ok(stand_in),
            other => other,
        }
    }
}

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if io::stdout().is_terminal() {
            self.progress.clear();
        }
        self.unless_outlasted(io::stdout().write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_outlasted(io::stdout().flush(), ())
    }
}

pub fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == ErrorKind::BrokenPipe
}
