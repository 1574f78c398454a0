//! What the readers find in a capture.

use anyhow::{Result, ensure};

/// Twice the longest buffer that a description can have. It keeps memory bounded.
const LONGEST_TRANSFER: usize = 1 << 17;

/// How the wires of a capture are to be read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Protocol {
    I2c,
    /// With an SPI mode from 0 to 3.
    Spi(u8),
    /// SPI's clock and data in that mode, and a latch pulse after each transfer.
    Vsb(u8),
}

/// A byte, or `None` where the capture does not say which it was.
pub type Byte = Option<u8>;

/// I2C from a start to a stop, one chip-select period, or the bytes before one latch pulse.
///
/// On I2C, a start that cuts a byte also ends a transfer.
#[derive(Clone, Debug, PartialEq)]
pub struct CapturedTransfer {
    pub timing: Timing,
    pub beginning: Beginning,
    pub ending: Ending,
    /// Bits after the last whole byte. On I2C they are of the last message, and 8 of them are a
    /// byte with no clock for its acknowledge.
    pub extra_bits: u8,
    pub content: Content,
}

/// What the capture has of the start of a transfer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Beginning {
    #[default]
    Seen,
    /// The capture begins or resumes in a pause, which may be one between two bytes.
    Unsure,
    /// The capture begins or resumes inside the transfer.
    Missing,
}

/// What the capture has of the end of a transfer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Ending {
    #[default]
    Seen,
    /// The capture ends, or a gap begins, inside the transfer.
    Missing,
    /// The analyzer lost track of the transfer, and the capture goes on.
    Lost,
}

/// When a transfer happened.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timing {
    Unknown,
    /// On the capture's own clock, which is negative before a trigger.
    Between {
        start_ns: i64,
        end_ns: i64,
    },
    /// Only the pause since the transfer before it is known.
    AfterPause {
        nanoseconds: u64,
    },
}

/// The bytes of a transfer.
#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// One message for the start, and one for each restart. With no start, there is none.
    I2c(Vec<Message>),
    /// Both data lines. `miso` is empty if that line was not captured.
    Serial { mosi: Vec<Byte>, miso: Vec<Byte> },
    /// As regsmith's notation has it: what was sent, and then what was received.
    Written { sent: Vec<Byte>, received: Vec<Byte> },
    /// The bus could not be followed, so any chip may have been sent anything.
    Gap,
}

/// An I2C address byte and the data that follows it.
#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    /// The time of the address byte. A controller may wait for long before a restart.
    pub start_ns: i64,
    /// The time of the last byte.
    pub end_ns: i64,
    /// 7 bits.
    pub address: u8,
    pub is_read: bool,
    pub address_acknowledged: bool,
    pub bytes: Vec<Byte>,
    /// The index of the first byte that was not acknowledged. In a read, it is the chip's last.
    pub first_refused: Option<usize>,
    /// The capture does not say whether the chip acknowledged some byte, or the address.
    pub has_unknown_acknowledge: bool,
}

/// Takes each transfer as it is found.
pub type Sink<'a> = &'a mut dyn FnMut(CapturedTransfer) -> Result<()>;

impl CapturedTransfer {
    /// A transfer that the capture has from start to end.
    pub fn whole(timing: Timing, content: Content) -> Self {
        Self { timing, beginning: Beginning::Seen, ending: Ending::Seen, extra_bits: 0, content }
    }
}

impl Message {
    /// Until the acknowledge bit says otherwise, the address counts as acknowledged.
    pub fn new(time_ns: i64, address: u8, is_read: bool) -> Self {
        Self {
            start_ns: time_ns,
            end_ns: time_ns,
            address,
            is_read,
            address_acknowledged: true,
            bytes: Vec::new(),
            first_refused: None,
            has_unknown_acknowledge: false,
        }
    }

    pub fn push(&mut self, time_ns: i64, byte: Byte) {
        self.bytes.push(byte);
        self.end_ns = time_ns;
    }

    /// Whether the chip has sent a byte, so that the controller is the one to acknowledge.
    pub fn is_answered(&self) -> bool {
        self.is_read && !self.bytes.is_empty()
    }

    /// Records whether the latest byte, which may be the address, was acknowledged.
    pub fn take_acknowledge(&mut self, acknowledged: Option<bool>) {
        match (acknowledged, self.bytes.len().checked_sub(1)) {
            (Some(true), _) => {}
            (Some(false), None) => self.address_acknowledged = false,
            (Some(false), Some(index)) => self.first_refused = self.first_refused.or(Some(index)),
            (None, _) => self.has_unknown_acknowledge |= !self.is_answered(),
        }
    }
}

/// Fails if a transfer of `bytes` is over the limit.
pub fn check_length(bytes: usize) -> Result<()> {
    ensure!(
        bytes <= LONGEST_TRANSFER,
        "a transfer is longer than the limit of {LONGEST_TRANSFER} bytes\n\
         help: check the pins, above all the one that ends a transfer"
    );
    Ok(())
}
