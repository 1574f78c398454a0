//! The raw CSV export of Saleae's Logic or of DSView: a column for each channel, and a row for
//! each change.

use anyhow::Result;

use super::levels::{Levels, Symbol};
use super::pins::Wiring;
use super::progress::Progress;
use super::quoting::quoted;
use super::rows::Headings;
use super::text_file::TextFile;
use super::waveform::Waveform;

/// The heading of the first column, in Logic 2, in Logic 1 and in DSView.
const TIME_HEADINGS: [&str; 3] = ["Time [s]", "Time[s]", "Time(s)"];

/// An export whose headings have been read.
pub struct RawExport {
    headings: Headings,
    time_column: usize,
    /// The other columns.
    channels: Vec<String>,
}

impl RawExport {
    pub fn recognise(file: &TextFile) -> Option<Self> {
        TIME_HEADINGS.iter().find_map(|time| {
            let headings = Headings::with_column(file, time)?;
            let time_column = headings.column(time)?;
            let mut channels = headings.names.clone();
            channels.remove(time_column);
            Some(Self { headings, time_column, channels })
        })
    }

    /// Whether this is the older export of one analyzer, which has the same first column.
    pub fn is_analyzer_export(&self) -> bool {
        self.headings.column("Packet ID").is_some()
    }

    pub fn channels(&self) -> &[String] {
        &self.channels
    }

    pub fn read(
        &self,
        file: &TextFile,
        wiring: &Wiring,
        mut out: Waveform,
        progress: &Progress,
    ) -> Result<()> {
        let mut rows = self.headings.rows(file, progress)?;
        let mut earlier_ns = i64::MIN;
        while rows.advance()? {
            let now_ns = rows.time_ns(self.time_column)?;
            if now_ns < earlier_ns {
                return Err(rows.error("the time goes backwards"));
            }
            earlier_ns = now_ns;
            let mut levels = Levels::default();
            for &(pin, channel) in wiring {
                let column = if channel < self.time_column { channel } else { channel + 1 };
                let cell = rows.word(column)?;
                let symbol = match cell.as_bytes() {
                    &[letter] => Symbol::parse(letter),
                    _ => None,
                };
                let Some(symbol) = symbol else {
                    return Err(rows.error(format!(
                        "{} is not a level: 0, 1, or X for unknown\n\
                         help: export the digital channels",
                        quoted(&cell)
                    )));
                };
                levels.set(pin, symbol.level(out.at_rest().get(pin)));
            }
            out.sample(now_ns, levels)?;
        }
        out.finish()
    }
}
