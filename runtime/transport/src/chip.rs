//! What a generated crate tells the transport about its chip.

use core::ops::Range;

use crate::error::AddressError;
pub use crate::place::{Page, Place, Request};
pub use crate::protocol::{Protocol, Unlock};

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

// The next functions index without a panic path, which would cost flash. An index past the end is a
// slip in the runtime or the generator, so a debug build still stops on it.

/// `&bytes[start..]`
#[inline]
pub fn tail(bytes: &[u8], start: usize) -> &[u8] {
    debug_assert!(start <= bytes.len());
    &bytes[start.min(bytes.len())..]
}

/// `&mut bytes[..len]`, or all of them if there are fewer.
#[inline(always)]
pub fn head(bytes: &mut [u8], len: usize) -> &mut [u8] {
    let len = len.min(bytes.len());
    &mut bytes[..len]
}

/// Copies as much of `source` as fits to the start of `target`, and gives the length of `source`.
#[inline(always)]
pub fn copy(target: &mut [u8], source: &[u8]) -> usize {
    for (slot, &byte) in target.iter_mut().zip(source) {
        *slot = byte;
    }
    source.len()
}

/// The bytes of `source` from `offset` on.
#[inline(always)]
pub fn bytes_at<B: Bytes>(source: &[u8], offset: usize) -> B {
    debug_assert!(offset + B::LEN <= source.len());
    let mut bytes = B::ZERO;
    copy(bytes.as_mut(), tail(source, offset));
    bytes
}

/// Copies `bytes` into `target` from `offset` on.
#[inline(always)]
pub fn put_bytes<B: Bytes>(target: &mut [u8], offset: usize, bytes: B) {
    debug_assert!(offset + B::LEN <= target.len());
    copy(target.get_mut(offset..).unwrap_or_default(), bytes.as_ref());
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
    /// Holds an answer that nobody waits for. It is part of every future, so mostly it is empty.
    type Drained: Bytes;
    /// The driver's copy of some registers, end to end, padded to whole words.
    type Shadow: Bytes;
    /// A bit for each byte of the shadow, or none if every copy can be read from the chip again.
    type ShadowMarks: Bytes;
    /// Whatever else the chip's crate keeps between transfers.
    type Memory: Default;
    const POWER_ON: Self::Shadow;
    /// The longest time that a command or a write keeps the chip busy.
    const LONGEST_WAIT_US: u32 = 0;
    /// Some writes wait, so the bus has a delay.
    const KEEPS_DELAY: bool = false;
    /// Some registers or commands have an opcode, or the chip has no addresses.
    const HAS_UNADDRESSED_ITEMS: bool = false;
    const HAS_READ_COMMANDS: bool = false;
    /// Whether an address holds one byte, rather than one register.
    const BYTE_ADDRESSED: bool;
    const BURST_READS: bool;
    const BURST_WRITES: bool;
    const I2C: Protocol = Protocol::PLAIN;
    const SPI: Protocol = Protocol::PLAIN;
    const VSB: Protocol = Protocol::PLAIN;
    const CUSTOM: Protocol;

    /// Puts the header at the start of `buffer`, and gives its length.
    fn put_header(bus: Kind, request: Request, memory: &Self::Memory, buffer: &mut [u8]) -> usize;

    /// Adds the checksums to a transfer that ends with `data`, and gives its new length.
    fn seal(_bus: Kind, _i2c: u8, _request: Request, _: &mut [u8], data: Range<usize>) -> usize {
        data.end
    }

    /// The bytes that the chip sends for `len` bytes of data.
    fn answer_len(_bus: Kind, _request: Request, len: usize) -> usize {
        len
    }

    /// Moves the data of `answer` to its start, and says whether its checksums are right.
    fn unpack(_bus: Kind, _i2c: u8, _request: Request, _sent: &[u8], _answer: &mut [u8]) -> bool {
        true
    }

    /// The data that fit in `room` bytes together with their checksums.
    fn data_room(_bus: Kind, room: usize) -> usize {
        room
    }

    /// Where the status byte goes. It is empty on a bus that has none.
    fn status(_bus: Kind, _memory: &mut Self::Memory) -> &mut [u8] {
        &mut []
    }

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
    Custom,
}

/// Elements of an array that are `stride` addresses apart.
pub struct Run {
    pub place: Place,
    pub count: usize,
    pub stride: usize,
    /// The number of holes before the next run, if a burst may write zeros to them.
    pub holes: usize,
}

/// A transfer that makes the chip do something.
#[derive(Clone, Copy)]
pub struct Command<D = &'static [u8]> {
    pub place: Place,
    pub data: D,
    /// It gives every register its power-on value.
    pub resets: bool,
    /// It is a read of one byte.
    pub by_reading: bool,
    /// The chip gives an answer in a later transfer.
    pub answers_later: bool,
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
