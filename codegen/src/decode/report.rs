//! From a capture to its report, one transfer at a time.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};

use super::choice::Choice;
use super::entry::Entry;
use super::flags::{Flags, Format};
use super::router::Router;
use super::silence::Silence;
use super::summary::{Counts, Summary};
use super::{json, text};
use crate::capture::{Capture, CapturedTransfer, Content, Progress, Timing, Warn};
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
    let counts = Counts::default();
    let mut printer = Printer { out, format: flags.format, chip, bus, counts };
    let mut silence = Silence::default();
    let mut is_in_gap = false;
    let mut sink = |transfer: CapturedTransfer| {
        let was_in_gap = std::mem::replace(&mut is_in_gap, transfer.content == Content::Gap);
        if is_in_gap && !was_in_gap {
            printer.gap(transfer.timing).context(CANNOT_WRITE)?;
        }
        let entries = router.take(&transfer);
        silence.note(&transfer.content, &entries);
        for entry in entries {
            printer.entry(&entry).context(CANNOT_WRITE)?;
        }
        Ok(())
    };
    capture
        .read(choice.protocol, &choice.selection, warn, &mut sink)
        .with_context(about_the_file)?;

    let summary = Summary::new(router, printer.counts);
    printer.summary(&summary).with_context(|| format!("error: {CANNOT_WRITE}"))?;
    silence.warn(warn);
    if summary.counts.transfers == 0 {
        let flag = if summary.other_addresses.is_empty() { "--pins" } else { "--address" };
        warn(&format!(
            "no transfer is for {}\nhelp: check the wiring, or give `{flag}`",
            chip.name
        ));
    }
    Ok(summary.counts.violations)
}

/// It prints nothing before the first transfer or gap, so a capture that is refused leaves no output.
struct Printer<'a> {
    out: &'a mut dyn Write,
    format: Format,
    chip: &'a Chip,
    bus: &'a str,
    counts: Counts,
}

impl Printer<'_> {
    fn entry(&mut self, entry: &Entry) -> io::Result<()> {
        let is_first = self.counts.transfers == 0;
        self.counts.transfers += 1;
        self.counts.violations += entry.violations.len() as u64;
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

    fn gap(&mut self, timing: Timing) -> io::Result<()> {
        self.counts.gaps += 1;
        match (self.format, timing) {
            (Format::Text, Timing::Between { start_ns, .. }) => {
                text::write_gap(self.out, Some(start_ns))
            }
            (Format::Text, _) => text::write_gap(self.out, None),
            (Format::Json, _) => Ok(()),
        }
    }

    fn summary(&mut self, summary: &Summary) -> io::Result<()> {
        match self.format {
            Format::Text => text::write_summary(self.out, &self.chip.name, summary)?,
            Format::Json => {
                if self.counts.transfers == 0 {
                    json::write_start(self.out, &self.chip.name, self.bus)?;
                }
                json::write_summary(self.out, summary)?;
            }
        }
        self.out.flush()
    }
}
