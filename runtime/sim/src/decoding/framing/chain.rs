//! How the bytes of a transfer are shared out among the chips of a daisy chain.

use std::ops::Range;

/// One chip alone is a chain of one.
#[derive(Clone, Copy, Debug)]
pub struct Chain {
    pub chips: usize,
    /// One header precedes the data of all chips. Otherwise each chip has its own.
    pub one_header: bool,
}

/// One chip's bytes within a transfer.
pub struct Share {
    pub chip: usize,
    pub header: Range<usize>,
    pub data: Range<usize>,
}

impl Chain {
    pub const SINGLE_CHIP: Self = Self { chips: 1, one_header: false };

    /// The length of a transfer that gives `data_len` bytes to each chip.
    pub fn transfer_len(self, header_len: usize, data_len: usize) -> usize {
        let headers = if self.one_header { 1 } else { self.chips };
        headers * header_len + self.chips * data_len
    }

    /// The shares in the order in which they are sent, which is the farthest chip first.
    pub fn shares(self, header_len: usize, data_len: usize) -> Vec<Share> {
        let mut shares = Vec::new();
        let mut header = 0..header_len;
        let mut next = header_len;
        for chip in (0..self.chips).rev() {
            if !shares.is_empty() && !self.one_header {
                header = next..next + header_len;
                next = header.end;
            }
            shares.push(Share { chip, header: header.clone(), data: next..next + data_len });
            next += data_len;
        }
        shares
    }
}
