//! CRC-8 checksums: after each word of data, or at the end of a whole transfer.

use super::super::map::Direction;
use super::super::table::Checksum;
use super::super::violation::{Violation, ViolationKind};

/// A checksum that is being worked out.
#[derive(Clone, Copy, Debug)]
pub struct Crc {
    pub checksum: Checksum,
    /// The bytes that it covers so far.
    pub bytes: usize,
    remainder: u8,
}

impl Crc {
    pub fn new(checksum: Checksum) -> Self {
        Self { checksum, bytes: 0, remainder: checksum.initial }
    }

    pub fn add(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.remainder ^= byte;
            for _ in 0..8 {
                let overflows = self.remainder & 0x80 != 0;
                self.remainder <<= 1;
                if overflows {
                    self.remainder ^= self.checksum.polynomial;
                }
            }
        }
        self.bytes += bytes.len();
    }

    /// Adds the byte that follows an I2C start, if the bus is I2C.
    pub fn add_i2c_address(&mut self, address: Option<u8>, direction: Direction) {
        if let Some(address) = address {
            self.add(&[(address << 1) | u8::from(direction == Direction::Read)]);
        }
    }

    pub fn result(&self) -> u8 {
        self.remainder ^ self.checksum.final_xor
    }
}

pub fn compare(found: u8, expected: u8) -> Result<(), Violation> {
    if found == expected {
        return Ok(());
    }
    let message = format!("the checksum is {found:#04X}, and should be {expected:#04X}");
    Err(Violation::new(ViolationKind::Checksum, message))
}

/// The data in `bytes`, which are words that each have their checksum.
pub fn checked_words(checksum: Checksum, size: usize, bytes: &[u8]) -> Result<Vec<u8>, Violation> {
    let mut data = Vec::new();
    for word in bytes.chunks(size + 1) {
        let Some(&found) = word.get(size) else {
            return Err(missing());
        };
        let mut crc = Crc::new(checksum);
        crc.add(&word[..size]);
        compare(found, crc.result())?;
        data.extend(&word[..size]);
    }
    Ok(data)
}

/// The data in `sent`, which has a header and ends with the checksum of the whole transfer.
pub fn checked_transfer(
    mut crc: Crc,
    sent: &[u8],
    header_len: usize,
) -> Result<Vec<u8>, Violation> {
    let Some((&found, data)) = sent[header_len..].split_last() else {
        return Err(missing());
    };
    crc.add(&sent[..sent.len() - 1]);
    compare(found, crc.result())?;
    Ok(data.to_vec())
}

fn missing() -> Violation {
    Violation::new(ViolationKind::Checksum, "a write ends without its checksum")
}
