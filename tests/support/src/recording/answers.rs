//! What the recorded chip answers. It depends only on the question, so that a change in one call
//! leaves the others alone.

use super::text::digest;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Answers {
    #[default]
    Usual,
    /// Every bit differs from the usual, so the driver takes the other side of what it tests.
    Inverted,
    WrongChecksum,
}

/// The CRC-8 that a chip sends with its answers.
#[derive(Clone, Copy)]
pub struct Checksum {
    pub polynomial: u8,
    pub initial: u8,
    pub final_xor: u8,
    /// One follows each word of this many bytes. `None`: one covers the whole transfer.
    pub word_bytes: Option<usize>,
}

pub struct Question<'a> {
    pub i2c_address: Option<u8>,
    /// What the transfer has sent so far.
    pub sent: &'a [u8],
    /// What the transfer before has sent.
    pub sent_before: &'a [u8],
}

impl Answers {
    pub fn status(self) -> u8 {
        self.adjust(0x4E)
    }

    pub fn fill(self, question: &Question, checksum: Option<Checksum>, answer: &mut [u8]) {
        let asked = if question.sent.is_empty() { question.sent_before } else { question.sent };
        let mut next = digest(asked) as u8;
        for byte in answer.iter_mut() {
            *byte = self.adjust(next);
            next = next.wrapping_add(0x3B);
        }
        if let Some(checksum) = checksum {
            checksum.insert(question, answer);
        }
        if let (Self::WrongChecksum, Some(last)) = (self, answer.last_mut()) {
            *last ^= 1;
        }
    }

    fn adjust(self, byte: u8) -> u8 {
        if self == Self::Inverted { !byte } else { byte }
    }
}

impl Checksum {
    fn insert(self, question: &Question, answer: &mut [u8]) {
        if let Some(word_bytes) = self.word_bytes {
            // From the end, because dummy bytes may come first.
            for word in answer.rchunks_exact_mut(word_bytes + 1) {
                word[word_bytes] = self.of(&word[..word_bytes]);
            }
        } else if let Some((sum, data)) = answer.split_last_mut() {
            let mut covered = Vec::new();
            if !question.sent.is_empty() {
                covered.extend(question.i2c_address.map(|address| address << 1));
                covered.extend(question.sent);
            }
            covered.extend(question.i2c_address.map(|address| (address << 1) | 1));
            covered.extend(&*data);
            *sum = self.of(&covered);
        }
    }

    fn of(self, bytes: &[u8]) -> u8 {
        let bits = bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| (byte >> bit) & 1));
        let shift_in = |sum: u8, bit: u8| (sum << 1) ^ (((sum >> 7) ^ bit) * self.polynomial);
        bits.fold(self.initial, shift_in) ^ self.final_xor
    }
}
