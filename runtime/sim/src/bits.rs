//! Bits of a register value, which is kept with its least significant byte first.

pub fn bit(value: &[u8], at: usize) -> bool {
    value[at / 8] >> (at % 8) & 1 == 1
}

pub fn set_bit(value: &mut [u8], at: usize, on: bool) {
    value[at / 8] = value[at / 8] & !(1 << (at % 8)) | u8::from(on) << (at % 8);
}

/// At most 64 bits.
pub fn get(value: &[u8], lsb: usize, width: usize) -> u64 {
    let mut gathered = 0_u128;
    for &byte in value[lsb / 8..(lsb + width).div_ceil(8)].iter().rev() {
        gathered = gathered << 8 | u128::from(byte);
    }
    (gathered >> (lsb % 8) & ((1 << width) - 1)) as u64
}

pub fn set(value: &mut [u8], lsb: usize, width: usize, code: u64) {
    (0..width).for_each(|index| set_bit(value, lsb + index, code >> index & 1 == 1));
}

/// Any number of bits, as a value of their own.
pub fn slice(value: &[u8], lsb: usize, width: usize) -> Vec<u8> {
    let byte = |from: usize| get(value, lsb + from, (width - from).min(8)) as u8;
    (0..width).step_by(8).map(byte).collect()
}

pub fn from_hex(digits: &str, size: usize) -> Vec<u8> {
    let mut value = vec![0; size];
    for (index, digit) in digits.chars().rev().filter_map(|digit| digit.to_digit(16)).enumerate() {
        set(&mut value, index * 4, 4, digit.into());
    }
    value
}

pub fn to_hex(value: &[u8]) -> String {
    value.iter().rev().fold("0x".to_owned(), |text, byte| text + &format!("{byte:02X}"))
}
