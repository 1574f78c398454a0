//! SPI and VSB transfers from the levels of their pins.

use anyhow::Result;

use super::pins::{Levels, Pin};
use super::transfer::{Beginning, Byte, Content, Ending, Timing, Transfer, check_length};

/// VSB has no pin that is active during a transfer. So the first transfer of a capture is surely
/// whole only if the clock was at rest for this many of its periods before it.
const PERIODS_AT_REST: i64 = 16;

/// What tells one transfer from the next.
#[derive(Clone, Copy, PartialEq)]
pub enum Delimiter {
    /// The pin is low during a transfer.
    ChipSelect,
    /// The pin pulses high after a transfer.
    Latch,
}

/// Follows clock, data and delimiter. Bytes have their most significant bit first.
pub struct SerialReceiver {
    delimiter: Delimiter,
    samples_on_rising_edge: bool,
    has_miso: bool,
    /// When the capture began. `None` once a transfer has ended.
    capture_start_ns: Option<i64>,
    open: Option<OpenTransfer>,
}

#[derive(Default)]
struct OpenTransfer {
    start_ns: i64,
    beginning: Beginning,
    mosi: Vec<Byte>,
    miso: Vec<Byte>,
    mosi_byte: u8,
    miso_byte: u8,
    /// Bits of the unfinished byte.
    bits: u8,
}

impl SerialReceiver {
    pub fn new(delimiter: Delimiter, mode: u8, has_miso: bool) -> Self {
        Self {
            delimiter,
            samples_on_rising_edge: matches!(mode, 0 | 3),
            has_miso,
            capture_start_ns: None,
            open: None,
        }
    }

    /// Takes the first levels of the capture.
    pub fn begin(&mut self, now_ns: i64, levels: Levels) {
        if levels.is_high(Pin::ChipSelect) {
            return;
        }
        match self.delimiter {
            Delimiter::Latch => self.capture_start_ns = Some(now_ns),
            Delimiter::ChipSelect => {
                let open = OpenTransfer::starting(now_ns);
                self.open = Some(OpenTransfer { beginning: Beginning::Missing, ..open });
            }
        }
    }

    /// Returns the transfer that this change ends.
    pub fn change(&mut self, now_ns: i64, old: Levels, new: Levels) -> Result<Option<Transfer>> {
        if new.is_high(Pin::ChipSelect) {
            self.capture_start_ns = None;
            return Ok(self.close(now_ns));
        }
        if old.is_high(Pin::ChipSelect) && self.delimiter == Delimiter::ChipSelect {
            self.open = Some(OpenTransfer::starting(now_ns));
        }
        let clock = new.is_high(Pin::Clock);
        if clock != old.is_high(Pin::Clock) && clock == self.samples_on_rising_edge {
            self.take_bit(now_ns, new)?;
        }
        Ok(None)
    }

    /// The transfer that the capture ends in.
    pub fn finish(&mut self, now_ns: i64) -> Option<Transfer> {
        if self.open.as_ref()?.mosi.is_empty() {
            return None;
        }
        let transfer = self.close(now_ns)?;
        Some(Transfer { ending: Ending::CaptureEnds, ..transfer })
    }

    fn take_bit(&mut self, now_ns: i64, levels: Levels) -> Result<()> {
        let open = self.open.get_or_insert_with(|| OpenTransfer::starting(now_ns));
        // The second bit gives the period of the clock.
        if open.bits == 1
            && let Some(capture_start_ns) = self.capture_start_ns.take()
        {
            let period = now_ns.saturating_sub(open.start_ns);
            let rest = open.start_ns.saturating_sub(capture_start_ns);
            if rest <= period {
                open.beginning = Beginning::Missing;
            } else if rest < period.saturating_mul(PERIODS_AT_REST) {
                open.beginning = Beginning::Unsure;
            }
        }
        open.mosi_byte = open.mosi_byte << 1 | u8::from(levels.is_high(Pin::Mosi));
        open.miso_byte = open.miso_byte << 1 | u8::from(levels.is_high(Pin::Miso));
        open.bits = (open.bits + 1) % 8;
        if open.bits == 0 {
            open.mosi.push(Some(open.mosi_byte));
            if self.has_miso {
                open.miso.push(Some(open.miso_byte));
            }
        }
        check_length(open.mosi.len())
    }

    fn close(&mut self, end_ns: i64) -> Option<Transfer> {
        let open = self.open.take()?;
        Some(Transfer {
            timing: Timing::Between { start_ns: open.start_ns, end_ns },
            beginning: open.beginning,
            ending: Ending::Seen,
            extra_bits: open.bits,
            content: Content::Serial { mosi: open.mosi, miso: open.miso },
        })
    }
}

impl OpenTransfer {
    fn starting(start_ns: i64) -> Self {
        Self { start_ns, ..Self::default() }
    }
}
