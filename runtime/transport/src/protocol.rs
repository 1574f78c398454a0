//! What the transport needs to know of one bus of a chip. The chip's crate makes the headers.

/// A command byte, a register address of two bytes and a control byte.
pub const MAX_HEADER_LEN: usize = 4;
/// Room for a header, one byte of data and a checksum.
pub const ONE_BYTE_BUFFER_LEN: usize = MAX_HEADER_LEN + 2;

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
    /// The chip sends its status during the first byte of every transfer.
    pub has_status: bool,
    pub page_register: Option<u16>,
    pub unlock: Option<Unlock>,
    /// A read is two transfers: the header, then the data.
    pub two_step_read: bool,
    /// After an interruption the chip may be waiting to give an answer of up to this many bytes.
    pub drain_len: usize,
    /// The chip acts on whatever its shift register holds when a transfer ends. So the bytes of a
    /// transfer that was cut short can land in any register.
    pub shift_register: bool,
}

/// The write that allows one page change.
#[derive(Clone, Copy)]
pub struct Unlock {
    pub register: u16,
    pub key: u8,
}

impl Protocol {
    pub const PLAIN: Self = Self {
        header_len: 1,
        max_data_len: 1,
        least_data_len: 1,
        least_limit: 0,
        dummy_room: 0,
        has_checksum: false,
        has_status: false,
        page_register: None,
        unlock: None,
        two_step_read: false,
        drain_len: 0,
        shift_register: false,
    };
}
