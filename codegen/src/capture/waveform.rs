//! From the levels of pins over time to transfers. Every format that holds levels ends here.

use anyhow::Result;

use super::i2c::I2cReceiver;
use super::levels::Levels;
use super::pins::{Pin, Wiring};
use super::serial::{Delimiter, SerialReceiver};
use super::transfer::{CapturedTransfer, Content, Protocol, Sink, Timing};

/// Takes the levels of a bus's pins in the order of time, and gives its transfers to a sink.
pub struct Waveform<'a> {
    receiver: Receiver,
    at_rest: Levels,
    /// `None` before the capture, and in a gap.
    levels: Option<Levels>,
    now_ns: i64,
    knows_time: bool,
    sink: Sink<'a>,
}

enum Receiver {
    I2c(I2cReceiver),
    Serial(SerialReceiver),
}

impl<'a> Waveform<'a> {
    pub fn new(protocol: Protocol, wiring: &Wiring, sink: Sink<'a>) -> Self {
        let has_miso = wiring.iter().any(|&(pin, _)| pin == Pin::Miso);
        let mut at_rest = Levels::default();
        let receiver = match protocol {
            Protocol::I2c => {
                at_rest.set(Pin::Scl, Some(true));
                at_rest.set(Pin::Sda, Some(true));
                Receiver::I2c(I2cReceiver::default())
            }
            Protocol::Spi(mode) => {
                at_rest.set(Pin::Clock, Some(mode >= 2));
                at_rest.set(Pin::ChipSelect, Some(true));
                Receiver::Serial(SerialReceiver::new(Delimiter::ChipSelect, mode, has_miso))
            }
            Protocol::Vsb(mode) => {
                at_rest.set(Pin::Clock, Some(mode >= 2));
                at_rest.set(Pin::ChipSelect, Some(false));
                Receiver::Serial(SerialReceiver::new(Delimiter::Latch, mode, has_miso))
            }
        };
        Self { receiver, at_rest, levels: None, now_ns: 0, knows_time: true, sink }
    }

    /// The level of each pin while nothing drives it. MOSI and MISO float, and so are unknown.
    pub fn at_rest(&self) -> Levels {
        self.at_rest
    }

    /// For a capture with no sample rate: its times only put the samples in order.
    pub fn forget_time(&mut self) {
        self.knows_time = false;
    }

    pub fn sample(&mut self, now_ns: i64, new: Levels) -> Result<()> {
        self.now_ns = now_ns;
        if self.levels.is_some() && self.is_blind(new) {
            self.levels = None;
            self.deliver_unfinished()?;
            let timing = Timing::Between { start_ns: now_ns, end_ns: now_ns };
            self.deliver(Some(CapturedTransfer::whole(timing, Content::Gap)))?;
        }
        if self.levels.is_none() && self.is_blind(new) {
            return Ok(());
        }
        let ended = match (self.levels.replace(new), &mut self.receiver) {
            (None, Receiver::I2c(_)) => None,
            (None, Receiver::Serial(receiver)) => {
                receiver.begin(now_ns, new);
                None
            }
            (Some(old), Receiver::I2c(receiver)) => receiver.change(now_ns, old, new)?,
            (Some(old), Receiver::Serial(receiver)) => receiver.change(now_ns, old, new)?,
        };
        self.deliver(ended)
    }

    /// Ends the capture.
    pub fn finish(mut self) -> Result<()> {
        self.deliver_unfinished()
    }

    fn is_blind(&self, new: Levels) -> bool {
        match &self.receiver {
            Receiver::I2c(receiver) => receiver.is_blind(self.levels, new),
            Receiver::Serial(receiver) => receiver.is_blind(self.levels, new),
        }
    }

    fn deliver_unfinished(&mut self) -> Result<()> {
        let unfinished = match &mut self.receiver {
            Receiver::I2c(receiver) => receiver.finish(self.now_ns),
            Receiver::Serial(receiver) => receiver.finish(self.now_ns),
        };
        self.deliver(unfinished)
    }

    fn deliver(&mut self, transfer: Option<CapturedTransfer>) -> Result<()> {
        let Some(mut transfer) = transfer else {
            return Ok(());
        };
        if !self.knows_time {
            transfer.timing = Timing::Unknown;
        }
        (self.sink)(transfer)
    }
}
