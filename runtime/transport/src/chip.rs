//! What a generated crate tells the transport about its chip.

pub use crate::bytes::{
    Bytes, byte_at, bytes_at, copy, head, put_bytes, put_start, set_byte, tail,
};
pub use crate::checksum::Checksum;
pub use crate::piece::{Fill, Piece};
pub use crate::place::{Form, Page, Place, Request, Transfer};
pub use crate::protocol::{Drain, Layout, PageWrite, Protocol};
pub use crate::status::{NoStatus, Status, StatusByte};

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
    /// A byte for each of [`WATCHED`](Self::WATCHED).
    type Watched: Bytes;
    type Status: Status;
    /// Whatever else the chip's crate keeps between transfers.
    type Memory: Default;
    const POWER_ON: Self::Shadow;
    /// The offsets in the shadow of the bytes that a condition goes by.
    const WATCHED: &'static [usize] = &[];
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

    /// What surrounds the data of a transfer, besides its header.
    #[inline(always)]
    fn layout(_bus: Kind, _request: Request) -> Layout {
        Layout::PLAIN
    }

    /// The limit that the program has set, on a chip with transfers that are never cut.
    fn transfer_limit(_memory: &Self::Memory) -> Option<usize> {
        None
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

/// Bytes of the shadow that go to consecutive addresses.
pub struct SettingsBurst {
    pub address: u16,
    pub offset: u16,
    pub len: u16,
}

impl SettingsBurst {
    /// Its byte at `index`.
    pub(crate) fn byte(&self, shadow: &[u8], index: usize) -> Option<u8> {
        shadow.get(usize::from(self.offset) + index).copied().filter(|_| index < self.len.into())
    }
}
