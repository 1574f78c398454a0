//! What a generated crate tells the transport about its chip.

use crate::AddressError;
pub use crate::value::Register;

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

/// What follows the first `start` bytes.
#[inline]
pub fn tail(bytes: &[u8], start: usize) -> &[u8] {
    &bytes[start.min(bytes.len())..]
}

#[doc(hidden)]
pub trait Chip {
    /// Holds the longest transfer to one chip, with its header.
    type Buffer: Bytes;
    /// The registers that the driver keeps a copy of, end to end, padded to whole words.
    type Shadow: Bytes;
    const POWER_ON: Self::Shadow;
    /// Bytes in the widest register.
    const WIDEST: usize;
    /// Whether an address holds one byte, rather than one register.
    const BYTE_ADDRESSED: bool;
    const BURST_READS: bool;
    const BURST_WRITES: bool;
    const I2C: Protocol = Protocol::PLAIN;
    const SPI: Protocol = Protocol::PLAIN;
    const VSB: Protocol = Protocol::PLAIN;

    /// The first rule that these settings break. Unless `strict`, the power-on values break none.
    fn broken_rule(_shadow: &Self::Shadow, _bus: Kind, _strict: bool) -> Option<&'static str> {
        None
    }
}

/// The chip can be daisy-chained.
#[diagnostic::on_unimplemented(message = "this chip cannot be daisy-chained")]
#[doc(hidden)]
pub trait Chained: Chip {}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    I2c,
    Spi,
    Vsb,
}

/// An `Option<u8>` that takes a Cortex-M0 one instruction to compare.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Page(u16);

impl Page {
    /// No page, or an unknown one.
    pub const NONE: Self = Self(0x100);

    #[inline]
    pub fn number(self) -> Option<u8> {
        self.0.try_into().ok()
    }
}

/// A page above an address, in one word so that it takes one argument register.
#[derive(Clone, Copy)]
pub struct Place(u32);

impl Place {
    pub const fn paged(page: u8, address: u16) -> Self {
        Self((page as u32) << 16 | address as u32)
    }

    pub const fn unpaged(address: u16) -> Self {
        Self((Page::NONE.0 as u32) << 16 | address as u32)
    }

    #[inline]
    pub fn page(self) -> Page {
        Page((self.0 >> 16) as u16)
    }

    /// So many copies of a repeated page, and so many addresses, further on.
    #[inline]
    pub fn offset(self, pages: u8, addresses: usize) -> Self {
        Self(self.0 + (u32::from(pages) << 16) + addresses as u32)
    }

    #[inline]
    pub fn with_address(self, address: u16) -> Self {
        Self(self.0 & !0xFFFF | u32::from(address))
    }
}

/// Elements of an array that are `stride` addresses apart.
pub struct Run {
    pub place: Place,
    pub count: usize,
    pub stride: usize,
}

#[derive(Clone, Copy)]
pub struct Command {
    pub place: Place,
    pub value: Option<u8>,
    pub resets: bool,
}

/// How one bus frames a transfer.
#[derive(Clone, Copy)]
pub struct Protocol {
    pub command_byte: Option<CommandByte>,
    pub wide_address: bool,
    pub read_flag: u16,
    pub write_flag: u16,
    pub page_register: Option<u16>,
    /// The register and key that allow one page change.
    pub unlock: Option<(u16, u8)>,
    pub two_step_read: bool,
}

#[derive(Clone, Copy)]
pub struct CommandByte {
    pub write: u8,
    pub read: u8,
    /// `None` when the byte carries no page.
    pub page_shift: Option<u8>,
    pub unpaged_page: u8,
}

impl Protocol {
    pub const PLAIN: Self = Self {
        command_byte: None,
        wide_address: false,
        read_flag: 0,
        write_flag: 0,
        page_register: None,
        unlock: None,
        two_step_read: false,
    };

    pub const fn header_len(self) -> usize {
        1 + self.command_byte.is_some() as usize + self.wide_address as usize
    }

    /// Gives `push` the bytes that come before the data.
    #[inline(always)]
    pub fn header(self, place: Place, read: bool, mut push: impl FnMut(u8)) {
        if let Some(command) = self.command_byte {
            let page = place.page().number().unwrap_or(command.unpaged_page);
            let base = if read { command.read } else { command.write };
            push(base | command.page_shift.map_or(0, |shift| page << shift));
        }
        let flag = if read { self.read_flag } else { self.write_flag };
        let [high, low] = (place.0 as u16 | flag).to_be_bytes();
        if self.wide_address {
            push(high);
        }
        push(low);
    }
}

/// `address`, if its bit is set in `valid`.
pub const fn check_address(address: u8, valid: u128) -> Result<u8, AddressError> {
    if address < 0x80 && valid >> address & 1 == 1 {
        Ok(address)
    } else if valid >> (address >> 1) & 1 == 1 {
        Err(AddressError::EightBit { seven_bit: address >> 1 })
    } else {
        Err(AddressError::NotThisChip)
    }
}
