//! What the decoder is given.

use super::state::value::Byte;

/// The bytes from an I2C start to its stop, of one chip-select period, or before one latch pulse.
///
/// An I2C transfer is a write, a read, or a write and then a read. Cut a longer one into those.
#[derive(Clone, Debug, Default)]
pub struct Transfer {
    /// `None` on SPI and VSB.
    pub i2c: Option<I2cAddress>,
    /// On I2C, the bytes that were written. Otherwise every byte on MOSI.
    pub sent: Vec<u8>,
    /// On I2C, the bytes that were read. Otherwise every byte on MISO, or none if it was not seen.
    pub received: Vec<u8>,
    /// For each byte of `received`, whether the capture left it out. It may be empty.
    pub received_is_unknown: Vec<bool>,
    pub listening: Listening,
    /// Without times, no wait is checked.
    pub start_ns: Option<u64>,
    pub end_ns: Option<u64>,
    /// When the last byte before the answer ended, in a transfer that has both.
    pub sent_end_ns: Option<u64>,
    /// When the first byte of that answer began. A pause before it counts as a command's wait.
    pub answer_ns: Option<u64>,
    /// The capture began inside this transfer.
    pub start_is_missing: bool,
    pub end: End,
}

#[derive(Clone, Copy, Debug)]
pub struct I2cAddress {
    pub address: u8,
    pub acknowledged: bool,
}

/// Whether the controller kept what came on MISO. It matters on a bus that marks no direction.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Listening {
    /// A logic analyser cannot tell.
    #[default]
    Unknown,
    Never,
    /// From the byte with this index on.
    From(usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum End {
    /// The controller sent all that it meant to.
    #[default]
    Complete,
    /// The controller failed or gave up. The chip got these bytes and no more.
    Interrupted,
    /// The capture ended inside this transfer.
    Missing,
}

impl Transfer {
    pub fn received_byte(&self, index: usize) -> Byte {
        match self.received.get(index) {
            Some(&bits) if self.received_is_unknown.get(index) != Some(&true) => Byte::new(bits),
            _ => Byte::UNKNOWN,
        }
    }
}

impl Listening {
    /// Whether the controller kept the byte at `index`, if that is known.
    pub fn at(self, index: usize) -> Option<bool> {
        match self {
            Self::Unknown => None,
            Self::Never => Some(false),
            Self::From(first) => Some(first <= index),
        }
    }
}
