//! Notices that a bus takes short transfers and fails on a long one.

use embedded_hal::{i2c, spi};

/// Any adapter takes this many bytes, so a transfer that short has failed for another reason.
const SHORT_TRANSFER: usize = 8;

pub fn i2c_bytes(operation: &i2c::Operation<'_>) -> usize {
    match operation {
        i2c::Operation::Read(bytes) => bytes.len(),
        i2c::Operation::Write(bytes) => bytes.len(),
    }
}

pub fn spi_bytes(operation: &spi::Operation<'_, u8>) -> usize {
    match operation {
        spi::Operation::Read(bytes) | spi::Operation::TransferInPlace(bytes) => bytes.len(),
        spi::Operation::Write(bytes) => bytes.len(),
        spi::Operation::Transfer(read, written) => read.len().max(written.len()),
        spi::Operation::DelayNs(_) => 0,
    }
}

#[derive(Default)]
pub struct Lengths {
    longest_success: usize,
}

impl Lengths {
    /// Takes note of a transfer. If it has failed and its length may be why, gives the hint.
    pub fn note(&mut self, bytes: usize, has_succeeded: bool) -> Option<String> {
        let longest = self.longest_success;
        if has_succeeded {
            self.longest_success = longest.max(bytes);
            return None;
        }
        (longest > 0 && bytes > longest.max(SHORT_TRANSFER)).then(|| {
            format!(
                "it had {bytes} bytes, and those of up to {longest} worked; if the adapter has a \
                 limit, give it, as in `--transfer-limit 61` for a CP2112"
            )
        })
    }
}
