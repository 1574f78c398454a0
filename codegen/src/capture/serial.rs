//! SPI and VSB transfers from the levels of their pins.

use anyhow::Result;

use super::levels::{Levels, Shifter};
use super::pins::Pin;
use super::transfer::{Beginning, Byte, CapturedTransfer, Content, Ending, Timing, check_length};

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
    /// Bits are taken as the clock returns to rest, and not as it leaves it.
    samples_on_second_edge: bool,
    has_miso: bool,
    /// When the capture began or resumed. `None` once a transfer has ended.
    capture_start_ns: Option<i64>,
    has_had_a_gap: bool,
    open: Option<OpenTransfer>,
}

#[derive(Default)]
struct OpenTransfer {
    start_ns: i64,
    beginning: Beginning,
    mosi: Vec<Byte>,
    miso: Vec<Byte>,
    mosi_bits: Shifter,
    miso_bits: Shifter,
    /// Bits of the unfinished byte.
    bits: u8,
}

impl SerialReceiver {
    pub fn new(delimiter: Delimiter, mode: u8, has_miso: bool) -> Self {
        Self {
            delimiter,
            samples_on_rising_edge: matches!(mode, 0 | 3),
            samples_on_second_edge: matches!(mode, 1 | 3),
            has_miso,
            capture_start_ns: None,
            has_had_a_gap: false,
            open: None,
        }
    }

    /// Whether a bit, or the end of a transfer, could pass unseen at these levels.
    pub fn is_blind(&self, old: Option<Levels>, new: Levels) -> bool {
        let clock = new.get(Pin::Clock);
        match new.get(Pin::ChipSelect) {
            Some(true) => false,
            Some(false) => clock.is_none(),
            None => {
                let is_clock_still =
                    old.map_or(!self.has_had_a_gap, |old| old.get(Pin::Clock) == clock);
                clock.is_none() || !is_clock_still || self.open.is_some()
            }
        }
    }

    /// Takes the first levels of the capture, or the first after a gap.
    pub fn begin(&mut self, now_ns: i64, levels: Levels) {
        if !levels.is_low(Pin::ChipSelect) {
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
    pub fn change(
        &mut self,
        now_ns: i64,
        old: Levels,
        new: Levels,
    ) -> Result<Option<CapturedTransfer>> {
        let was_active = old.is_low(Pin::ChipSelect);
        let taking_level = self.samples_on_rising_edge;
        let has_edge =
            old.get(Pin::Clock) == Some(!taking_level) && new.get(Pin::Clock) == Some(taking_level);
        // A slow analyzer sees the clock change in one sample with the delimiter. A transfer starts
        // with a clock's first edge and ends with its second, so the other edge is no bit there.
        if !new.is_low(Pin::ChipSelect) {
            let lacks_one_bit = self.open.as_ref().is_some_and(|open| open.bits == 7);
            if has_edge && self.samples_on_second_edge && lacks_one_bit {
                // The chip may have let go of MISO already, so the data are those from before.
                self.take_bit(now_ns, old)?;
            }
            if new.is_high(Pin::ChipSelect) {
                self.capture_start_ns = None;
            }
            return Ok(self.close(now_ns));
        }
        if !was_active && self.delimiter == Delimiter::ChipSelect {
            self.open = Some(OpenTransfer::starting(now_ns));
        }
        if has_edge && (was_active || !self.samples_on_second_edge) {
            self.take_bit(now_ns, new)?;
        }
        Ok(None)
    }

    /// The transfer in which the capture ends or breaks off.
    pub fn finish(&mut self, now_ns: i64) -> Option<CapturedTransfer> {
        self.has_had_a_gap = true;
        self.capture_start_ns = None;
        let has_bytes = !self.open.as_ref()?.mosi.is_empty();
        let transfer = self.close(now_ns).filter(|_| has_bytes)?;
        Some(CapturedTransfer { ending: Ending::Missing, ..transfer })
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
            } else if self.has_had_a_gap || rest < period.saturating_mul(PERIODS_AT_REST) {
                open.beginning = Beginning::Unsure;
            }
        }
        open.mosi_bits.push(levels.get(Pin::Mosi));
        open.miso_bits.push(levels.get(Pin::Miso));
        open.bits = (open.bits + 1) % 8;
        if open.bits == 0 {
            open.mosi.push(open.mosi_bits.byte());
            if self.has_miso {
                open.miso.push(open.miso_bits.byte());
            }
        }
        check_length(open.mosi.len())
    }

    fn close(&mut self, end_ns: i64) -> Option<CapturedTransfer> {
        let open = self.open.take()?;
        Some(CapturedTransfer {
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
