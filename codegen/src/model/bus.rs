//! How bytes reach the chip.

use super::name::Name;
use super::notes::Notes;
use super::values::{Enum, EnumId};
use crate::description::BusKind;

#[derive(Clone, Debug, PartialEq)]
pub struct Bus {
    pub kind: BusKind,
    pub notes: Notes,
    pub max_clock_hz: Option<u32>,
    /// Bytes of register address, sent most significant first: 1 or 2.
    pub address_bytes: u32,
    /// Bits set in the register address of a read.
    pub read_flag: u16,
    /// Bits set in the register address of a write.
    pub write_flag: u16,
    pub paging: Option<Paging>,
    /// The 7-bit address with every strap at code 0. I2C only.
    pub base_address: u8,
    /// Most significant first. I2C only.
    pub straps: Vec<Strap>,
    /// 0 to 3. SPI and VSB only, like all that follows.
    pub mode: u8,
    pub command_byte: Option<CommandByte>,
    /// A read is two transfers: the address, then the data.
    pub two_step_read: bool,
    pub chain: bool,
    /// VSB only.
    pub latch_pulse_ns: u32,
}

impl Bus {
    /// Every I2C address that the straps can give, ascending. With each comes the index of the
    /// value that each strap has for it.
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

/// A pin whose wiring sets some bits of the I2C address.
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

/// A byte before the register address that gives the direction, and the page if there are pages.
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
