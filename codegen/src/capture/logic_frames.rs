//! From the rows of one analyzer in Logic 2's table to transfers.

use std::borrow::Cow;

use anyhow::{Result, ensure};

use super::logic_values::Radix;
use super::quoting::quoted;
use super::rows::Rows;
use super::transfer::{
    Beginning, Byte, CapturedTransfer, Content, Ending, Message, Protocol, Sink, Timing,
    check_length,
};

const USE_HEX: &str = "help: export the table with hexadecimal values";

/// The columns by their headings. Only those of the analyzers in use exist.
pub struct Columns {
    pub name: usize,
    pub frame: usize,
    pub start_time: usize,
    pub duration: usize,
    pub ack: Option<usize>,
    pub address: Option<usize>,
    pub read: Option<usize>,
    pub data: Option<usize>,
    pub mosi: Option<usize>,
    pub miso: Option<usize>,
}

impl Columns {
    /// A cell with bytes. In ASCII a space is one of them, unless the row's other cells have
    /// spaces round them too.
    pub fn value<'r>(&self, rows: &'r Rows<'_>, column: usize) -> Result<Cow<'r, str>> {
        let is_padded = |column| rows.cell(column).is_ok_and(|cell| cell.trim() != cell);
        if [self.frame, self.start_time, self.duration].into_iter().any(is_padded) {
            rows.word(column)
        } else {
            rows.cell(column)
        }
    }
}

/// Collects the rows of one analyzer into transfers.
pub struct Collector<'a> {
    columns: Columns,
    radix: Radix,
    open: Option<CapturedTransfer>,
    /// Bytes in the open transfer.
    length: usize,
    has_seen_a_start: bool,
    has_seen_an_end: bool,
    sink: Sink<'a>,
}

impl<'a> Collector<'a> {
    pub fn new(columns: Columns, radix: Radix, sink: Sink<'a>) -> Self {
        Self {
            columns,
            radix,
            open: None,
            length: 0,
            has_seen_a_start: false,
            has_seen_an_end: false,
            sink,
        }
    }

    pub fn take_row(&mut self, rows: &mut Rows<'_>, protocol: Protocol) -> Result<()> {
        let start_ns = rows.time_ns(self.columns.start_time)?;
        let end_ns = start_ns.saturating_add(rows.time_ns(self.columns.duration)?);
        let timing = Timing::Between { start_ns, end_ns };
        if let Some(CapturedTransfer { timing: Timing::Between { end_ns: end, .. }, .. }) =
            &mut self.open
        {
            *end = end_ns;
        }
        let no_words = || Content::Serial { mosi: Vec::new(), miso: Vec::new() };
        match (protocol == Protocol::I2c, &*rows.word(self.columns.frame)?) {
            (true, "start") => self.start(timing),
            (true, "address") => {
                // An address proves a start, even if the table has no row for it.
                self.start(timing);
                self.take_address(rows, start_ns)?;
            }
            (true, "data") if self.has_bytes() => self.take_data(rows, end_ns)?,
            (true, "data") => self.note_missed_address(timing)?,
            (false, "enable") => {
                self.close(Ending::Lost)?;
                self.open = Some(CapturedTransfer::whole(timing, no_words()));
            }
            (false, "result") => {
                let unannounced = CapturedTransfer::whole(timing, no_words());
                self.open.get_or_insert(CapturedTransfer {
                    beginning: Beginning::Missing,
                    ..unannounced
                });
                self.take_word(rows)?;
            }
            (true, "stop") | (false, "disable") => {
                self.has_seen_an_end = true;
                self.close(Ending::Seen)?;
            }
            (_, "error") if self.has_bytes() => self.close(Ending::Lost)?,
            (_, "error") => {
                self.open = None;
                (self.sink)(CapturedTransfer::whole(timing, Content::Gap))?;
            }
            (_, other) => return Err(rows.error(format!("{} is not a frame", quoted(other)))),
        }
        check_length(self.length)
    }

    /// A restart goes on with the open transfer.
    fn start(&mut self, timing: Timing) {
        self.has_seen_a_start = true;
        self.open.get_or_insert(CapturedTransfer::whole(timing, Content::I2c(Vec::new())));
    }

    fn has_bytes(&self) -> bool {
        self.length > 0
    }

    /// Data with no address could be for any chip. Before the first start, they are the end of a
    /// transfer that began before the capture.
    fn note_missed_address(&mut self, timing: Timing) -> Result<()> {
        if self.has_seen_a_start {
            return (self.sink)(CapturedTransfer::whole(timing, Content::Gap));
        }
        let transfer = CapturedTransfer::whole(timing, Content::I2c(Vec::new()));
        (self.sink)(CapturedTransfer { beginning: Beginning::Missing, ..transfer })
    }

    fn take_address(&mut self, rows: &Rows<'_>, time_ns: i64) -> Result<()> {
        let [Some(address @ ..0x80)] = self.bytes(rows, self.columns.address)?[..] else {
            return Err(rows.error(format!("there is no 7-bit address\n{USE_HEX}")));
        };
        let Some(is_read) = flag(rows, self.columns.read)? else {
            return Err(rows.error("`read` is empty"));
        };
        let mut message = Message::new(time_ns, address, is_read);
        if flag(rows, self.columns.ack)? == Some(false) {
            message.take_acknowledge(Some(false));
        }
        if let Some(CapturedTransfer { content: Content::I2c(messages), .. }) = &mut self.open {
            messages.push(message);
            self.length += 1;
        }
        Ok(())
    }

    fn take_data(&mut self, rows: &Rows<'_>, time_ns: i64) -> Result<()> {
        let [byte] = self.bytes(rows, self.columns.data)?[..] else {
            return Err(rows.error(format!("`data` is not one byte\n{USE_HEX}")));
        };
        if let Some(CapturedTransfer { content: Content::I2c(messages), .. }) = &mut self.open
            && let Some(message) = messages.last_mut()
        {
            message.push(time_ns, byte);
            self.length += 1;
            if flag(rows, self.columns.ack)? == Some(false) {
                message.take_acknowledge(Some(false));
            }
        }
        Ok(())
    }

    fn take_word(&mut self, rows: &Rows<'_>) -> Result<()> {
        let sent = self.bytes(rows, self.columns.mosi)?;
        let mut received = self.bytes(rows, self.columns.miso)?;
        if sent.is_empty() {
            return Err(rows.error(format!("`mosi` is empty\n{USE_HEX}")));
        }
        if let Some(CapturedTransfer { content: Content::Serial { mosi, miso }, .. }) =
            &mut self.open
        {
            self.length += sent.len();
            if self.columns.miso.is_some() {
                // The two lines must stay in step, whatever a cell lacks.
                if received.len() != sent.len() {
                    received = vec![None; sent.len()];
                }
                miso.extend(received);
            }
            mosi.extend(sent);
        }
        Ok(())
    }

    fn bytes(&self, rows: &Rows<'_>, column: Option<usize>) -> Result<Vec<Byte>> {
        let Some(column) = column else {
            return Ok(Vec::new());
        };
        let cell = self.columns.value(rows, column)?;
        self.radix
            .parse(&cell)
            .ok_or_else(|| rows.error(format!("{} is not a byte\n{USE_HEX}", quoted(&cell))))
    }

    fn close(&mut self, ending: Ending) -> Result<()> {
        self.length = 0;
        match self.open.take() {
            Some(transfer) if transfer.content != Content::I2c(Vec::new()) => {
                (self.sink)(CapturedTransfer { ending, ..transfer })
            }
            _ => Ok(()),
        }
    }

    pub fn finish(mut self) -> Result<()> {
        let has_no_delimiter = !self.has_seen_an_end
            && self.open.as_ref().is_some_and(|it| it.beginning == Beginning::Missing);
        ensure!(
            !has_no_delimiter,
            "the table does not say where a transfer starts or ends\n\
             help: give the analyzer its `Enable` channel, and export again"
        );
        self.close(Ending::Missing)
    }
}

/// A cell that is `true` or `false`. `None` if it is empty or the table lacks the column.
fn flag(rows: &Rows<'_>, column: Option<usize>) -> Result<Option<bool>> {
    let Some(column) = column else {
        return Ok(None);
    };
    match rows.word(column)?.to_lowercase().as_str() {
        "" => Ok(None),
        "true" => Ok(Some(true)),
        "false" => Ok(Some(false)),
        other => Err(rows.error(format!("{} is neither true nor false", quoted(other)))),
    }
}
