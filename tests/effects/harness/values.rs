//! Compiled into the sample's program: register values to and from numbers.

use regsmith_transport::Register;

/// `is_big` says that the most significant byte is sent first.
pub fn value<R: Register<Bytes = [u8; N]>, const N: usize>(number: u64, is_big: bool) -> R {
    let mut bytes: [u8; N] = number.to_le_bytes()[..N].try_into().unwrap();
    if is_big {
        bytes.reverse();
    }
    R::from_bytes(bytes)
}

/// The bits that the getters of `value` show.
pub fn number<R: Register<Bytes = [u8; N]>, const N: usize>(value: R, is_big: bool) -> u64 {
    let mut bytes = R::encode(value);
    if !is_big {
        bytes.reverse();
    }
    bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
}
