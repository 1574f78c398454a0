//! How a chip frames transfers on one bus.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BusKind {
    I2c,
    Spi,
    Vsb,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Bus {
    pub kind: BusKind,
    pub address_bytes: usize,
    /// Bits that are set in the register address of a read.
    pub read_flag: u16,
    /// Bits that are set in the register address of a write.
    pub write_flag: u16,
    pub page_register: Option<u16>,
    pub power_on_page: Option<u8>,
    pub unlock: Option<Unlock>,
    pub command_byte: Option<CommandByte>,
    /// A read is two transfers: the request, then the answer.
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

/// A byte before the register address.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CommandByte {
    pub write: u8,
    pub read: u8,
    /// The bits that carry the page, if any do.
    pub page_mask: u8,
}

impl Bus {
    pub fn new(kind: BusKind) -> Self {
        Self {
            kind,
            address_bytes: 1,
            read_flag: 0,
            write_flag: 0,
            page_register: None,
            power_on_page: None,
            unlock: None,
            command_byte: None,
            two_step_read: false,
            shift_register: false,
            latch_pulse_ns: 0,
        }
    }

    /// Whether `address` is the page register or its lock.
    pub fn is_page_control(&self, address: usize) -> bool {
        let is_address = |register: u16| usize::from(register) == address;
        self.page_register.is_some_and(is_address)
            || self.unlock.is_some_and(|unlock| is_address(unlock.register))
    }
}
