//! I2C transfers from the levels of SCL and SDA.

use anyhow::Result;

use super::pins::{Levels, Pin};
use super::transfer::{Beginning, Content, Ending, Message, Timing, Transfer, check_length};

/// Follows the two wires.
#[derive(Default)]
pub struct I2cReceiver {
    open: Option<OpenTransfer>,
    has_seen_a_start: bool,
    /// The first and the last clock of a transfer that began before the capture.
    early_clocks: Option<Timing>,
}

#[derive(Default)]
struct OpenTransfer {
    start_ns: i64,
    messages: Vec<Message>,
    /// Bytes so far, addresses included.
    length: usize,
    /// The next byte is an address.
    after_start: bool,
    byte: u8,
    /// Bits of `byte` so far. At 8, the next bit is its acknowledge.
    bits: u8,
    /// Bits that a restart or the stop cut off.
    extra_bits: u8,
}

impl I2cReceiver {
    /// Returns the transfer that this change ends.
    pub fn change(&mut self, now_ns: i64, old: Levels, new: Levels) -> Result<Option<Transfer>> {
        let sda = new.is_high(Pin::Sda);
        match (old.is_high(Pin::Scl), new.is_high(Pin::Scl)) {
            (false, true) => self.clock(now_ns, sda)?,
            // A slow analyzer often sees both wires change in one sample. That is a data bit, so a
            // start or a stop needs SCL high both before and after.
            (true, true) if sda != old.is_high(Pin::Sda) => {
                return Ok(if sda { self.stop(now_ns) } else { self.start(now_ns) });
            }
            _ => {}
        }
        Ok(None)
    }

    /// The transfer that the capture ends in.
    pub fn finish(&mut self, now_ns: i64) -> Option<Transfer> {
        let Some(open) = self.open.take() else {
            return self.early_transfer();
        };
        Some(Transfer { ending: Ending::CaptureEnds, ..open.close(now_ns)? })
    }

    fn clock(&mut self, now_ns: i64, sda: bool) -> Result<()> {
        if let Some(open) = &mut self.open {
            return open.take_bit(now_ns, sda);
        }
        if !self.has_seen_a_start {
            let start_ns = match self.early_clocks {
                Some(Timing::Between { start_ns, .. }) => start_ns,
                _ => now_ns,
            };
            self.early_clocks = Some(Timing::Between { start_ns, end_ns: now_ns });
        }
        Ok(())
    }

    fn start(&mut self, now_ns: i64) -> Option<Transfer> {
        self.has_seen_a_start = true;
        let fresh = OpenTransfer { start_ns: now_ns, ..OpenTransfer::default() };
        let open = self.open.get_or_insert(fresh);
        open.drop_unfinished_byte();
        open.after_start = true;
        self.early_transfer()
    }

    fn stop(&mut self, now_ns: i64) -> Option<Transfer> {
        let mut open = self.open.take()?;
        open.drop_unfinished_byte();
        open.close(now_ns)
    }

    fn early_transfer(&mut self) -> Option<Transfer> {
        // One rise of SCL is only a bus that gets its power.
        let timing = self.early_clocks.take().filter(
            |timing| matches!(timing, Timing::Between { start_ns, end_ns } if start_ns < end_ns),
        )?;
        let transfer = Transfer::whole(timing, Content::I2c(Vec::new()));
        Some(Transfer { beginning: Beginning::Missing, ..transfer })
    }
}

impl OpenTransfer {
    fn take_bit(&mut self, now_ns: i64, high: bool) -> Result<()> {
        if self.bits == 8 {
            self.bits = 0;
            if high && let Some(message) = self.messages.last_mut() {
                message.not_acknowledged();
            }
            return Ok(());
        }
        self.byte = self.byte << 1 | u8::from(high);
        self.bits += 1;
        if self.bits < 8 {
            return Ok(());
        }
        match self.messages.last_mut() {
            Some(message) if !self.after_start => message.push(now_ns, Some(self.byte)),
            _ => self.messages.push(Message::new(now_ns, self.byte >> 1, self.byte & 1 == 1)),
        }
        self.after_start = false;
        self.length += 1;
        check_length(self.length)
    }

    /// The rise of SCL that prepares a restart or a stop has been taken for a bit, and is none.
    fn drop_unfinished_byte(&mut self) {
        if self.bits == 8 {
            let data_byte = self.messages.last_mut().and_then(|message| message.bytes.pop());
            if data_byte.is_none() {
                self.messages.pop();
            }
        }
        self.extra_bits = self.extra_bits.max(self.bits.saturating_sub(1));
        self.bits = 0;
    }

    fn close(self, end_ns: i64) -> Option<Transfer> {
        if self.messages.is_empty() {
            return None;
        }
        let timing = Timing::Between { start_ns: self.start_ns, end_ns };
        let transfer = Transfer::whole(timing, Content::I2c(self.messages));
        Some(Transfer { extra_bits: self.extra_bits, ..transfer })
    }
}
