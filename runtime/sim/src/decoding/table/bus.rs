//! How a chip frames transfers on one bus.

use super::condition::Condition;
use super::field::BitRange;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BusKind {
    I2c,
    Spi,
    Vsb,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Bus {
    pub kind: BusKind,
    /// With 0, a transfer is the whole of one register or array.
    pub address_bytes: usize,
    /// The bits of the address field that carry the low bits of the register address.
    pub address_bits: Option<BitRange>,
    /// Bits that are set in the register address of a read.
    pub read_flag: u16,
    /// Bits that are set in the register address of a write.
    pub write_flag: u16,
    /// Bits of the register address without which the chip does not step to the next one.
    pub burst_flag: u16,
    /// Bytes that the chip sends before the data of a read at an address.
    pub dummy_bytes: usize,
    pub checksum: Option<Checksum>,
    pub page_register: Option<u16>,
    pub power_on_page: Option<u8>,
    pub unlock: Option<Unlock>,
    /// It comes before the register address.
    pub command_byte: Option<CommandByte>,
    /// It comes after the register address.
    pub control_byte: Option<CommandByte>,
    /// The bits of the command byte that address pins set.
    pub strap_mask: u8,
    /// Until it holds, the chip answers as if those bits were 0.
    pub straps_when: Option<Condition>,
    /// The register that the chip sends during the first byte of every transfer.
    pub status: Option<String>,
    /// During a wait the chip does not acknowledge its I2C address.
    pub nacks_while_busy: bool,
    /// The SPI mode, 0 to 3.
    pub mode: u8,
    /// A read is two transfers: the request, then the answer. On I2C every chip takes both forms.
    pub two_step_read: bool,
    /// The chip acts on the last bytes that were shifted in, whichever transfer they came from.
    pub shift_register: bool,
    /// The shortest pulse on the latch pin of VSB.
    pub latch_pulse_ns: u64,
}

/// A write that allows one page change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unlock {
    pub register: u16,
    pub key: u8,
}

/// A byte beside the register address that gives the direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CommandByte {
    pub write: u8,
    pub read: u8,
    /// The bits that carry the page, if any do.
    pub page_mask: u8,
}

/// A CRC-8 that takes the high bit of each byte first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Checksum {
    pub polynomial: u8,
    pub initial: u8,
    pub final_xor: u8,
    /// One follows each word of data. With `None`, one ends the transfer and covers all of it.
    pub word_bytes: Option<usize>,
    pub on_reads: bool,
    pub on_writes: bool,
}

impl Bus {
    pub fn new(kind: BusKind) -> Self {
        Self {
            kind,
            address_bytes: 1,
            address_bits: None,
            read_flag: 0,
            write_flag: 0,
            burst_flag: 0,
            dummy_bytes: 0,
            checksum: None,
            page_register: None,
            power_on_page: None,
            unlock: None,
            command_byte: None,
            control_byte: None,
            strap_mask: 0,
            straps_when: None,
            status: None,
            nacks_while_busy: false,
            mode: 0,
            two_step_read: false,
            shift_register: false,
            latch_pulse_ns: 0,
        }
    }

    pub fn is_addressless(&self) -> bool {
        self.address_bytes == 0
    }

    /// Whether `address` is the page register or its lock.
    pub fn is_page_control(&self, address: usize) -> bool {
        let is_address = |register: u16| usize::from(register) == address;
        self.page_register.is_some_and(is_address)
            || self.unlock.is_some_and(|unlock| is_address(unlock.register))
    }
}
