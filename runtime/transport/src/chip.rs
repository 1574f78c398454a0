//! What a generated crate tells the transport about its chip.

use core::ops::Range;

pub use crate::place::{Page, Place, Request, Transfer};

/// A byte array of any length.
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

/// Puts `header` at the start of `buffer` if it fits, and gives its length.
#[inline(always)]
pub fn put_start<const LEN: usize>(buffer: &mut [u8], header: [u8; LEN]) -> usize {
    if let Some(start) = buffer.first_chunk_mut() {
        *start = header;
    }
    LEN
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
pub fn byte_at(bytes: &[u8], index: usize) -> u8 {
    debug_assert!(index < bytes.len());
    bytes.get(index).copied().unwrap_or(0)
}

/// `bytes[index] = byte`
pub fn set_byte(bytes: &mut [u8], index: usize, byte: u8) {
    debug_assert!(index < bytes.len());
    if let Some(slot) = bytes.get_mut(index) {
        *slot = byte;
    }
}

pub trait Chip {
    /// Holds the longest transfer to one chip on any of its buses, with its header.
    type Buffer: Bytes;
    /// The same for a transfer with one byte of data.
    type ShortBuffer: Bytes;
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
    /// Whether an address holds one byte, rather than one register.
    const BYTE_ADDRESSED: bool;
    const BURST_READS: bool;
    const BURST_WRITES: bool;

    const CUSTOM: Protocol;
    // A device cannot be made on a bus that the chip lacks, so these defaults are never used.
    const I2C: Protocol = Self::CUSTOM;
    const SPI: Protocol = Self::CUSTOM;
    const VSB: Protocol = Self::CUSTOM;

    /// Puts the header at the start of `buffer`, and gives its length.
    fn put_header(bus: Kind, request: Request, memory: &Self::Memory, buffer: &mut [u8]) -> usize;

    /// Adds the checksums to a transfer that ends with `data`, and gives its new length.
    fn seal(_: Kind, _: &Self::Memory, _: Request, _: &mut [u8], data: Range<usize>) -> usize {
        data.end
    }

    /// The bytes that the chip sends for `len` bytes of data.
    fn answer_len(_bus: Kind, _request: Request, len: usize) -> usize {
        len
    }

    /// Moves the data of `answer` to its start, and says whether its checksums are right.
    fn unpack(_: Kind, _: &Self::Memory, _: Request, _sent: &[u8], _answer: &mut [u8]) -> bool {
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

    /// Says whether the last transfer has left a status byte.
    fn note_status(_bus: Kind, _memory: &mut Self::Memory, _has_status: bool) {}

    /// The first rule that these settings break.
    ///
    /// Some chips power on with settings that break a rule. Those count only if `include_power_on`.
    fn broken_rule(_: &Self::Shadow, _: Kind, _include_power_on: bool) -> Option<&'static str> {
        None
    }

    /// Whether these settings make the chip answer a read on its data-in wire.
    fn answers_on_data_in(_shadow: &Self::Shadow) -> bool {
        false
    }
}

/// The chip can be daisy-chained.
#[diagnostic::on_unimplemented(message = "this chip cannot be daisy-chained")]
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

/// What the transport needs to know of one bus of a chip. The chip's crate makes the headers.
#[derive(Clone, Copy)]
pub struct Protocol {
    /// The bytes before the data of a write to an address.
    pub header_len: usize,
    /// The most data bytes for one chip in one transfer, unless the user sets a lower limit.
    pub max_data_len: usize,
    /// A transfer limit must leave room for this many data bytes of each chip.
    pub least_data_len: usize,
    /// A transfer limit must also be at least this, for opcodes and checksums.
    pub least_limit: usize,
    /// The data bytes that a read gives up for its dummy bytes.
    pub dummy_room: usize,
    pub has_checksum: bool,
    pub page_register: Option<u16>,
    /// The register and the key of the write that allows one page change.
    pub unlock: Option<(u16, u8)>,
    /// A read is two transfers: the header, then the data.
    pub two_step_read: bool,
    /// After an interruption the chip may be waiting to give an answer of up to this many bytes.
    pub drain_len: usize,
    /// The chip acts on whatever its shift register holds when a transfer ends. So the bytes of a
    /// transfer that was cut short can land in any register.
    pub shift_register: bool,
}
