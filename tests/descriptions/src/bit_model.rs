//! A register as a list of bits. It shares nothing with the generator or the runtime.

/// Least significant first.
#[derive(Clone)]
pub struct Bits(pub Vec<bool>);

impl Bits {
    pub fn random(width: usize, rng: &mut fastrand::Rng) -> Self {
        // The ends of the range find more faults than its middle.
        match rng.usize(..5) {
            0 => Self(vec![false; width]),
            1 => Self(vec![true; width]),
            _ => Self((0..width).map(|_| rng.bool()).collect()),
        }
    }

    pub fn from_number(number: u128, width: usize) -> Self {
        Self((0..width).map(|bit| (number >> bit) & 1 == 1).collect())
    }

    pub fn get(&self, lsb: usize, width: usize) -> Self {
        Self(self.0[lsb..lsb + width].to_vec())
    }

    pub fn set(&mut self, lsb: usize, bits: &Self) {
        self.0[lsb..lsb + bits.0.len()].copy_from_slice(&bits.0);
    }

    pub fn unsigned(&self) -> u128 {
        let mut number = 0;
        for &bit in self.0.iter().rev() {
            number = (number << 1) | u128::from(bit);
        }
        number
    }

    /// The bits as a two's-complement number.
    pub fn signed(&self) -> i128 {
        let is_negative = self.0[self.0.len() - 1];
        let mut number = if is_negative { -1 } else { 0 };
        for &bit in self.0.iter().rev() {
            number = (number << 1) | i128::from(bit);
        }
        number
    }

    pub fn bytes(&self, big_endian: bool) -> Vec<u8> {
        let bytes = self.0.chunks(8).map(|byte| Self(byte.to_vec()).unsigned() as u8);
        if big_endian { bytes.rev().collect() } else { bytes.collect() }
    }

    /// The bytes as the recording bus prints them.
    pub fn hex(&self, big_endian: bool) -> String {
        let bytes = self.bytes(big_endian);
        let digits: Vec<String> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        digits.join(" ")
    }
}
