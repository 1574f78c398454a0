//! The operations of embedded-hal that a driver may issue. `docs/using.md` has the same list.

use embedded_hal::i2c;
use embedded_hal::spi::Operation::{self, Read, Transfer, TransferInPlace, Write};

use crate::strict::Step;

/// Whether `step` is on the list.
pub fn is_listed(step: &Step) -> bool {
    match step {
        Step::I2c(_, operations) => operations.iter().all(has_bytes),
        Step::Spi(operations) => operations.iter().all(is_sound) && is_transaction(operations),
        Step::Vsb(operation) => is_sound(operation),
        Step::Flush | Step::Latch { .. } | Step::WaitNs(_) => true,
    }
}

fn has_bytes(operation: &i2c::Operation) -> bool {
    match operation {
        i2c::Operation::Write(bytes) => !bytes.is_empty(),
        i2c::Operation::Read(bytes) => !bytes.is_empty(),
    }
}

fn is_sound(operation: &Operation<u8>) -> bool {
    match operation {
        Write(bytes) => !bytes.is_empty(),
        Read(bytes) => !bytes.is_empty(),
        Transfer(status, first) => status.len() == 1 && first.len() == 1,
        TransferInPlace(bytes) => !bytes.is_empty() && bytes.iter().all(|&byte| byte == 0),
        Operation::DelayNs(_) => false,
    }
}

fn is_transaction(operations: &[Operation<u8>]) -> bool {
    let after_header = match operations {
        [] | [TransferInPlace(_)] => return true,
        [Transfer(..), Write(_), rest @ ..] | [Transfer(..) | Write(_), rest @ ..] => rest,
        _ => return false,
    };
    matches!(after_header, [] | [Write(_) | Read(_)])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_spi(operations: &mut [Operation<u8>]) -> bool {
        is_listed(&Step::Spi(operations))
    }

    #[test]
    fn a_status_is_read_with_equal_lengths() {
        assert!(on_spi(&mut [Transfer(&mut [0], &[1]), Write(&[2]), Read(&mut [0])]));
        assert!(!on_spi(&mut [Transfer(&mut [0], &[1, 2])]));
        assert!(!is_listed(&Step::Vsb(Transfer(&mut [0], &[1, 2]))));
    }

    #[test]
    fn an_operation_must_have_bytes() {
        assert!(!on_spi(&mut [Write(&[1]), Read(&mut [])]));
        assert!(!on_spi(&mut [Write(&[])]));
        assert!(!is_listed(&Step::Vsb(TransferInPlace(&mut []))));
        assert!(!is_listed(&Step::I2c(0x10, &mut [i2c::Operation::Read(&mut [])])));
        assert!(!is_listed(&Step::I2c(0x10, &mut [i2c::Operation::Write(&[])])));
    }

    #[test]
    fn other_sequences_are_refused() {
        assert!(!on_spi(&mut [Read(&mut [0])]));
        assert!(!on_spi(&mut [Write(&[1]), Read(&mut [0]), Write(&[2])]));
        assert!(!on_spi(&mut [Write(&[1]), Operation::DelayNs(1)]));
    }
}
