//! Reads and writes of any length, cut into as many transfers as the chip and the limit ask for.
//!
//! `element` is the size of the registers. Nothing here obeys write rules or modes.

use core::ops::Range;

use super::{Done, Interface, Link, twin};
use crate::Register;
use crate::chip::{Bytes, Chip, Form, Place, Request, copy, head, tail};

/// Where the cuts are.
impl<C: Chip, B: Interface, const N: usize> Link<C, B, N> {
    /// Whether a transfer of `len` bytes covers more than one address.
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
        let reserved = if is_read { Self::PROTOCOL.skipped_room } else { 0 };
        len.min(self.state.max_data_len(bursts, element, reserved))
    }

    /// Where a burst from `place` has got to after `bytes`.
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
}

#[twin(compact)]
impl<C: Chip, B: Interface, const N: usize> Link<C, B, N> {
    /// Writes `len` bytes to each chip. `fill` gets the index of a chip, the index of a byte, and
    /// room for the bytes from there on.
    #[inline]
    pub async fn write_with(
        &mut self,
        mut place: Place,
        mut len: usize,
        element: usize,
        mut fill: impl FnMut(usize, usize, &mut [u8]),
    ) -> Done<B> {
        let mut buffers = [C::Buffer::ZERO; N];
        #[twin(blocking_only)]
        if Self::fits_in_place(len, element) {
            let bytes = head(Bytes::flatten(&mut buffers), Self::HEADER_LEN + len);
            fill(0, 0, bytes.get_mut(Self::HEADER_LEN..).unwrap_or_default());
            return self.write_in_place(place, element, bytes).await;
        }
        if C::HAS_UNADDRESSED_ITEMS && place.form() == Form::ValueInOpcode {
            let mut value = [0];
            fill(0, 0, &mut value);
            place = Place::opcode(place.address() | u16::from(value[0]));
            len = 0;
        }
        let mut done = 0;
        // A command may have no data, and still takes one transfer.
        loop {
            let count = self.piece_len(place, len - done, element, false);
            let request = Request::write(place, Self::is_burst(place, count, element));
            let buffer = Bytes::flatten(&mut buffers);
            let bytes = self.frame(buffer, request, count, |chip, room| fill(chip, done, room));
            done += count;
            place = Self::advance(place, count, element);
            self.send(request, bytes, []).await?;
            if done == len {
                return Ok(());
            }
        }
    }

    /// Writes the first `len` bytes of each chip's `data`, or its only byte `len` times.
    ///
    /// Slices and fills both come here, so that a program has one copy of `write_with` for them.
    pub async fn write(
        &mut self,
        place: Place,
        len: usize,
        element: usize,
        data: [&[u8]; N],
    ) -> Done<B> {
        debug_assert!(data.iter().all(|bytes| bytes.len() >= len || bytes.len() == 1));
        // Only typed arrays need to be cut between elements, and that would link a division here.
        let element = if C::BYTE_ADDRESSED { 1 } else { element };
        let fill = move |chip: usize, done: usize, room: &mut [u8]| match data.get(chip) {
            Some([byte]) => room.fill(*byte),
            Some(bytes) => _ = copy(room, tail(bytes, done)),
            None => debug_assert!(false, "there is no such chip"),
        };
        self.write_with(place, len, element, fill).await
    }

    /// Writes a range of each chip's `data`. On the blocking side, there must be room for a header
    /// before that range.
    #[inline(always)]
    pub async fn write_range(
        &mut self,
        place: Place,
        element: usize,
        data: [&mut [u8]; N],
        Range { start, end }: Range<usize>,
    ) -> Done<B> {
        debug_assert!(end <= data[0].len());
        #[twin(blocking_only)]
        if Self::WRITES_IN_PLACE {
            let Some(bytes) = data[0].get_mut(start - Self::HEADER_LEN..end) else { return Ok(()) };
            return self.write_in_place(place, element, bytes).await;
        }
        self.write(place, end - start, element, data.map(|bytes| tail(bytes, start))).await
    }

    /// Writes one byte to each chip. Most writes are such, and need no long buffer.
    pub async fn write_byte(&mut self, place: Place, byte: u8) -> Done<B> {
        let mut buffers = [C::ShortBuffer::ZERO; N];
        let buffer = Bytes::flatten(&mut buffers);
        #[twin(blocking_only)]
        if Self::WRITES_IN_PLACE {
            crate::chip::set_byte(buffer, Self::HEADER_LEN, byte);
            return self.write_in_place(place, 1, head(buffer, Self::HEADER_LEN + 1)).await;
        }
        let request = Request::write(place, false);
        let bytes = self.frame(buffer, request, 1, |_, room| room.fill(byte));
        self.send(request, bytes, []).await
    }

    /// Writes one register of each chip. What the program wants stays as it is.
    #[inline]
    pub async fn write_register<R: Register<Chip = C>>(
        &mut self,
        place: Place,
        values: [R; N],
    ) -> Done<B> {
        self.state.doubt(&values);
        let bytes = values.map(R::to_bytes);
        let data = bytes.each_ref().map(AsRef::as_ref);
        match data[..] {
            [&[byte]] if !C::HAS_UNADDRESSED_ITEMS => self.write_byte(place, byte).await?,
            _ => self.write(place, R::Bytes::LEN, R::Bytes::LEN, data).await?,
        }
        self.state.learn(&values);
        Ok(())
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
        let answer = head(answer, N * C::layout(B::KIND, request).answer_len(len));
        self.receive(request, question, answer).await?;
        Ok(C::layout(B::KIND, request).unpack(self.bus.i2c_address(), question, answer))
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
            let mut questions = [C::ShortBuffer::ZERO; N];
            let mut answers = [C::Buffer::ZERO; N];
            let answer = Bytes::flatten(&mut answers);
            if !self.read_once(request, Bytes::flatten(&mut questions), &[], answer, count).await? {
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
