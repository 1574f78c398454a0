//! The part of a captured transfer that the simulator's decoder takes in one step.

use crate::capture::{Beginning, Byte, Ending, Message};
use crate::simulation::decoding::transfer::{I2cAddress, Listening, Transfer};

/// A serial transfer; or on I2C a write, a read, or a write that asks for the read after it.
#[derive(Default)]
pub struct Access {
    pub i2c: Option<I2cAddress>,
    /// On I2C, the bytes that were written. Otherwise all of MOSI.
    pub sent: Vec<Byte>,
    /// On I2C, the bytes that were read. Otherwise all of MISO, or none of it.
    pub received: Vec<Byte>,
    /// The index in `sent` of the first byte that the chip did not acknowledge.
    pub first_refused: Option<usize>,
    /// It is an I2C read, or ends with one.
    pub is_read: bool,
    /// I2C bytes that were clocked after the controller had ended the read. No chip drives them.
    pub surplus_bytes: usize,
    pub has_unknown_acknowledge: bool,
    pub beginning: Beginning,
    pub ending: Ending,
    /// Bits after the last whole byte.
    pub extra_bits: u8,
    pub listening: Listening,
    pub times: Times,
}

/// Without times, no wait is checked.
#[derive(Clone, Copy, Default)]
pub struct Times {
    pub start_ns: Option<i64>,
    /// The end of the write, if a read follows it.
    pub sent_end_ns: Option<i64>,
    /// The start of that read.
    pub answer_ns: Option<i64>,
    pub end_ns: Option<i64>,
}

impl Access {
    pub fn of_message(message: &Message) -> Self {
        let acknowledged = message.address_acknowledged;
        let mut access = Self {
            i2c: Some(I2cAddress { address: message.address, acknowledged }),
            is_read: message.is_read,
            has_unknown_acknowledge: message.has_unknown_acknowledge,
            ..Self::default()
        };
        access.times.start_ns = Some(message.start_ns);
        access.times.end_ns = Some(message.end_ns);
        if message.is_read {
            let length = message.first_refused.map_or(message.bytes.len(), |last| last + 1);
            access.received = message.bytes.iter().copied().take(length).collect();
            access.surplus_bytes = message.bytes.len() - access.received.len();
        } else {
            access.sent.clone_from(&message.bytes);
            access.first_refused = message.first_refused;
        }
        access
    }

    pub fn is_acknowledged(&self) -> bool {
        self.i2c.is_none_or(|address| address.acknowledged)
    }

    /// Adds the I2C read that this write asks for.
    pub fn add_answer(&mut self, read: Self) {
        let times = Times {
            start_ns: self.times.start_ns,
            sent_end_ns: self.times.end_ns,
            answer_ns: read.times.start_ns,
            end_ns: read.times.end_ns,
        };
        *self = Self { sent: std::mem::take(&mut self.sent), times, ..read };
    }

    /// Whether an I2C message has one clock too many or too few. A glitch anywhere in it does
    /// that, and shifts the bytes after it. With more bits left over, the controller broke off.
    pub fn is_off_by_one_clock(&self) -> bool {
        matches!(self.extra_bits, 1 | 8)
    }

    /// The bytes before the first unknown one.
    pub fn known_sent(&self) -> Vec<u8> {
        self.sent.iter().map_while(|&byte| byte).collect()
    }

    /// An unknown byte of `sent` ends it.
    pub fn for_decoder(&self) -> Transfer {
        // The decoder's clock has no negative times.
        let shifted = |time: Option<i64>| time.map(|ns| ns.abs_diff(i64::MIN));
        Transfer {
            i2c: self.i2c,
            sent: self.known_sent(),
            received: self.received.iter().map(|byte| byte.unwrap_or(0)).collect(),
            received_is_unknown: self.received.iter().map(Option::is_none).collect(),
            listening: self.listening,
            start_ns: shifted(self.times.start_ns),
            sent_end_ns: shifted(self.times.sent_end_ns),
            answer_ns: shifted(self.times.answer_ns),
            end_ns: shifted(self.times.end_ns),
            ..Transfer::default()
        }
    }
}
