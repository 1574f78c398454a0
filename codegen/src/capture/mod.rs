//! Reads a logic analyser's capture as bus transfers. It knows nothing of any chip.
//!
//! Every reader streams, so memory does not grow with the length of a capture.

mod i2c;
mod levels;
mod logic_frames;
mod logic_raw;
mod logic_table;
mod logic_values;
mod notation;
mod pins;
mod progress;
mod quoting;
mod rows;
mod samples;
mod selection;
mod serial;
mod sigrok;
mod spikes;
mod text_file;
mod transfer;
mod value_changes;
mod vcd_commands;
mod vcd_header;
mod waveform;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Result, bail, ensure};

pub use pins::{PinNames, pins_help};
pub use progress::{Progress, Warn};
pub use selection::Selection;
pub use transfer::{
    Beginning, Byte, CapturedTransfer, Content, Ending, Message, Protocol, Sink, Timing,
};

use self::logic_raw::RawExport;
use self::logic_table::Table;
use self::sigrok::Session;
use self::text_file::TextFile;
use self::value_changes::Dump;
use self::waveform::Waveform;

/// An open capture.
pub struct Capture {
    format: Format,
    progress: Progress,
}

enum Format {
    Sigrok(Session),
    ValueChanges(Box<Dump>),
    LogicRaw(TextFile, RawExport),
    LogicTable(TextFile, Table),
    Notation(TextFile),
}

impl Capture {
    /// Opens a file, and tells its format from what is in it.
    pub fn open(path: &Path, progress: &Progress) -> Result<Self> {
        ensure!(path.metadata()?.is_file(), "this is not a regular file");
        let mut signature = Vec::new();
        File::open(path)?.take(2).read_to_end(&mut signature)?;
        let format = match &signature[..] {
            b"PK" => Format::Sigrok(Session::open(path)?),
            _ => recognise_text(TextFile::open(path)?, progress)?,
        };
        Ok(Self { format, progress: progress.clone() })
    }

    /// Whether the capture has the pins or the columns that `protocol` needs.
    pub fn has(&self, protocol: Protocol, selection: &Selection) -> bool {
        if let Format::LogicTable(_, table) = &self.format {
            return table.has(protocol);
        }
        let pins = &selection.pins;
        pins.suit(protocol)
            && self.channels().is_none_or(|channels| pins.wiring(protocol, channels).is_ok())
    }

    /// Whether the pin that ends a serial transfer is called a latch. `None` with no pins.
    pub fn names_a_latch(&self, selection: &Selection) -> Option<bool> {
        match &self.format {
            Format::LogicTable(..) => Some(false),
            _ => Some(selection.pins.names_a_latch(self.channels()?)),
        }
    }

    /// The names of the channels, in a format that holds their levels.
    pub fn channels(&self) -> Option<&[String]> {
        match &self.format {
            Format::Sigrok(session) => Some(&session.channels),
            Format::ValueChanges(dump) => Some(dump.channels()),
            Format::LogicRaw(_, export) => Some(export.channels()),
            Format::LogicTable(..) | Format::Notation(_) => None,
        }
    }

    /// Gives each transfer to `sink`, in the order of time.
    pub fn read(
        self,
        protocol: Protocol,
        selection: &Selection,
        warn: Warn<'_>,
        sink: Sink<'_>,
    ) -> Result<()> {
        if !selection.pins.is_empty() && self.channels().is_none() {
            warn("`--pins` has no effect, since the capture holds bytes and no levels");
        }
        if selection.analyzer.is_some() && !matches!(self.format, Format::LogicTable(..)) {
            warn("`--analyzer` has no effect, since the capture is not a table of Logic 2");
        }
        if selection.pins.lacks_miso && matches!(self.format, Format::Notation(_)) {
            warn("`--no-miso` has no effect on text, in which `??` is a byte that was not seen");
        }
        let progress = &self.progress;
        match self.format {
            Format::Sigrok(mut session) => {
                let wiring = selection.pins.wiring(protocol, &session.channels)?;
                session.read(&wiring, Waveform::new(protocol, &wiring, sink), progress)
            }
            Format::ValueChanges(mut dump) => {
                let wiring = selection.pins.wiring(protocol, dump.channels())?;
                dump.read(&wiring, Waveform::new(protocol, &wiring, sink))
            }
            Format::LogicRaw(file, export) => {
                let wiring = selection.pins.wiring(protocol, export.channels())?;
                export.read(&file, &wiring, Waveform::new(protocol, &wiring, sink), progress)
            }
            Format::LogicTable(file, table) => {
                table.read(&file, protocol, selection, progress, warn, sink)
            }
            Format::Notation(file) => notation::read(&file, progress, sink),
        }
    }
}

fn recognise_text(file: TextFile, progress: &Progress) -> Result<Format> {
    ensure!(!file.head.trim().is_empty(), "the file is empty");
    if value_changes::is_dump(&file.head) {
        return Ok(Format::ValueChanges(Box::new(Dump::open(&file, progress)?)));
    }
    if notation::is_notation(&file.head) {
        return Ok(Format::Notation(file));
    }
    if let Some(table) = Table::recognise(&file) {
        return Ok(Format::LogicTable(file, table));
    }
    if let Some(export) = RawExport::recognise(&file) {
        ensure!(
            !export.is_analyzer_export(),
            "this export of an analyzer does not say where a transfer ends\n\
             help: in Logic 2, use `Export Table` on the data table, or `Export Raw Data` as CSV"
        );
        return Ok(Format::LogicRaw(file, export));
    }
    bail!(
        "this is not a capture that regsmith can read\n\
         help: give a sigrok .sr file, a VCD, a CSV from Logic 2 or DSView, or text such as \
         `[FE C5] [FD 01]`"
    )
}
