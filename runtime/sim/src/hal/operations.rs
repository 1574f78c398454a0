//! The operations of embedded-hal as bytes on the board, for the blocking and the async traits.
//!
//! With `cut`, each of these delivers at most that many bytes and then fails.

use embedded_hal::{i2c, spi};

use super::super::error::BusError;
use super::super::responder::transfers::OutgoingByte;
use super::super::shared::LockedBoard;

pub type Outcome = Result<(), BusError>;

pub fn i2c_transaction(
    board: &mut LockedBoard<'_>,
    address: u8,
    operations: &mut [i2c::Operation<'_>],
    cut: Option<usize>,
) -> Outcome {
    board.begin(cut);
    let outcome = i2c_operations(board, address, operations);
    outcome.and(board.end())
}

fn i2c_operations(
    board: &mut LockedBoard<'_>,
    address: u8,
    operations: &mut [i2c::Operation<'_>],
) -> Outcome {
    let mut was_read = None;
    for index in 0..operations.len() {
        let is_read = is_i2c_read(&operations[index]);
        // To the chip, a write after a read is a new transfer.
        if was_read == Some(true) && !is_read {
            board.end()?;
        }
        if was_read == Some(false) && is_read {
            board.end_before_restart()?;
        }
        if was_read != Some(is_read) {
            board.run_hooks();
            board.send_i2c_address(address, is_read)?;
        }
        was_read = Some(is_read);
        let later = &operations[index + 1..];
        let later_reads = later.iter().take_while(|it| is_i2c_read(it)).count();
        let is_last = i2c_len(&later[..later_reads]) == 0;
        match &mut operations[index] {
            i2c::Operation::Read(buffer) => exchange(board, buffer, &[], is_last)?,
            i2c::Operation::Write(bytes) => exchange(board, &mut [], bytes, is_last)?,
        }
    }
    Ok(())
}

fn is_i2c_read(operation: &i2c::Operation<'_>) -> bool {
    matches!(operation, i2c::Operation::Read(_))
}

pub fn spi_transaction(
    board: &mut LockedBoard<'_>,
    operations: &mut [spi::Operation<'_, u8>],
    cut: Option<usize>,
) -> Outcome {
    let outcome = spi_operations(board, operations, cut);
    outcome.and(board.end())
}

/// Leaves the transfer open. Without any bytes, it begins none.
pub fn spi_operations(
    board: &mut LockedBoard<'_>,
    operations: &mut [spi::Operation<'_, u8>],
    cut: Option<usize>,
) -> Outcome {
    if spi_len(operations) > 0 {
        board.begin(cut);
    }
    for index in 0..operations.len() {
        let is_last = spi_len(&operations[index + 1..]) == 0;
        match &mut operations[index] {
            spi::Operation::Read(buffer) => exchange(board, buffer, &[], is_last)?,
            spi::Operation::Write(bytes) => exchange(board, &mut [], bytes, is_last)?,
            spi::Operation::Transfer(buffer, bytes) => exchange(board, buffer, bytes, is_last)?,
            spi::Operation::TransferInPlace(buffer) => {
                let bytes = buffer.to_vec();
                exchange(board, buffer, &bytes, is_last)?;
            }
            spi::Operation::DelayNs(time) => board.wait((*time).into()),
        }
    }
    Ok(())
}

/// The read filler is sent when `bytes` runs out. No later operation has bytes if this `is_last`.
fn exchange(
    board: &mut LockedBoard<'_>,
    buffer: &mut [u8],
    bytes: &[u8],
    is_last: bool,
) -> Outcome {
    let len = buffer.len().max(bytes.len());
    for index in 0..len {
        let bits = bytes.get(index).copied().unwrap_or(board.options.read_filler);
        let listening = index < buffer.len();
        if board.has_hooks {
            board.prepare_byte(listening);
            board.run_hooks();
        }
        let is_last = is_last && index + 1 == len;
        let answer = board.exchange_byte(OutgoingByte { bits, listening, is_last })?;
        if let Some(slot) = buffer.get_mut(index) {
            *slot = answer;
        }
    }
    Ok(())
}

pub fn i2c_len(operations: &[i2c::Operation<'_>]) -> usize {
    let lengths = operations.iter().map(|operation| match operation {
        i2c::Operation::Read(buffer) => buffer.len(),
        i2c::Operation::Write(bytes) => bytes.len(),
    });
    lengths.sum()
}

pub fn spi_len(operations: &[spi::Operation<'_, u8>]) -> usize {
    let lengths = operations.iter().map(|operation| match operation {
        spi::Operation::Read(buffer) | spi::Operation::TransferInPlace(buffer) => buffer.len(),
        spi::Operation::Write(bytes) => bytes.len(),
        spi::Operation::Transfer(buffer, bytes) => buffer.len().max(bytes.len()),
        spi::Operation::DelayNs(_) => 0,
    });
    lengths.sum()
}
