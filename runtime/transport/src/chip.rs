//! What a generated crate tells the transport about its chip.

use crate::error::AddressError;
pub use crate::place::{Page, Place};
pub use crate::protocol::{CommandByte, Protocol, Unlock};

/// A byte array of any length.
#[doc(hidden)]
pub trait Bytes: Copy + AsRef<[u8]> + AsMut<[u8]> {
    const ZERO: Self;
    const LEN: usize = size_of::<Self>();

    fn flatten(arrays: &mut [Self]) -> &mut [u8];
}

impl<const LEN: usize> Bytes for [u8; LEN] {
    const ZERO: Self = [0; LEN];

    fn flatten(arrays: &mut [Self]) -> &mut [u8] {
        arrays.as_flattened_mut()
    }
}

// The next three index without a panic path, which would cost flash. An index past the end is a
// slip in the runtime or the generator, so a debug build still stops on it.

/// `&bytes[start..]`
#[inline]
pub fn tail(bytes: &[u8], start: usize) -> &[u8] {
    debug_assert!(start <= bytes.len());
    &bytes[start.min(bytes.len())..]
}

/// `bytes[index]`
#[inline]
pub fn byte_at(bytes: &[u8], index: usize) -> u8 {
    debug_assert!(index < bytes.len());
    bytes.get(index).copied().unwrap_or(0)
}

/// `bytes[index] = byte`
#[inline]
pub fn set_byte(bytes: &mut [u8], index: usize, byte: u8) {
    debug_assert!(index < bytes.len());
    if let Some(slot) = bytes.get_mut(index) {
        *slot = byte;
    }
}

#[doc(hidden)]
pub trait Chip {
    /// Holds the longest transfer to one chip on any of its buses, with its header.
    type Buffer: Bytes;
    /// The driver's copy of some registers, end to end, padded to whole words.
    type Shadow: Bytes;
    const POWER_ON: Self::Shadow;
    /// Bytes in the widest register.
    const WIDEST: usize;
    /// Bytes in the widest register that can be read. Only two-step reads need it.
    const WIDEST_READABLE: usize = 0;
    /// The longest time that a command keeps the chip busy.
    const LONGEST_WAIT_US: u32 = 0;
    /// Whether an address holds one byte, rather than one register.
    const BYTE_ADDRESSED: bool;
    const BURST_READS: bool;
    const BURST_WRITES: bool;
    const I2C: Protocol = Protocol::PLAIN;
    const SPI: Protocol = Protocol::PLAIN;
    const VSB: Protocol = Protocol::PLAIN;

    /// The first rule that these settings break.
    ///
    /// Some chips power on with settings that break a rule. Those count only if `include_power_on`.
    fn broken_rule(
        _shadow: &Self::Shadow,
        _bus: Kind,
        _include_power_on: bool,
    ) -> Option<&'static str> {
        None
    }

    /// Whether these settings make the chip answer a read on its data-in wire.
    fn answers_on_data_in(_shadow: &Self::Shadow) -> bool {
        false
    }
}

/// The chip can be daisy-chained.
#[diagnostic::on_unimplemented(message = "this chip cannot be daisy-chained")]
#[doc(hidden)]
pub trait Chained: Chip {}

/// A kind of bus.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    I2c,
    Spi,
    Vsb,
}

/// Elements of an array that are `stride` addresses apart.
pub struct Run {
    pub place: Place,
    pub count: usize,
    pub stride: usize,
}

/// A write that makes the chip do something.
#[derive(Clone, Copy)]
pub struct Command {
    pub place: Place,
    pub value: Option<u8>,
    /// It gives every register its power-on value.
    pub resets: bool,
}

/// `address`, if its bit is set in `valid`.
pub const fn check_address(address: u8, valid: u128) -> Result<u8, AddressError> {
    let seven_bit = address >> 1;
    if address < 0x80 && valid >> address & 1 == 1 {
        Ok(address)
    } else if valid >> seven_bit & 1 == 1 {
        Err(AddressError::EightBit { seven_bit })
    } else {
        Err(AddressError::NotThisChip)
    }
}
