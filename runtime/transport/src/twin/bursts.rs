//! Reads and writes of any length, cut into as many transfers as the chip and the limit ask for.
//!
//! `element` is the size of the registers. Nothing here obeys write rules or modes.

use super::interface::Interface;
use super::link::Link;
use super::twin;
use crate::chip::{Bytes, Chip, Kind, copy, head, tail};
use crate::place::{Page, Place, Request};
use crate::protocol::{MAX_HEADER_LEN, ONE_BYTE_BUFFER_LEN};
use crate::value::Register;

/// A write that fits in this many bytes does not clear a buffer for the longest one.
const SHORT_BUFFER_LEN: usize = 16;

#[twin]
impl<C: Chip, B: Interface, const N: usize> Link<C, B, N> {
    /// The data that fit in the short buffer. A checksum may follow each byte.
    const SHORT_DATA_LEN: usize =
        (SHORT_BUFFER_LEN - MAX_HEADER_LEN) / (1 + Self::PROTOCOL.has_checksum as usize);

    /// Whether data can follow their header from where they are. Some I2C HALs would put a restart
    /// between the two.
    const CAN_GATHER: bool =
        N == 1 && !matches!(B::KIND, Kind::I2c) && !Self::PROTOCOL.has_checksum;

    /// Whether a transfer of `len` bytes covers more than one address.
    #[inline(always)]
    pub fn is_burst(place: Place, len: usize, element: usize) -> bool {
        place.is_address() && len > if C::BYTE_ADDRESSED { 1 } else { element }
    }

    /// How many of `len` bytes one transfer to `place` takes.
    #[inline(always)]
    pub fn piece_len(&self, place: Place, len: usize, element: usize, is_read: bool) -> usize {
        if C::HAS_UNADDRESSED_ITEMS && !place.is_address() {
            return len;
        }
        let bursts = if is_read { C::BURST_READS } else { C::BURST_WRITES };
        let reserved = if is_read { Self::PROTOCOL.dummy_room } else { 0 };
        len.min(self.state.data_len_besides(reserved, bursts, element))
    }

    /// Where a burst from `place` has got to after `bytes`.
    #[inline(always)]
    pub fn advance(place: Place, bytes: usize, element: usize) -> Place {
        let addresses = if C::BYTE_ADDRESSED {
            bytes
        } else if C::BURST_READS || C::BURST_WRITES {
            bytes.checked_div(element).unwrap_or(0)
        } else {
            // A transfer is one register, so such a chip links no division.
            1
        };
        place.offset(0, addresses)
    }

    /// Writes `len` bytes to each chip. `fill` gets the index of a chip, the index of a byte, and
    /// room for the bytes from there on.
    #[inline]
    pub async fn write_with(
        &mut self,
        mut place: Place,
        mut len: usize,
        element: usize,
        mut fill: impl FnMut(usize, usize, &mut [u8]),
    ) -> Result<(), B::Error> {
        if C::HAS_UNADDRESSED_ITEMS && place.page() == Page::VALUE_IN_OPCODE {
            let mut value = [0];
            fill(0, 0, &mut value);
            place = Place::opcode(place.address() | u16::from(value[0]));
            len = 0;
        }
        let mut short;
        let mut long;
        let buffer = if len <= Self::SHORT_DATA_LEN && C::Buffer::LEN > 5 * SHORT_BUFFER_LEN {
            short = [[0; SHORT_BUFFER_LEN]; N];
            short.as_flattened_mut()
        } else {
            long = [C::Buffer::ZERO; N];
            Bytes::flatten(&mut long)
        };
        let mut done = 0;
        // A command may have no data, and still takes one transfer.
        loop {
            let count = self.piece_len(place, len - done, element, false);
            let request = Request::write(place, Self::is_burst(place, count, element));
            let bytes = self.frame(buffer, request, count, |chip, room| fill(chip, done, room));
            self.send(request, bytes, &[]).await?;
            done += count;
            if done == len {
                return Ok(());
            }
            place = Self::advance(place, count, element);
        }
    }

    /// Writes the first `len` bytes of each chip's `data`, or its only byte `len` times.
    ///
    /// Slices and fills both come here, so that a program has one copy of `write_with` for them.
    pub async fn write(
        &mut self,
        mut place: Place,
        len: usize,
        element: usize,
        data: [&[u8]; N],
    ) -> Result<(), B::Error> {
        debug_assert!(data.iter().all(|bytes| bytes.len() >= len || bytes.len() == 1));
        // Only typed arrays need to be cut between elements, and that would link a division here.
        let element = if C::BYTE_ADDRESSED { 1 } else { element };
        let can_gather = Self::CAN_GATHER && (!C::HAS_UNADDRESSED_ITEMS || place.is_address());
        if let Some(mut rest) = data[0].get(..len).filter(|_| can_gather) {
            loop {
                let count = self.piece_len(place, rest.len(), element, false);
                let request = Request::write(place, Self::is_burst(place, count, element));
                let mut header = [0; MAX_HEADER_LEN];
                let header = self.frame(&mut header, request, 0, |_, _| {});
                let (piece, after) = rest.split_at(count.min(rest.len()));
                rest = after;
                self.send(request, header, piece).await?;
                if rest.is_empty() {
                    return Ok(());
                }
                place = Self::advance(place, count, element);
            }
        }
        let fill = move |chip: usize, done: usize, room: &mut [u8]| match data.get(chip) {
            Some([byte]) => room.fill(*byte),
            Some(bytes) => _ = copy(room, tail(bytes, done)),
            None => debug_assert!(false, "there is no such chip"),
        };
        self.write_with(place, len, element, fill).await
    }

    /// Writes `byte` to each chip, `len` times.
    #[inline]
    pub async fn repeat(
        &mut self,
        place: Place,
        len: usize,
        element: usize,
        byte: u8,
    ) -> Result<(), B::Error> {
        self.write(place, len, element, [&[byte]; N]).await
    }

    /// Writes one byte to a single chip. Most writes are such, and need no cut and no long buffer.
    pub(super) async fn write_byte(&mut self, place: Place, byte: u8) -> Result<(), B::Error> {
        let request = Request::write(place, false);
        let mut buffer = [0; ONE_BYTE_BUFFER_LEN];
        let bytes = self.frame(&mut buffer, request, 1, |_, room| room.fill(byte));
        self.send(request, bytes, &[]).await
    }

    /// Writes one register of each chip, and leaves the shadows alone.
    #[inline]
    pub async fn write_register<R: Register>(
        &mut self,
        place: Place,
        values: [R; N],
    ) -> Result<(), B::Error> {
        let bytes = values.map(R::to_bytes);
        let data = bytes.each_ref().map(AsRef::as_ref);
        match data[..] {
            [&[byte]] if !C::HAS_UNADDRESSED_ITEMS => self.write_byte(place, byte).await,
            _ => self.write(place, R::Bytes::LEN, R::Bytes::LEN, data).await,
        }
    }

    /// Writes one register of each chip, and its shadows if it has any.
    #[inline]
    pub async fn store<R: Register<Chip = C>>(
        &mut self,
        place: Place,
        values: [R; N],
    ) -> Result<(), B::Error> {
        if R::SHADOW.is_none() {
            return self.write_register(place, values).await;
        }
        let was_stale = self.state.mark_stale();
        self.write_register(place, values).await?;
        self.state.restore_stale(was_stale);
        self.state.set_shadow_values(&values);
        Ok(())
    }

    /// Writes `data` in one transfer, whatever the limit. `buffer` has room for what is copied.
    #[inline]
    pub async fn write_once(
        &mut self,
        request: Request,
        buffer: &mut [u8],
        data: &[u8],
    ) -> Result<(), B::Error> {
        let more = if Self::CAN_GATHER { data } else { &[] };
        let bytes =
            self.frame(buffer, request, data.len() - more.len(), |_, to| _ = copy(to, data));
        self.send(request, bytes, more).await
    }

    /// Sends `input` and reads `len` bytes of each chip to the start of `answer`, in one transfer.
    /// Says whether their checksums are right.
    ///
    /// `question` has room for what is sent. `answer` has zeros for all that comes back.
    #[inline]
    pub async fn read_once(
        &mut self,
        request: Request,
        question: &mut [u8],
        input: &[u8],
        answer: &mut [u8],
        len: usize,
    ) -> Result<bool, B::Error> {
        let question = self.frame(question, request, input.len(), |_, to| _ = copy(to, input));
        let answer = head(answer, N * C::answer_len(B::KIND, request, len));
        self.receive(request, question, answer).await?;
        Ok(C::unpack(B::KIND, self.bus.i2c_address(), request, question, answer))
    }

    /// Reads `len` bytes from each chip. It stops with `false` at a wrong checksum.
    ///
    /// `take` gets the index of a chip, the index of a byte, and that byte.
    pub async fn read(
        &mut self,
        mut place: Place,
        len: usize,
        element: usize,
        mut take: impl FnMut(usize, usize, u8),
    ) -> Result<bool, B::Error> {
        let mut done = 0;
        while done < len {
            let count = self.piece_len(place, len - done, element, true);
            let request = Request::read(place, Self::is_burst(place, count, element));
            let mut questions = [[0; MAX_HEADER_LEN]; N];
            let mut answers = [C::Buffer::ZERO; N];
            let answer = Bytes::flatten(&mut answers);
            if !self.read_once(request, questions.as_flattened_mut(), &[], answer, count).await? {
                return Ok(false);
            }
            let mut bytes = answer.iter();
            for chip in (0..N).rev() {
                for (index, &byte) in (done..done + count).zip(&mut bytes) {
                    take(chip, index, byte);
                }
            }
            done += count;
            place = Self::advance(place, count, element);
        }
        Ok(true)
    }
}
