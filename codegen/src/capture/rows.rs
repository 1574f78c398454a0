//! Rows of a CSV file, as Logic 2 writes it or a spreadsheet saves it again.

use std::borrow::Cow;
use std::io::Read;

use anyhow::{Context, Result, anyhow, bail};
use chrono::DateTime;
use csv::{ByteRecord, Reader, ReaderBuilder};

use super::progress::Progress;
use super::quoting::quoted;
use super::text_file::{ItemLength, TextFile};

const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];
/// A title or a spreadsheet's `sep=;` line may come before the headings.
const MOST_ROWS_BEFORE_HEADINGS: usize = 8;

/// The row that names the columns.
#[derive(Clone)]
pub struct Headings {
    pub names: Vec<String>,
    separator: u8,
    rows_before: usize,
}

/// The rows after the headings, one at a time.
pub struct Rows<'a> {
    reader: Reader<Box<dyn Read + 'a>>,
    item: ItemLength,
    row: ByteRecord,
    /// The number of headings.
    width: usize,
    /// Times of day count from the first of them.
    first_instant_ns: Option<i64>,
}

fn reader<'a>(text: impl Read + 'a, separator: u8) -> Reader<Box<dyn Read + 'a>> {
    let text: Box<dyn Read> = Box::new(text);
    ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text)
}

impl Headings {
    /// The first row that has a column called `name`, in any case.
    pub fn with_column(file: &TextFile, name: &str) -> Option<Self> {
        for separator in SEPARATORS {
            let rows = reader(file.head.as_bytes(), separator).into_records();
            for (rows_before, row) in rows.take(MOST_ROWS_BEFORE_HEADINGS).flatten().enumerate() {
                let names = row.iter().map(|name| unpadded(name).into_owned()).collect();
                let headings = Self { names, separator, rows_before };
                if headings.column(name).is_some() {
                    return Some(headings);
                }
            }
        }
        None
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|heading| heading.eq_ignore_ascii_case(name))
    }

    /// Every row of the file.
    pub fn rows(&self, file: &TextFile, progress: &Progress) -> Result<Rows<'static>> {
        let (stream, item) = file.stream(progress)?;
        self.rows_of(stream, item)
    }

    /// The rows at the start of the file.
    pub fn first_rows<'a>(&self, file: &'a TextFile) -> Result<Rows<'a>> {
        self.rows_of(file.head.as_bytes(), ItemLength::default())
    }

    fn rows_of<'a>(&self, text: impl Read + 'a, item: ItemLength) -> Result<Rows<'a>> {
        let mut reader = reader(text, self.separator);
        let mut row = ByteRecord::new();
        for _ in 0..=self.rows_before {
            reader.read_byte_record(&mut row)?;
        }
        Ok(Rows { reader, item, row, width: self.names.len(), first_instant_ns: None })
    }
}

impl Rows<'_> {
    /// Moves to the next row that is not blank. Returns whether there is one.
    pub fn advance(&mut self) -> Result<bool> {
        loop {
            self.item.restart();
            if !self.reader.read_byte_record(&mut self.row)? {
                return Ok(false);
            }
            if !self.row.as_slice().trim_ascii().is_empty() {
                self.check_width()?;
                return Ok(true);
            }
        }
    }

    /// A cell too many would put the others under the wrong headings.
    fn check_width(&self) -> Result<()> {
        if self.row.iter().skip(self.width).all(|cell| cell.trim_ascii().is_empty()) {
            return Ok(());
        }
        Err(self.error(format!(
            "the row has {} cells, but there are {} headings\n\
             help: a decimal comma, or any comma outside quotes, splits a cell; \
             export with a decimal point",
            self.row.len(),
            self.width
        )))
    }

    /// An error about the present row.
    pub fn error(&self, problem: impl std::fmt::Display) -> anyhow::Error {
        anyhow!("line {}: {problem}", self.row.position().map_or(0, |position| position.line()))
    }

    pub fn cell(&self, column: usize) -> Result<Cow<'_, str>> {
        match self.row.get(column) {
            Some(bytes) => Ok(String::from_utf8_lossy(bytes)),
            None => Err(self.error("the row is cut short")),
        }
    }

    /// A cell without the spaces round it.
    pub fn word(&self, column: usize) -> Result<Cow<'_, str>> {
        Ok(match self.cell(column)? {
            Cow::Borrowed(cell) => unpadded(cell),
            Cow::Owned(cell) => unpadded(&cell).into_owned().into(),
        })
    }

    /// A cell with seconds, or with a date and time in ISO 8601, as nanoseconds.
    pub fn time_ns(&mut self, column: usize) -> Result<i64> {
        let text = self.word(column)?;
        match parse_time(&text) {
            Ok(Time::Seconds(seconds)) => Ok((seconds * 1e9).round() as i64),
            Ok(Time::Instant(instant_ns)) => {
                Ok(instant_ns.saturating_sub(*self.first_instant_ns.get_or_insert(instant_ns)))
            }
            Err(problem) => Err(self.error(problem)),
        }
    }
}

/// The CSV reader leaves the quotes of a cell that starts with a space.
fn unpadded(cell: &str) -> Cow<'_, str> {
    let word = cell.trim();
    match word.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inside) if cell.starts_with(char::is_whitespace) => {
            inside.replace("\"\"", "\"").into()
        }
        _ => word.into(),
    }
}

enum Time {
    Seconds(f64),
    /// Nanoseconds since 1970.
    Instant(i64),
}

fn parse_time(text: &str) -> Result<Time> {
    // A spreadsheet that separates with semicolons also writes decimal commas.
    let seconds = text.parse::<f64>().or_else(|_| text.replace(',', ".").parse());
    if let Ok(seconds) = seconds
        && seconds.is_finite()
    {
        return Ok(Time::Seconds(seconds));
    }
    let Ok(instant) = DateTime::parse_from_rfc3339(text) else {
        bail!("{} is neither seconds nor a time in ISO 8601", quoted(text));
    };
    Ok(Time::Instant(instant.timestamp_nanos_opt().context("the date is out of range")?))
}
