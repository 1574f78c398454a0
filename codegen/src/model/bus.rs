//! How bytes reach the chip.

use super::bits::BitRange;
use super::condition::Condition;
use super::ids::RegisterId;
use super::name::Name;
use super::notes::Notes;
use super::values::{Enum, EnumId};
use crate::description::{BusKind, ChainFraming};

#[derive(Clone, Debug, PartialEq)]
pub struct Bus {
    pub kind: BusKind,
    pub notes: Notes,
    pub max_clock_hz: Option<u32>,
    /// Bytes of register address, sent most significant first: 1 or 2. It is 0 on every bus of a
    /// chip with no addresses, which has no other framing either, except for a checksum.
    pub address_bytes: u32,
    /// The bits of the address field that carry the low bits of the register address.
    pub address_bits: Option<BitRange>,
    /// Bits set in the register address of a read.
    pub read_flag: u16,
    /// Bits set in the register address of a write.
    pub write_flag: u16,
    /// Bits set in the register address of a transfer that covers more than one address.
    pub burst_flag: u16,
    /// Bytes that the chip sends before the data of a read with [`Header::Address`](super::Header).
    pub dummy_bytes: u32,
    /// Every read is two transfers: the address or opcode, then the data.
    pub two_step_read: bool,
    pub checksum: Option<Checksum>,
    pub paging: Option<Paging>,
    /// The 7-bit address with every strap at code 0. I2C only.
    pub base_address: u8,
    /// While it is busy, the chip does not acknowledge, and may be polled. I2C only.
    pub nacks_while_busy: bool,
    /// Most significant first. They set bits of the I2C address, or else of the command byte.
    pub straps: Vec<Strap>,
    /// 0 to 3. SPI and VSB only, like all that follows.
    pub mode: u8,
    pub command_byte: Option<CommandByte>,
    /// Like `command_byte`, but after the address. At most one of the two carries the page.
    pub control_byte: Option<CommandByte>,
    /// Until it holds, the chip answers as if every strap had code 0.
    pub straps_when: Option<Condition>,
    /// The one-byte register that the chip sends during the first byte of every transfer.
    pub status: Option<RegisterId>,
    pub chain: bool,
    /// The framing of a chain, if it is known; the `_chain` constructors then take none.
    pub chain_framing: Option<ChainFraming>,
    /// VSB only.
    pub latch_pulse_ns: u32,
}

impl Bus {
    /// A register address in its place within the address field, without any flag.
    pub fn address_field(&self, address: u16) -> u16 {
        match self.address_bits {
            Some(bits) => ((u32::from(address) % (1 << bits.width)) << bits.lsb) as u16,
            None => address,
        }
    }

    /// The command byte or the control byte, whichever carries the page.
    pub fn page_byte(&self) -> Option<&CommandByte> {
        self.command_byte.iter().chain(&self.control_byte).find(|byte| byte.page_width > 0)
    }

    /// Every I2C address that the straps can give, ascending. With each comes the index of the
    /// value that each strap has for it. On other buses, these are the bits of the command byte.
    pub fn addresses(&self, enums: &[Enum]) -> Vec<(u8, Vec<usize>)> {
        let mut found = vec![(self.base_address, Vec::new())];
        for strap in &self.straps {
            let mut longer = Vec::new();
            for (address, choices) in &found {
                for (index, value) in enums[strap.values].values.iter().enumerate() {
                    let bits = (value.codes[0] << strap.lsb) as u8;
                    longer.push((address | bits, [choices.as_slice(), &[index]].concat()));
                }
            }
            found = longer;
        }
        found
    }
}

/// A pin whose wiring sets some bits of the I2C address, or of the command byte.
#[derive(Clone, Debug, PartialEq)]
pub struct Strap {
    pub name: Name,
    pub notes: Notes,
    pub lsb: u32,
    pub width: u32,
    pub values: EnumId,
}

/// Pages chosen through a register.
#[derive(Clone, Debug, PartialEq)]
pub struct Paging {
    pub notes: Notes,
    pub register: u16,
    /// The page that is selected at power-on.
    pub reset: Option<u8>,
    pub unlock: Option<Unlock>,
}

/// A write that allows one page change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unlock {
    pub register: u16,
    pub value: u8,
}

/// A byte beside the register address that gives the direction, and perhaps the page.
#[derive(Clone, Debug, PartialEq)]
pub struct CommandByte {
    pub write: u8,
    pub read: u8,
    pub page_lsb: u32,
    /// 0 when the byte carries no page.
    pub page_width: u32,
    /// The page sent with an address that is in no page.
    pub unpaged_page: u8,
}

impl CommandByte {
    /// The byte for one transfer, with every strap at code 0.
    pub fn value(&self, page: Option<u8>, is_read: bool) -> u8 {
        let base = if is_read { self.read } else { self.write };
        if self.page_width == 0 {
            return base;
        }
        base | page.unwrap_or(self.unpaged_page) << self.page_lsb
    }
}

/// A CRC-8 that takes the high bit of each byte first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Checksum {
    pub polynomial: u8,
    pub initial: u8,
    pub final_xor: u8,
    /// One follows each word of this many data bytes, and covers only them; all data are whole
    /// words. `None`: one ends the transfer and covers all of it, I2C address bytes included.
    pub word_bytes: Option<u32>,
    /// The chip sends it with what is read.
    pub on_reads: bool,
    /// The driver sends it with what is written.
    pub on_writes: bool,
}
