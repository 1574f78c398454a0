//! Transfers that the description knows nothing of.

use super::{Interface, Link, twin};
use crate::chip::{Chip, Kind, Request};
use crate::error::{Error, OutOfRange};

/// Sends bytes as they are, with no header, page selection, checksum or transfer limit.
///
/// Afterwards the device takes nothing about the chip for granted. It selects the page and reads
/// the mode again, and a matrix's next flush sends everything. `modify` of a register that cannot
/// be read fails with [`Error::UnknownValue`] until it is written whole or the chip is reset.
#[twin]
pub trait RawTransfers {
    /// What the bus reports when it fails.
    type BusError;

    /// One transfer that sends `bytes`.
    ///
    /// With no bytes, on I2C it sends the chip's address alone, which many HALs cannot do.
    async fn raw_write(&mut self, bytes: &[u8]) -> Result<(), Error<Self::BusError>>;

    /// One transfer that sends `bytes`, if there are any, and then fills `answer`.
    ///
    /// With an empty `answer` it only writes. On I2C it fails with
    /// [`OutOfRange::Length`](crate::OutOfRange::Length) if both are empty.
    async fn raw_read(
        &mut self,
        bytes: &[u8],
        answer: &mut [u8],
    ) -> Result<(), Error<Self::BusError>>;
}

/// What each device's [`RawTransfers`] comes down to.
#[twin]
impl<C: Chip, B: Interface, const N: usize> Link<C, B, N> {
    pub async fn raw_write(&mut self, bytes: &[u8]) -> Result<(), Error<B::Error>> {
        self.state.begin_raw_transfer();
        self.send(Request::BARE, bytes, []).await.map_err(Error::Bus)
    }

    pub async fn raw_read(
        &mut self,
        bytes: &[u8],
        answer: &mut [u8],
    ) -> Result<(), Error<B::Error>> {
        // Many HALs fail on a read of no bytes.
        if answer.is_empty() && B::KIND != Kind::Custom {
            // `Ok` with nothing sent would pass for an acknowledge.
            if bytes.is_empty() && B::KIND == Kind::I2c {
                return Err(OutOfRange::Length.into());
            }
            return self.raw_write(bytes).await;
        }
        self.state.begin_raw_transfer();
        answer.fill(0);
        self.receive(Request::BARE, bytes, answer).await.map_err(Error::Bus)
    }
}
