//! The command as a process: its streams and its exit status.

use std::io::{self, BufWriter, IsTerminal};
use std::path::Path;
use std::rc::Rc;

use anyhow::{Result, bail};

use super::entry::count;
use super::flags::Flags;
use super::report::write_report;
use super::terminal::{Output, ProgressLine, is_closed_pipe};
use crate::capture::Progress;
use crate::load::load;

const BUFFER_BYTES: usize = 1 << 16;

pub fn run(description: &Path, capture: &Path, flags: &Flags) -> Result<()> {
    let chip = load(description)?;
    let line = Rc::new(ProgressLine::start());
    let progress = Progress::shown_by({
        let line = Rc::clone(&line);
        move |percent| line.show(percent)
    });
    let warn = |text: &str| {
        line.clear();
        eprintln!("warning: {text}");
    };
    // The status must cover the whole capture, even if a reader such as `head` leaves early.
    let output = Output { progress: &line, outlasts_reader: flags.fail_on_violation };
    // Someone who watches sees each transfer as it is found.
    let buffer_bytes = if io::stdout().is_terminal() { 0 } else { BUFFER_BYTES };
    let mut out = BufWriter::with_capacity(buffer_bytes, output);

    let outcome = write_report(&chip, capture, flags, &progress, &warn, &mut out);
    line.clear();
    match outcome {
        Ok(violations @ 1..) if flags.fail_on_violation => {
            bail!("error: the capture has {}", count(violations, "violation"))
        }
        Ok(_) => Ok(()),
        Err(error) if error.downcast_ref().is_some_and(is_closed_pipe) => Ok(()),
        Err(error) => Err(error),
    }
}
