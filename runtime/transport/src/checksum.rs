//! The checksums of a transfer.

use core::ops::Range;

/// A CRC-8 that takes the high bit of each byte first.
#[derive(Clone, Copy)]
pub struct Checksum {
    pub polynomial: u8,
    pub initial: u8,
    pub final_xor: u8,
    /// One follows each word of this many data bytes. `None`: one covers the whole transfer,
    /// I2C address bytes included.
    pub word_len: Option<usize>,
}

impl Checksum {
    /// The bytes of `len` bytes of data with their checksums.
    pub(crate) fn checked_len(self, len: usize) -> usize {
        match self.word_len {
            Some(word_len) => len + len.div_ceil(word_len),
            None => len + 1,
        }
    }

    /// The data that fit in `room` bytes together with their checksums.
    pub(crate) fn data_room(self, room: usize) -> usize {
        match self.word_len {
            Some(word_len) => room / (word_len + 1) * word_len,
            None => room.saturating_sub(1),
        }
    }

    /// Adds the checksums to a transfer that ends with `data`, and gives its new length.
    pub(crate) fn seal(self, i2c: Option<u8>, buffer: &mut [u8], data: Range<usize>) -> usize {
        let Some(word_len) = self.word_len else {
            let sum = self.of_transfer(i2c, buffer.get(..data.end).unwrap_or_default(), &[]);
            insert(buffer, data.end, sum);
            return data.end + 1;
        };
        let mut start = data.start;
        let mut end = data.end;
        while start < end {
            let word_end = end.min(start + word_len);
            let sum = self.of_word(buffer.get(start..word_end).unwrap_or_default());
            end += 1;
            insert(buffer.get_mut(..end).unwrap_or_default(), word_end, sum);
            start = word_end + 1;
        }
        end
    }

    /// Takes the checksums out of `answer`, and says whether all of them are right.
    pub(crate) fn unpack(self, i2c: Option<u8>, sent: &[u8], answer: &mut [u8]) -> bool {
        let Some(word_len) = self.word_len else {
            let Some((&sum, data)) = answer.split_last() else { return false };
            return sum == self.of_transfer(i2c, sent, data);
        };
        for word in answer.chunks(word_len + 1) {
            if word.split_last().is_none_or(|(&sum, data)| sum != self.of_word(data)) {
                return false;
            }
        }
        for index in word_len..answer.len() {
            let byte = answer.get(index + index / word_len).copied();
            if let (Some(byte), Some(slot)) = (byte, answer.get_mut(index)) {
                *slot = byte;
            }
        }
        true
    }

    fn of_word(self, word: &[u8]) -> u8 {
        self.update(self.initial, word) ^ self.final_xor
    }

    fn of_transfer(self, i2c: Option<u8>, sent: &[u8], received: &[u8]) -> u8 {
        let mut sum = self.initial;
        for (bytes, read_bit) in [(sent, 0), (received, 1)] {
            if let Some(address) = i2c.filter(|_| !bytes.is_empty()) {
                sum = self.update(sum, &[(address << 1) | read_bit]);
            }
            sum = self.update(sum, bytes);
        }
        sum ^ self.final_xor
    }

    fn update(self, mut sum: u8, bytes: &[u8]) -> u8 {
        for byte in bytes {
            sum ^= byte;
            for _ in 0..8 {
                sum = if sum & 0x80 == 0 { sum << 1 } else { (sum << 1) ^ self.polynomial };
            }
        }
        sum
    }
}

/// Puts `byte` at `index`, and moves what follows along. The last byte drops out.
fn insert(bytes: &mut [u8], index: usize, mut byte: u8) {
    for slot in bytes.iter_mut().skip(index) {
        byte = core::mem::replace(slot, byte);
    }
}
