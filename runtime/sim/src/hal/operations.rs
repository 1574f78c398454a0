//! The operations of embedded-hal as bytes on the board, for the blocking and the async traits.
//!
//! With `cut`, each of these delivers at most that many bytes and then fails.

use embedded_hal::{i2c, spi};

use super::super::error::BusError;
use super::super::responder::board::Board;

pub type Outcome = Result<(), BusError>;

pub fn i2c_transaction(
    board: &mut Board,
    address: u8,
    operations: &mut [i2c::Operation<'_>],
    cut: Option<usize>,
) -> Outcome {
    board.begin(cut);
    let outcome = i2c_operations(board, address, operations);
    outcome.and(board.end())
}

fn i2c_operations(board: &mut Board, address: u8, operations: &mut [i2c::Operation]) -> Outcome {
    let mut was_read = None;
    for operation in operations {
        let is_read = matches!(operation, i2c::Operation::Read(_));
        // To the chip, a write after a read is a new transfer.
        if was_read == Some(true) && !is_read {
            board.end()?;
        }
        if was_read != Some(is_read) {
            board.send_i2c_address(address)?;
        }
        was_read = Some(is_read);
        match operation {
            i2c::Operation::Read(buffer) => exchange(board, buffer, &[])?,
            i2c::Operation::Write(bytes) => exchange(board, &mut [], bytes)?,
        }
    }
    Ok(())
}

pub fn spi_transaction(
    board: &mut Board,
    operations: &mut [spi::Operation<'_, u8>],
    cut: Option<usize>,
) -> Outcome {
    let outcome = spi_operations(board, operations, cut);
    outcome.and(board.end())
}

/// Leaves the transfer open. Without any bytes, it begins none.
pub fn spi_operations(
    board: &mut Board,
    operations: &mut [spi::Operation<'_, u8>],
    cut: Option<usize>,
) -> Outcome {
    if spi_len(operations) > 0 {
        board.begin(cut);
    }
    for operation in operations {
        match operation {
            spi::Operation::Read(buffer) => exchange(board, buffer, &[])?,
            spi::Operation::Write(bytes) => exchange(board, &mut [], bytes)?,
            spi::Operation::Transfer(buffer, bytes) => exchange(board, buffer, bytes)?,
            spi::Operation::TransferInPlace(buffer) => {
                let bytes = buffer.to_vec();
                exchange(board, buffer, &bytes)?;
            }
            spi::Operation::DelayNs(time) => board.wait((*time).into()),
        }
    }
    Ok(())
}

/// The read filler is sent when `bytes` runs out.
fn exchange(board: &mut Board, buffer: &mut [u8], bytes: &[u8]) -> Outcome {
    for index in 0..buffer.len().max(bytes.len()) {
        let byte = bytes.get(index).copied().unwrap_or(board.options.read_filler);
        let answer = board.exchange_byte(byte, index < buffer.len())?;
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
