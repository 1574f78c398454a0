//! The data table of Saleae's Logic 2: a row for each frame that its I2C and SPI analyzers found.

use anyhow::{Context, Result, bail, ensure};

use super::logic_frames::{Collector, Columns};
use super::logic_values::{Radix, is_bare_hex};
use super::progress::{Progress, Warn};
use super::quoting::quoted;
use super::rows::{Headings, Rows};
use super::selection::Selection;
use super::text_file::TextFile;
use super::transfer::{Protocol, Sink};

const I2C_FRAMES: &[&str] = &["start", "address", "stop"];
const SPI_FRAMES: &[&str] = &["enable", "result", "disable"];
/// An error message lists no more analyzers than this.
const MOST_LISTED: usize = 16;

/// A table whose headings have been read.
pub struct Table {
    headings: Headings,
}

impl Table {
    pub fn recognise(file: &TextFile) -> Option<Self> {
        Some(Self { headings: Headings::with_column(file, "start_time")? })
    }

    /// Whether it has the columns of an analyzer for `protocol`.
    pub fn has(&self, protocol: Protocol) -> bool {
        let column = if protocol == Protocol::I2c { "address" } else { "mosi" };
        self.headings.column(column).is_some()
    }

    /// Reads the rows of the selected analyzer, or else of the only one for `protocol`.
    pub fn read(
        &self,
        file: &TextFile,
        protocol: Protocol,
        selection: &Selection,
        progress: &Progress,
        warn: Warn<'_>,
        sink: Sink<'_>,
    ) -> Result<()> {
        let mut columns = self.columns()?;
        if selection.pins.lacks_miso {
            columns.miso = None;
        }
        let (label, frames) = match protocol {
            Protocol::I2c => ("I2C", I2C_FRAMES),
            Protocol::Spi(_) | Protocol::Vsb(_) => ("SPI", SPI_FRAMES),
        };
        ensure!(self.has(protocol), "the table has no columns of an {label} analyzer");
        let names = analyzers(self.headings.rows(file, progress)?, &columns, frames)?;
        let analyzer = choose(&names, selection.analyzer.as_deref(), label)?;
        let radix = self.radix(file, &columns, analyzer)?;
        if radix == Radix::Ascii {
            warn(
                "the table's values are ASCII, in which a dot stands for many bytes, so each dot \
                 is unknown\nhelp: export the table with hexadecimal values",
            );
        }

        let name_column = columns.name;
        let mut collector = Collector::new(columns, radix, sink);
        let mut rows = self.headings.rows(file, progress)?;
        while rows.advance()? {
            if rows.word(name_column)? == analyzer {
                collector.take_row(&mut rows, protocol)?;
            }
        }
        collector.finish()
    }

    fn columns(&self) -> Result<Columns> {
        let optional = |name| self.headings.column(name);
        let required =
            |name| optional(name).with_context(|| format!("the table has no column `{name}`"));
        Ok(Columns {
            name: required("name")?,
            frame: required("type")?,
            start_time: required("start_time")?,
            duration: required("duration")?,
            ack: optional("ack"),
            address: optional("address"),
            read: optional("read"),
            data: optional("data"),
            mosi: optional("mosi"),
            miso: optional("miso"),
        })
    }

    fn radix(&self, file: &TextFile, columns: &Columns, analyzer: &str) -> Result<Radix> {
        let value_columns = [columns.address, columns.data, columns.mosi, columns.miso];
        let mut rows = self.headings.first_rows(file)?;
        let mut cells = Vec::new();
        // A row that is bad, or that the head cuts, is left to the pass over the whole file.
        while rows.advance().unwrap_or(false) {
            if rows.word(columns.name).is_ok_and(|name| name == analyzer) {
                let values = value_columns.into_iter().flatten();
                cells.extend(values.flat_map(|it| columns.value(&rows, it)).map(String::from));
            }
        }
        ensure!(
            !is_bare_hex(&cells),
            "the table's values seem to be hexadecimal without `0x`, which could also be read as \
             decimal or ASCII\nhelp: put `0x` before each, as Logic 2 does"
        );
        if let Some(radix) = cells.iter().find_map(|cell| Radix::shown_by(cell)) {
            return Ok(radix);
        }
        // All values are single digits, or have a prefix. Logic 2 puts quotes around text only.
        let has_quoted_digit = (0..=9).any(|digit| file.head.contains(&format!("\"{digit}\"")));
        Ok(if has_quoted_digit { Radix::Ascii } else { Radix::Decimal })
    }
}

/// The names of the analyzers that have any of `frames`.
fn analyzers(mut rows: Rows<'_>, columns: &Columns, frames: &[&str]) -> Result<Vec<String>> {
    let mut names: Vec<String> = Vec::new();
    while names.len() < MOST_LISTED && rows.advance()? {
        let name = rows.word(columns.name)?;
        let is_new = !names.iter().any(|known| *known == name);
        if is_new && frames.contains(&&*rows.word(columns.frame)?) {
            names.push(name.into_owned());
        }
    }
    Ok(names)
}

fn choose<'a>(names: &'a [String], wanted: Option<&str>, label: &str) -> Result<&'a str> {
    let problem = match (names, wanted) {
        ([], _) => bail!("the table has no rows of an {label} analyzer"),
        ([only], None) => return Ok(only),
        (_, None) => format!("the table has several {label} analyzers"),
        (_, Some(wanted)) => match names.iter().find(|name| *name == wanted) {
            Some(name) => return Ok(name),
            None => format!("the table has no {label} analyzer {}", quoted(wanted)),
        },
    };
    let listed: Vec<String> = names.iter().map(|name| quoted(name)).collect();
    bail!("{problem}\nhelp: give `--analyzer` one of {}", listed.join(", "))
}
