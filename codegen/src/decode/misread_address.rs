//! Which chip an I2C message may be for, if a glitch of SCL has shifted its address.

use crate::capture::Message;

/// Whether `message`, with `extra_bits` after its last byte, may be a write to `address` in whose
/// address byte the analyzer saw one clock too many or too few.
pub fn may_write_to(address: u8, message: &Message, extra_bits: u8) -> bool {
    let seen = bits(message.address << 1 | u8::from(message.is_read));
    // SDA is low after the start, and again in the acknowledge.
    let meant = [&[false][..], &bits(address << 1), &[false]].concat();
    (0..=8).any(|at| {
        let mut shifted = meant.clone();
        match extra_bits {
            1 if !message.bytes.is_empty() => shifted.insert(at, meant[at]),
            8 if at > 0 => _ = shifted.remove(at),
            _ => return false,
        }
        shifted[1..=8] == seen
    })
}

/// The most significant first.
fn bits(byte: u8) -> [bool; 8] {
    std::array::from_fn(|at| byte << at >= 0x80)
}
