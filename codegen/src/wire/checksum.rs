//! The checksums of a transfer.

use super::transfer::{Byte, Part, Role};
use crate::model::Checksum;

/// The part with the checksum of `covered`, which is unknown if any of those bytes is.
pub(super) fn part(checksum: Checksum, role: Role, covered: &[Byte]) -> Part {
    let byte = match Byte::values(covered) {
        Some(values) => Byte::Known(crc(checksum, &values)),
        None => Byte::Unknown(0),
    };
    Part { role, bytes: vec![byte] }
}

/// Divides by the polynomial one bit at a time, high bit first.
fn crc(checksum: Checksum, bytes: &[u8]) -> u8 {
    let mut remainder = checksum.initial;
    for byte in bytes {
        for bit in (0..8).rev() {
            let divides = (remainder >> 7) != (byte >> bit) & 1;
            remainder <<= 1;
            if divides {
                remainder ^= checksum.polynomial;
            }
        }
    }
    remainder ^ checksum.final_xor
}
