//! I2C transfers from the levels of SCL and SDA.

use anyhow::Result;

use super::levels::{Bit, Levels, Shifter};
use super::pins::Pin;
use super::spikes::Spikes;
use super::transfer::{
    Beginning, CapturedTransfer, Content, Ending, Message, Timing, check_length,
};

/// An address and one byte, each with its acknowledge. Fewer clocks can write nothing.
const CLOCKS_OF_A_WRITE: u64 = 18;

/// Follows the two wires.
#[derive(Default)]
pub struct I2cReceiver {
    open: Option<OpenTransfer>,
    has_seen_a_start: bool,
    loose: Option<LooseClocks>,
    spikes: Spikes,
}

/// Clocks outside any transfer: noise, a bus recovery, or a transfer whose start was missed.
struct LooseClocks {
    start_ns: i64,
    count: u64,
    /// SDA was not high throughout, so a chip may have acknowledged.
    has_data: bool,
}

#[derive(Default)]
struct OpenTransfer {
    start_ns: i64,
    messages: Vec<Message>,
    /// Bytes so far, addresses included.
    length: usize,
    /// The next byte is an address.
    after_start: bool,
    shifter: Shifter,
    /// Bits of the present byte so far. At 8, the next bit is its acknowledge.
    bits: u8,
    /// Bits that a start or the stop cut off the last message.
    extra_bits: u8,
}

impl I2cReceiver {
    /// Whether a clock, a start or a stop could pass unseen at these levels.
    pub fn is_blind(&self, old: Option<Levels>, new: Levels) -> bool {
        let may_end_a_message = |old: Levels| {
            let sda_is_known = |levels: Levels| levels.get(Pin::Sda).is_some();
            old.is_high(Pin::Scl) && new.is_high(Pin::Scl) && sda_is_known(old) != sda_is_known(new)
        };
        new.get(Pin::Scl).is_none() || (self.open.is_some() && old.is_some_and(may_end_a_message))
    }

    /// Returns the transfer that this change ends.
    pub fn change(
        &mut self,
        now_ns: i64,
        old: Levels,
        new: Levels,
    ) -> Result<Option<CapturedTransfer>> {
        if !new.is_high(Pin::Scl) {
            return Ok(None);
        }
        // A slow analyzer often sees both wires change in one sample. That is a data bit, so a
        // start or a stop needs SCL high both before and after.
        if old.is_low(Pin::Scl) {
            self.spikes.clock(now_ns);
            return self.clock(now_ns, new.get(Pin::Sda));
        }
        let is_start = match (old.get(Pin::Sda), new.get(Pin::Sda)) {
            (Some(true), Some(false)) => true,
            (Some(false), Some(true)) => false,
            _ => return Ok(None),
        };
        let gap = self.drop_clocks_after_a_spike(now_ns);
        let ended = if is_start { self.start(now_ns) } else { self.stop(now_ns) };
        Ok(gap.or(ended))
    }

    /// The chip may have taken them as more bytes of the message before the spike.
    fn drop_clocks_after_a_spike(&mut self, end_ns: i64) -> Option<CapturedTransfer> {
        let start_ns = self.spikes.start_or_stop(end_ns)?;
        self.open = None;
        self.loose = None;
        Some(CapturedTransfer::whole(Timing::Between { start_ns, end_ns }, Content::Gap))
    }

    /// The transfer in which the capture ends or breaks off.
    pub fn finish(&mut self, now_ns: i64) -> Option<CapturedTransfer> {
        let gap = self.drop_clocks_after_a_spike(now_ns);
        self.spikes = Spikes::default();
        let Some(open) = self.open.take() else {
            return gap.or_else(|| self.take_loose_clocks(now_ns));
        };
        Some(CapturedTransfer { ending: Ending::Missing, ..open.close(now_ns)? })
    }

    fn clock(&mut self, now_ns: i64, sda: Bit) -> Result<Option<CapturedTransfer>> {
        let Some(open) = &mut self.open else {
            let first = LooseClocks { start_ns: now_ns, count: 0, has_data: false };
            let loose = self.loose.get_or_insert(first);
            loose.count += 1;
            loose.has_data |= sda != Some(true);
            return Ok(None);
        };
        open.take_bit(now_ns, sda)?;
        let ending = if open.has_unknown_address() {
            Ending::Seen
        } else if open.may_hide_a_start(sda) {
            Ending::Missing
        } else {
            return Ok(None);
        };
        // What follows could be for any chip, like a transfer whose start was missed.
        let count = CLOCKS_OF_A_WRITE;
        self.loose = Some(LooseClocks { start_ns: now_ns, count, has_data: true });
        let transfer = self.open.take().and_then(|open| open.close(now_ns));
        Ok(transfer.map(|transfer| CapturedTransfer { ending, ..transfer }))
    }

    fn start(&mut self, now_ns: i64) -> Option<CapturedTransfer> {
        if let Some(open) = &mut self.open {
            if open.lacks_its_acknowledge() && open.has_data() {
                open.drop_last_byte(8);
            } else if open.can_restart() {
                open.after_start = true;
                open.bits = 0;
                return None;
            }
        }
        // A start resets every chip's receiver, so what broke off before it does not spoil it.
        let ended = self.end(now_ns);
        self.has_seen_a_start = true;
        self.open =
            Some(OpenTransfer { start_ns: now_ns, after_start: true, ..Default::default() });
        ended
    }

    fn stop(&mut self, now_ns: i64) -> Option<CapturedTransfer> {
        if let Some(open) = &mut self.open
            && open.lacks_its_acknowledge()
        {
            open.drop_last_byte(8);
        }
        self.end(now_ns)
    }

    fn end(&mut self, now_ns: i64) -> Option<CapturedTransfer> {
        let Some(mut open) = self.open.take() else {
            return self.take_loose_clocks(now_ns);
        };
        open.drop_unfinished_byte();
        open.close(now_ns)
    }

    fn take_loose_clocks(&mut self, end_ns: i64) -> Option<CapturedTransfer> {
        let LooseClocks { start_ns, count, has_data } = self.loose.take()?;
        let timing = Timing::Between { start_ns, end_ns };
        if self.has_seen_a_start {
            let may_be_a_write = has_data && count >= CLOCKS_OF_A_WRITE;
            return may_be_a_write.then(|| CapturedTransfer::whole(timing, Content::Gap));
        }
        let early = CapturedTransfer::whole(timing, Content::I2c(Vec::new()));
        // One rise of SCL is only a bus that gets its power.
        (count > 1).then_some(CapturedTransfer { beginning: Beginning::Missing, ..early })
    }
}

impl OpenTransfer {
    fn take_bit(&mut self, now_ns: i64, bit: Bit) -> Result<()> {
        if self.bits == 8 {
            self.bits = 0;
            if let Some(message) = self.messages.last_mut() {
                message.take_acknowledge(bit.map(|is_high| !is_high));
            }
            return Ok(());
        }
        self.shifter.push(bit);
        self.bits += 1;
        if self.bits < 8 {
            return Ok(());
        }
        let byte = self.shifter.byte();
        if !self.after_start
            && let Some(message) = self.messages.last_mut()
        {
            message.push(now_ns, byte);
        } else if let Some(byte) = byte {
            self.messages.push(Message::new(now_ns, byte >> 1, byte & 1 == 1));
            self.after_start = false;
        }
        self.length += 1;
        check_length(self.length)
    }

    fn has_unknown_address(&self) -> bool {
        self.after_start && self.bits == 8
    }

    /// Whether SDA has been unknown from inside a byte to its acknowledge, which was `last_bit`.
    fn may_hide_a_start(&self, last_bit: Bit) -> bool {
        self.bits == 0 && last_bit.is_none() && self.shifter.byte().is_none()
    }

    /// Whether a start now follows whole messages. The rise of SCL before it is no bit.
    fn can_restart(&self) -> bool {
        self.bits <= 1 && !self.messages.is_empty()
    }

    /// Without data, a refused address may be tried again in the very clock that refused it.
    fn has_data(&self) -> bool {
        self.messages.last().is_some_and(|message| !message.bytes.is_empty())
    }

    /// Whether a stop or a start now falls in the clock that was taken for a chip's acknowledge.
    ///
    /// A chip holds SDA low for all of that clock. So it was their own, and one is missing.
    fn lacks_its_acknowledge(&self) -> bool {
        let ends_a_read = self.messages.last().is_some_and(Message::is_answered);
        self.bits == 0 && !self.after_start && !ends_a_read
    }

    /// The rise of SCL that prepares a start or a stop has been taken for a bit, and is none.
    fn drop_unfinished_byte(&mut self) {
        match self.bits {
            // The bits are part of an address, and so of no message.
            _ if self.after_start => {}
            0 => {}
            8 => self.drop_last_byte(7),
            bits => self.extra_bits = bits - 1,
        }
    }

    /// Takes back the last byte, of which there were only `bits`, and no acknowledge.
    fn drop_last_byte(&mut self, bits: u8) {
        match self.messages.last_mut().and_then(|message| message.bytes.pop()) {
            Some(_) => self.extra_bits = bits,
            None => _ = self.messages.pop(),
        }
    }

    fn close(self, end_ns: i64) -> Option<CapturedTransfer> {
        if self.messages.is_empty() {
            return None;
        }
        let timing = Timing::Between { start_ns: self.start_ns, end_ns };
        let transfer = CapturedTransfer::whole(timing, Content::I2c(self.messages));
        Some(CapturedTransfer { extra_bits: self.extra_bits, ..transfer })
    }
}
