//! Writes that put their header over the bytes before their data, and so copy nothing.

#![allow(dead_code, reason = "the async side does not call it")]

use super::{CAN_BE_DROPPED, Done, Interface, Link, twin};
use crate::chip::{Bytes, Chip, Place, Request, head};

#[twin]
impl<C: Chip, B: Interface, const N: usize> Link<C, B, N> {
    pub(super) const HEADER_LEN: usize = Self::PROTOCOL.header_len;

    /// A dropped future would never put back the bytes that the header has covered.
    pub(super) const WRITES_IN_PLACE: bool =
        N == 1 && !CAN_BE_DROPPED && !C::HAS_UNADDRESSED_ITEMS && Self::PROTOCOL.checksum.is_none();

    /// Whether a write fits in one buffer, and may be cut as `write_in_place` does.
    pub(super) fn fits_in_place(len: usize, element: usize) -> bool {
        let cuts_anywhere = element == 1 || !C::BYTE_ADDRESSED;
        Self::WRITES_IN_PLACE && cuts_anywhere && len <= Self::PROTOCOL.max_data_len
    }

    /// Writes what follows the room for a header in `bytes`, and leaves them as they were.
    pub(super) async fn write_in_place(
        &mut self,
        mut place: Place,
        element: usize,
        mut bytes: &mut [u8],
    ) -> Done<B> {
        let element = if C::BYTE_ADDRESSED { 1 } else { element };
        while let Some((room, data)) = bytes.split_at_mut_checked(Self::HEADER_LEN) {
            let count = self.piece_len(place, data.len(), element, false);
            let is_last = count == data.len();
            let request = Request::write(place, Self::is_burst(place, count, element));
            let mut covered = C::ShortBuffer::ZERO;
            let covered = head(covered.as_mut(), Self::HEADER_LEN);
            covered.copy_from_slice(room);
            C::put_header(B::KIND, request, self.state.memory(), room);
            let result = self.send(request, head(bytes, Self::HEADER_LEN + count), []).await;
            bytes[..Self::HEADER_LEN].copy_from_slice(covered);
            if result.is_err() || is_last {
                return result;
            }
            let Some(rest) = bytes.get_mut(count..) else { break };
            bytes = rest;
            place = Self::advance(place, count, element);
        }
        Ok(())
    }
}
