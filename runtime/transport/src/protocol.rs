//! What the transport needs to know of a chip's transfers on one bus. The chip's crate makes the
//! headers.

use crate::bytes::{byte_at, head, set_byte};
use crate::checksum::Checksum;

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
    /// The data bytes that a read gives up for the bytes that it skips.
    pub skipped_room: usize,
    /// A transfer limit leaves room for this, whichever way the data go.
    pub checksum: Option<Checksum>,
    /// The writes that select a page, in order.
    pub page_selection: &'static [PageWrite],
    pub drain: Drain,
    /// The chip acts on whatever its shift register holds when a transfer ends. So the bytes of a
    /// transfer that was cut short can land in any register.
    pub is_shift_register: bool,
}

impl Protocol {
    /// A bus with nothing but an address of one byte.
    pub const PLAIN: Self = Self {
        header_len: 1,
        max_data_len: 1,
        least_data_len: 1,
        least_limit: 0,
        skipped_room: 0,
        checksum: None,
        page_selection: &[],
        drain: Drain { len: 0, least_len: 0, follows_any_failure: false },
        is_shift_register: false,
    };
}

/// A write of one byte to an address that is in no page.
#[derive(Clone, Copy)]
pub struct PageWrite {
    pub address: u16,
    /// `None` stands for the page's number.
    pub value: Option<u8>,
}

/// The zeros that take an answer which the chip may be waiting to give after an interruption.
#[derive(Clone, Copy)]
pub struct Drain {
    /// For each chip, if the answer's length is not known. 0 if the chip never waits with one.
    pub len: usize,
    /// Fewer could ask for another answer.
    pub least_len: usize,
    /// Otherwise they follow only a transfer that has no address.
    pub follows_any_failure: bool,
}

/// What surrounds the data of one write or read, besides its header.
#[derive(Clone, Copy)]
pub struct Layout {
    pub sent_checksum: Option<Checksum>,
    /// The answer comes in a transfer of its own.
    pub answers_later: bool,
    /// Bytes before the data of the answer that mean nothing.
    pub skipped: usize,
    pub answer_checksum: Option<Checksum>,
}

impl Layout {
    pub const PLAIN: Self =
        Self { sent_checksum: None, answers_later: false, skipped: 0, answer_checksum: None };

    /// The bytes that follow the header for `len` bytes of data.
    pub(crate) fn sent_len(self, len: usize) -> usize {
        self.sent_checksum.map_or(len, |checksum| checksum.checked_len(len))
    }

    /// The bytes that the chip sends for `len` bytes of data.
    #[inline(always)]
    pub(crate) fn answer_len(self, len: usize) -> usize {
        self.skipped + self.answer_checksum.map_or(len, |checksum| checksum.checked_len(len))
    }

    /// Moves the data of `answer` to its start, and says whether their checksums are right.
    #[inline(always)]
    pub(crate) fn unpack(self, i2c_address: Option<u8>, sent: &[u8], answer: &mut [u8]) -> bool {
        let len = answer.len().saturating_sub(self.skipped);
        if self.skipped > 0 {
            for index in 0..len {
                let byte = byte_at(answer, index + self.skipped);
                set_byte(answer, index, byte);
            }
        }
        self.answer_checksum
            .is_none_or(|checksum| checksum.unpack(i2c_address, sent, head(answer, len)))
    }
}
