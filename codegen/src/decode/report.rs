//! From a capture to its report, one transfer at a time.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};

use super::choice::Choice;
use super::entry::Entry;
use super::flags::{Flags, Format};
use super::router::Router;
use super::summary::Summary;
use super::{json, text};
use crate::capture::{Capture, Progress, Warn};
use crate::model::Chip;

const CANNOT_WRITE: &str = "cannot write the report";

/// Writes the report for the capture at `path`, and returns the number of violations.
pub fn write_report(
    chip: &Chip,
    path: &Path,
    flags: &Flags,
    progress: &Progress,
    warn: Warn<'_>,
    out: &mut dyn Write,
) -> Result<u64> {
    let about_the_file = || format!("error: {}", path.display());
    let capture = Capture::open(path, progress).with_context(about_the_file)?;
    let choice = Choice::new(chip, &capture, flags, warn)?;
    let mut router = Router::new(chip, &choice);
    let bus = choice.bus.kind.key();
    let mut printer = Printer { out, format: flags.format, chip, bus, transfers: 0, violations: 0 };
    let mut sink = |transfer| {
        for entry in router.take(&transfer) {
            printer.entry(&entry).context(CANNOT_WRITE)?;
        }
        Ok(())
    };
    capture
        .read(choice.protocol, &choice.selection, warn, &mut sink)
        .with_context(about_the_file)?;

    let summary = Summary::new(router, printer.transfers, printer.violations);
    printer.summary(&summary).with_context(|| format!("error: {CANNOT_WRITE}"))?;
    if summary.transfers == 0 {
        let flag = if summary.other_addresses.is_empty() { "--pins" } else { "--address" };
        warn(&format!(
            "no transfer is for {}\nhelp: check the wiring, or give `{flag}`",
            chip.name
        ));
    }
    Ok(summary.violations)
}

/// It prints nothing before the first transfer, so a capture that is refused leaves no output.
struct Printer<'a> {
    out: &'a mut dyn Write,
    format: Format,
    chip: &'a Chip,
    bus: &'a str,
    transfers: u64,
    violations: u64,
}

impl Printer<'_> {
    fn entry(&mut self, entry: &Entry) -> io::Result<()> {
        let is_first = self.transfers == 0;
        self.transfers += 1;
        self.violations += entry.violations.len() as u64;
        match self.format {
            Format::Text => text::write_entry(self.out, entry),
            Format::Json => {
                if is_first {
                    json::write_start(self.out, &self.chip.name, self.bus)?;
                }
                json::write_entry(self.out, entry, is_first)
            }
        }
    }

    fn summary(&mut self, summary: &Summary) -> io::Result<()> {
        match self.format {
            Format::Text => text::write_summary(self.out, &self.chip.name, summary)?,
            Format::Json => {
                if self.transfers == 0 {
                    json::write_start(self.out, &self.chip.name, self.bus)?;
                }
                json::write_summary(self.out, summary)?;
            }
        }
        self.out.flush()
    }
}
