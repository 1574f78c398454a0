//! Transfers that are never cut: those of a group, a split, a buffer or a command's answer.
//!
//! No chip that has them is in a chain. The caller gives the size of each array on the stack.

use super::{Done, Interface, Link, twin};
use crate::Error;
use crate::chip::{Chip, Kind, Request, copy};

#[twin]
impl<C: Chip, B: Interface, const N: usize> Link<C, B, N> {
    /// Fails if a transfer of `len` data bytes is too long for the transfer limit.
    pub fn require_room(&self, request: Request, len: usize) -> Result<(), Error<B::Error>> {
        let layout = C::layout(B::KIND, request);
        let header_len = C::put_header(B::KIND, request, self.state.memory(), &mut []);
        let least = header_len
            + if request.is_read { layout.answer_len(len) } else { layout.sent_len(len) };
        match C::transfer_limit(self.state.memory()) {
            Some(limit) if limit < least => Err(Error::TransferLimit { least }),
            _ => Ok(()),
        }
    }

    /// Sends `input`, and gives an array that starts with the `len` bytes of the answer.
    pub async fn ask<const QUESTION: usize, const ANSWER: usize>(
        &mut self,
        request: Request,
        input: &[u8],
        len: usize,
    ) -> Result<[u8; ANSWER], Error<B::Error>> {
        let mut question = [0; QUESTION];
        let mut answer = [0; ANSWER];
        self.ask_into(request, &mut question, input, &mut answer, len).await?;
        Ok(answer)
    }

    /// As [`read_once`](Self::read_once), with an error for a wrong checksum.
    pub async fn ask_into(
        &mut self,
        request: Request,
        question: &mut [u8],
        input: &[u8],
        answer: &mut [u8],
        len: usize,
    ) -> Result<(), Error<B::Error>> {
        match self.read_once(request, question, input, answer, len).await {
            Ok(true) => Ok(()),
            Ok(false) => Err(Error::Checksum),
            Err(error) => Err(Error::Bus(error)),
        }
    }

    /// Copies `data` behind their header, and sends both.
    pub async fn write_uncut<const ROOM: usize>(
        &mut self,
        request: Request,
        data: &[u8],
    ) -> Done<B> {
        let mut room = [0; ROOM];
        let bytes = self.frame(&mut room, request, data.len(), |_, room| _ = copy(room, data));
        self.send(request, bytes, []).await
    }

    /// The same with a copy only on I2C. Elsewhere the data follow the header as a second slice, or
    /// go first and alone if there is no header, as on a custom bus.
    pub async fn write_buffer<const ROOM: usize>(
        &mut self,
        request: Request,
        data: &[u8],
    ) -> Done<B> {
        let mut room = [0; ROOM];
        let (copied, more) = data.split_at(if B::KIND == Kind::I2c { data.len() } else { 0 });
        let (bytes, more) =
            match self.frame(&mut room, request, copied.len(), |_, room| _ = copy(room, copied)) {
                [] => (more, copied),
                bytes => (bytes, more),
            };
        self.send(request, bytes, more).await
    }
}
