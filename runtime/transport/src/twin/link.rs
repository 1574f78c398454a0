//! Single transfers, and what has to come before them: a page, or the end of an interrupted one.
//!
//! Before a transfer, the link records the worst that could come of it: the page is unknown, and so
//! on. Only success takes that back. So an error and a dropped future need no handling of their
//! own.

use core::mem::replace;

use super::interface::Interface;
use super::twin;
use crate::bus::Framing;
use crate::chip::{Bytes, Chip, Kind, head};
use crate::error::Error;
use crate::flags::Flag;
use crate::place::{Page, Place, Request};
use crate::protocol::{ONE_BYTE_BUFFER_LEN, Protocol};
use crate::state::State;

/// A bus, and what is known of the `N` chips on it.
#[doc(hidden)]
pub struct Link<C: Chip, B, const N: usize> {
    pub state: State<C, N>,
    pub(super) bus: B,
}

/// What will be true of the chip if the transfer that has begun succeeds.
#[derive(Clone, Copy)]
struct OnSuccess {
    page: Page,
    stale: bool,
}

#[twin]
impl<C: Chip, B: Interface, const N: usize> Link<C, B, N> {
    pub(super) const PROTOCOL: Protocol = match B::KIND {
        Kind::I2c => C::I2C,
        Kind::Spi => C::SPI,
        Kind::Vsb => C::VSB,
        Kind::Custom => C::CUSTOM,
    };

    /// Wire bytes that a write costs besides its data. On I2C that includes the chip's address.
    pub const OVERHEAD: usize = Self::PROTOCOL.header_len + matches!(B::KIND, Kind::I2c) as usize;

    pub fn new(bus: B) -> Self {
        Self::chain(bus, Framing::CommandPerChip)
    }

    pub fn chain(bus: B, framing: Framing) -> Self {
        Self { bus, state: State::new(Self::PROTOCOL, framing) }
    }

    pub fn release(self) -> B::Parts {
        self.bus.release(self.state.flags.get(Flag::Unfinished))
    }

    pub fn limit(&mut self, bytes: usize) -> Result<(), Error<B::Error>> {
        self.state.set_transfer_limit(B::KIND, Self::PROTOCOL, bytes)
    }

    #[inline]
    pub(super) async fn end_unfinished_transfer(&mut self) -> Result<(), B::Error> {
        if B::KIND != Kind::I2c && self.state.flags.get(Flag::Unfinished) {
            self.bus.end_transfer().await?;
            self.state.flags.set(Flag::Unfinished, false);
        }
        Ok(())
    }

    /// Gets the chip ready for a transfer to `place`. Call [`end`](Self::end) once that succeeds.
    #[inline]
    async fn begin(&mut self, place: Place) -> Result<OnSuccess, B::Error> {
        let mut page = Page::NONE;
        if Self::PROTOCOL.page_register.is_some() {
            page = replace(&mut self.state.page, Page::NONE);
        }
        let stale = Self::PROTOCOL.shift_register && self.state.mark_stale();
        if Self::PROTOCOL.has_status {
            self.state.flags.set(Flag::HasStatus, false);
        }
        if B::KIND != Kind::I2c {
            // The chip would take the next header for more data.
            self.end_unfinished_transfer().await?;
            self.state.flags.set(Flag::Unfinished, true);
        }
        if C::KEEPS_DELAY {
            // A write that was interrupted may have made the chip busy all the same.
            if self.state.flags.get(Flag::OwesWait) {
                self.bus.wait_us(C::LONGEST_WAIT_US).await;
            }
            self.state.flags.set(Flag::OwesWait, true);
        }
        if Self::PROTOCOL.drain_len > 0 {
            if self.state.unread > 0 {
                self.drain().await?;
            }
            // A write that is cut short can look like a request for an answer.
            self.expect_answer();
        }
        if let Some(page_register) = Self::PROTOCOL.page_register {
            if let Some(number) = place.page().number().filter(|_| place.page() != page) {
                if let Some(unlock) = Self::PROTOCOL.unlock {
                    self.write_unpaged_byte(unlock.register, unlock.key).await?;
                }
                self.write_unpaged_byte(page_register, number).await?;
                page = place.page();
            }
        }
        Ok(OnSuccess { page, stale })
    }

    #[inline(always)]
    fn end(&mut self, known: OnSuccess, sent: &[u8]) {
        if Self::PROTOCOL.page_register.is_some() {
            self.state.page = known.page;
        }
        if B::KIND != Kind::I2c {
            self.state.flags.set(Flag::Unfinished, false);
        }
        if Self::PROTOCOL.has_status {
            self.state.flags.set(Flag::HasStatus, !sent.is_empty());
        }
        if C::KEEPS_DELAY {
            self.state.flags.set(Flag::OwesWait, false);
        }
        if Self::PROTOCOL.shift_register {
            self.state.restore_stale(known.stale);
        }
        if Self::PROTOCOL.drain_len > 0 {
            self.state.unread = 0;
        }
    }

    #[inline(always)]
    pub(super) fn expect_answer(&mut self) {
        let mut len = Self::PROTOCOL.drain_len;
        // The transfer limit cuts only reads of addresses.
        if !C::HAS_UNADDRESSED_ITEMS {
            len = len.min(self.state.max_data_len(true, 1));
        }
        self.state.unread = len as u16;
    }

    /// Takes an answer that nobody waits for, or the chip would give it during the next transfer.
    async fn drain(&mut self) -> Result<(), B::Error> {
        let mut buffers = [C::Drained::ZERO; N];
        let zeros = head(Bytes::flatten(&mut buffers), N * usize::from(self.state.unread));
        self.bus.read(Request::BARE, &[], zeros, &mut [], self.state.is_half_duplex()).await
    }

    /// For the page register and its lock. A chip with pages is never in a chain.
    async fn write_unpaged_byte(&mut self, address: u16, value: u8) -> Result<(), B::Error> {
        let mut buffer = [0; ONE_BYTE_BUFFER_LEN];
        let request = Request::write(Place::unpaged(address), false);
        let bytes = self.frame(&mut buffer, request, 1, |_, slot| slot.fill(value));
        self.bus.write(request, bytes, &[], &mut []).await
    }

    /// Lays one transfer out in `buffer`, with `len` bytes of data for each chip, the farthest
    /// first. `fill` gets the index of a chip and the room for its data.
    #[inline(always)]
    pub(super) fn frame<'a>(
        &self,
        buffer: &'a mut [u8],
        request: Request,
        len: usize,
        mut fill: impl FnMut(usize, &mut [u8]),
    ) -> &'a [u8] {
        let mut end = 0;
        for chip in (0..N).rev() {
            if N - chip <= self.state.header_count() {
                let rest = buffer.get_mut(end..).unwrap_or_default();
                end += C::put_header(B::KIND, request, &self.state.memory, rest);
            }
            debug_assert!(end + len <= buffer.len());
            fill(chip, head(buffer.get_mut(end..).unwrap_or_default(), len));
            end += len;
        }
        let end = C::seal(B::KIND, self.bus.i2c_address(), request, buffer, end - len..end);
        head(buffer, end)
    }

    /// One transfer that sends `bytes` and then `more`, which must be empty on I2C.
    pub async fn send(
        &mut self,
        request: Request,
        bytes: &[u8],
        more: &[u8],
    ) -> Result<(), B::Error> {
        let known = self.begin(request.place).await?;
        let status = C::status(B::KIND, &mut self.state.memory);
        self.bus.write(request, bytes, more, status).await?;
        self.end(known, bytes);
        Ok(())
    }

    /// Sends `question` and fills `answer`, which comes in as zeros.
    pub async fn receive(
        &mut self,
        request: Request,
        mut question: &[u8],
        answer: &mut [u8],
    ) -> Result<(), B::Error> {
        if Self::PROTOCOL.drain_len > 0 && question.is_empty() {
            // If the chip has an answer waiting, this is the read that takes it.
            self.state.unread = 0;
        }
        let known = self.begin(request.place).await?;
        if Self::PROTOCOL.two_step_read && request.place.page() != Page::BARE {
            self.state.unread = (answer.len() / N) as u16;
            self.bus.write(request, question, &[], &mut []).await?;
            question = &[];
        }
        let half_duplex = self.state.is_half_duplex();
        let status = C::status(B::KIND, &mut self.state.memory);
        self.bus.read(request, question, answer, status, half_duplex).await?;
        self.end(known, question);
        Ok(())
    }
}
