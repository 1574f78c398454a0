//! The bytes that a chain of shift registers still holds from earlier transfers.

/// More than any chain holds.
const MOST_KEPT_BYTES: usize = 1 << 16;

#[derive(Default)]
pub struct ShiftRegister {
    /// The newest is last.
    bytes: Vec<u8>,
    /// The length that the last transfer had, or should have had.
    len: usize,
}

impl ShiftRegister {
    /// Shifts `sent` in, and returns the length that the transfer should have had.
    ///
    /// When `whole_len` is not known, that of the transfer before is taken.
    pub fn shift_in(&mut self, sent: &[u8], whole_len: Option<usize>) -> usize {
        self.len = whole_len.unwrap_or(self.len);
        if self.bytes.len() > 2 * MOST_KEPT_BYTES {
            self.bytes.drain(..self.bytes.len() - MOST_KEPT_BYTES);
        }
        self.bytes.extend(sent);
        self.len
    }

    /// Whether all that it holds was seen going in.
    pub fn is_full(&self) -> bool {
        self.bytes.len() >= self.len
    }

    /// What it holds, with zeros for what was not seen.
    pub fn held(&self) -> Vec<u8> {
        let mut held = vec![0; self.len.saturating_sub(self.bytes.len())];
        held.extend(&self.bytes[self.bytes.len().saturating_sub(self.len)..]);
        held
    }
}
