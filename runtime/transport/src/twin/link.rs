//! Single transfers, and what has to come before them: a page, or the end of an interrupted one.
//!
//! Before a transfer, the link records the worst that could come of it: the page is unknown, and so
//! on. Only success takes that back. So an error and a dropped future need no handling of their
//! own.

use core::mem::replace;

use super::{Done, Interface, twin};
use crate::chip::{Bytes, Chip, Kind, Page, Place, Protocol, Request, head};
use crate::{Error, bus::Framing, flags::Flag, state::State};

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

#[twin(compact)]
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

    /// The page that is known to be selected.
    pub fn selected_page(&self) -> Page {
        if Self::PROTOCOL.page_register.is_some() { self.state.page } else { Page::NONE }
    }

    pub fn limit(&mut self, bytes: usize) -> Result<(), Error<B::Error>> {
        let protocol = Self::PROTOCOL;
        let header_bytes = self.state.header_count() * protocol.header_len;
        let least = protocol.least_limit.max(header_bytes + N * protocol.least_data_len);
        if bytes < least {
            return Err(Error::TransferLimit { least });
        }
        let per_chip = C::data_room(B::KIND, (bytes - header_bytes) / N);
        self.state.data_limit = per_chip.min(protocol.max_data_len) as u16;
        Ok(())
    }

    /// Waits on the delay that the bus keeps.
    pub async fn wait_us(&mut self, time: u32) {
        let owed_before = self.state.owes_wait();
        self.state.set_owes_wait(true);
        self.bus.wait_us(time).await;
        self.state.set_owes_wait(owed_before);
    }

    #[inline(always)]
    pub async fn end_unfinished_transfer(&mut self) -> Done<B> {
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
        let stale = Self::PROTOCOL.shift_register && replace(&mut self.state.stale, true);
        C::note_status(B::KIND, &mut self.state.memory, false);
        if B::KIND != Kind::I2c {
            // The chip would take the next header for more data.
            self.end_unfinished_transfer().await?;
            self.state.flags.set(Flag::Unfinished, true);
        }
        if C::KEEPS_DELAY {
            // A write that was interrupted may have made the chip busy all the same.
            if self.state.owes_wait() {
                self.bus.wait_us(C::LONGEST_WAIT_US).await;
            }
            self.state.set_owes_wait(true);
        }
        if Self::PROTOCOL.drain_len > 0 {
            if self.state.unread > 0 {
                // The chip would give an answer that nobody waits for during the next transfer.
                let mut buffers = [C::Drained::ZERO; N];
                // As many zeros as a header has could ask for another answer, from address 0.
                let len = usize::from(self.state.unread).max(Self::PROTOCOL.header_len + 1);
                let zeros = head(Bytes::flatten(&mut buffers), N * len);
                self.bus.read(self.state.transfer(B::KIND, Request::BARE, &[]), zeros).await?;
            }
            // A write that is cut short can look like a request for an answer.
            self.expect_answer();
        }
        if let Some(page_register) = Self::PROTOCOL.page_register {
            if let Some(number) = place.page().number().filter(|_| place.page() != page) {
                if let Some((lock, key)) = Self::PROTOCOL.unlock {
                    self.write_unpaged_byte(lock, key).await?;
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
        C::note_status(B::KIND, &mut self.state.memory, !sent.is_empty());
        if C::KEEPS_DELAY {
            self.state.set_owes_wait(false);
        }
        if Self::PROTOCOL.shift_register {
            self.state.stale = known.stale;
        }
        if Self::PROTOCOL.drain_len > 0 {
            self.state.unread = 0;
        }
    }

    /// Notes that the chip may be waiting to give an answer.
    pub fn expect_answer(&mut self) {
        let mut len = Self::PROTOCOL.drain_len;
        // The transfer limit cuts only reads of addresses.
        if !C::HAS_UNADDRESSED_ITEMS {
            len = len.min(self.state.max_data_len(true, 1, 0));
        }
        self.state.unread = len as u16;
    }

    /// For the page register and its lock. A chip with pages is never in a chain.
    ///
    /// Most transfers change no page, so one copy out of line saves flash and costs little time.
    #[cold]
    #[inline(never)]
    async fn write_unpaged_byte(&mut self, address: u16, value: u8) -> Done<B> {
        let mut buffer = C::ShortBuffer::ZERO;
        let request = Request::write(Place::unpaged(address), false);
        let bytes = self.frame(buffer.as_mut(), request, 1, |_, slot| slot.fill(value));
        self.bus.write(self.state.transfer(B::KIND, request, bytes), []).await
    }

    /// Lays one transfer out in `buffer`, with `len` bytes of data for each chip, the farthest
    /// first. `fill` gets the index of a chip and the room for its data.
    #[inline(always)]
    pub fn frame<'a>(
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
        let end = C::seal(B::KIND, &self.state.memory, request, buffer, end - len..end);
        head(buffer, end)
    }

    /// One transfer that sends `bytes`, and then `more`, as [`Interface::write`] does.
    ///
    /// Mostly `more` is `[]`, which takes no room in a future.
    pub async fn send(
        &mut self,
        request: Request,
        bytes: &[u8],
        more: impl AsRef<[u8]>,
    ) -> Done<B> {
        let known = self.begin(request.place).await?;
        self.bus.write(self.state.transfer(B::KIND, request, bytes), more).await?;
        self.end(known, bytes);
        Ok(())
    }

    /// Sends `sent` and fills `answer`, which comes in as zeros.
    pub async fn receive(
        &mut self,
        request: Request,
        mut sent: &[u8],
        answer: &mut [u8],
    ) -> Done<B> {
        if Self::PROTOCOL.drain_len > 0 && sent.is_empty() {
            // If the chip has an answer waiting, this is the read that takes it.
            self.state.unread = 0;
        }
        let known = self.begin(request.place).await?;
        if Self::PROTOCOL.two_step_read && request.place.page() != Page::BARE {
            self.state.unread = (answer.len() / N) as u16;
            self.bus.write(self.state.transfer(B::KIND, request, sent), []).await?;
            sent = &[];
        }
        self.bus.read(self.state.transfer(B::KIND, request, sent), answer).await?;
        self.end(known, sent);
        Ok(())
    }
}
