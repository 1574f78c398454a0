//! Single transfers, and what has to come before them: a page, or the end of an interrupted one.
//!
//! Before a transfer, the link records the worst that could come of it: the page is unknown, and so
//! on. Only success takes that back. So an error and a dropped future need no handling of their
//! own.

use super::{Done, Interface, twin};
use crate::chip::{Bytes, Chip, Kind, Page, PageWrite, Place, Protocol, Request, head};
use crate::state::{State, WasStale};
use crate::{Error, bus::Framing};

/// A bus, and what is known of the `N` chips on it.
#[doc(hidden)]
pub struct Link<C: Chip, B, const N: usize> {
    pub state: State<C, N>,
    pub(super) bus: B,
}

/// What will be true of the chip if the transfer that has begun succeeds.
struct OnSuccess {
    page: Page,
    was_stale: Option<WasStale>,
}

#[twin(compact)]
impl<C: Chip, B: Interface, const N: usize> Link<C, B, N> {
    pub(super) const PROTOCOL: Protocol = match B::KIND {
        Kind::I2c => C::I2C,
        Kind::Spi => C::SPI,
        Kind::Vsb => C::VSB,
        Kind::Custom => C::CUSTOM,
    };

    const HAS_PAGES: bool = !Self::PROTOCOL.page_selection.is_empty();

    /// Wire bytes that a write costs besides its data. On I2C that includes the chip's address.
    pub const OVERHEAD: usize = Self::PROTOCOL.header_len + matches!(B::KIND, Kind::I2c) as usize;

    pub fn new(bus: B) -> Self {
        Self::chain(bus, Framing::CommandPerChip)
    }

    pub fn chain(bus: B, framing: Framing) -> Self {
        Self { bus, state: State::new(Self::PROTOCOL, framing) }
    }

    pub fn release(self) -> B::Parts {
        self.bus.release(self.state.is_transfer_open())
    }

    /// The page that is known to be selected.
    pub fn selected_page(&self) -> Page {
        if Self::HAS_PAGES { self.state.page() } else { Page::NONE }
    }

    pub fn limit(&mut self, bytes: usize) -> Result<(), Error<B::Error>> {
        let protocol = Self::PROTOCOL;
        let header_bytes = self.state.header_count() * protocol.header_len;
        let least = protocol.least_limit.max(header_bytes + N * protocol.least_data_len);
        if bytes < least {
            return Err(Error::TransferLimit { least });
        }
        let room = (bytes - header_bytes) / N;
        let per_chip = protocol.checksum.map_or(room, |checksum| checksum.data_room(room));
        self.state.limit_data(per_chip.min(protocol.max_data_len));
        Ok(())
    }

    #[inline(always)]
    pub(super) async fn end_open_transfer(&mut self) -> Done<B> {
        if B::KIND != Kind::I2c && self.state.is_transfer_open() {
            self.bus.end_transfer().await?;
            self.state.close_transfer();
        }
        Ok(())
    }

    /// Gets the chip ready for a transfer to `place`. Call [`end`](Self::end) once that succeeds.
    #[inline]
    async fn begin(&mut self, place: Place) -> Result<OnSuccess, B::Error> {
        let mut page = if Self::HAS_PAGES { self.state.forget_page() } else { Page::NONE };
        let was_stale = Self::PROTOCOL.is_shift_register.then(|| self.state.begin_write());
        C::note_status(B::KIND, self.state.memory_mut(), false);
        if B::KIND != Kind::I2c {
            // The chip would take the next header for more data.
            self.end_open_transfer().await?;
            self.state.open_transfer();
        }
        if C::KEEPS_DELAY {
            // A write that was interrupted may have made the chip busy all the same.
            if self.state.owes_wait() {
                self.bus.wait_us(C::LONGEST_WAIT_US).await;
            }
            self.state.owe_wait();
        }
        if Self::PROTOCOL.drain.len > 0 {
            if self.state.unread() > 0 {
                // The chip would give an answer that nobody waits for during the next transfer.
                let mut buffers = [C::Drained::ZERO; N];
                let len = self.state.unread().max(Self::PROTOCOL.drain.least_len);
                let zeros = head(Bytes::flatten(&mut buffers), N * len);
                self.bus.read(self.state.transfer(B::KIND, Request::BARE, &[]), zeros).await?;
                self.state.end_answer();
            }
            if Self::PROTOCOL.drain.follows_any_failure || !place.is_address() {
                self.expect_answer();
            }
        }
        if Self::HAS_PAGES {
            if let Some(number) = place.page().number().filter(|_| place.page() != page) {
                for write in Self::PROTOCOL.page_selection {
                    self.write_unpaged_byte(write, number).await?;
                }
                page = place.page();
            }
        }
        Ok(OnSuccess { page, was_stale })
    }

    #[inline(always)]
    fn end(&mut self, known: OnSuccess, sent: &[u8]) {
        if Self::HAS_PAGES {
            self.state.note_page(known.page);
        }
        if B::KIND != Kind::I2c {
            self.state.close_transfer();
        }
        C::note_status(B::KIND, self.state.memory_mut(), !sent.is_empty());
        if C::KEEPS_DELAY {
            self.state.end_wait();
        }
        if let Some(was_stale) = known.was_stale {
            self.state.end_write(was_stale);
        }
        if Self::PROTOCOL.drain.len > 0 {
            self.state.end_answer();
        }
    }

    /// Selects the page of `place`, unless it is selected already.
    pub async fn select_page(&mut self, place: Place) -> Done<B> {
        if Self::HAS_PAGES && place.page().number().is_some() && place.page() != self.state.page() {
            let known = self.begin(place).await?;
            self.end(known, &[]);
        }
        Ok(())
    }

    /// Notes that the chip may be waiting to give an answer.
    pub fn expect_answer(&mut self) {
        let mut len = Self::PROTOCOL.drain.len;
        // The transfer limit cuts only reads of addresses.
        if !C::HAS_UNADDRESSED_ITEMS {
            len = len.min(self.state.max_data_len(true, 1, 0));
        }
        self.state.expect_answer(len);
    }

    /// One write of a page's selection. A chip with pages is never in a chain.
    ///
    /// Most transfers change no page, so one copy out of line saves flash and costs little time.
    #[cold]
    #[inline(never)]
    async fn write_unpaged_byte(&mut self, write: &PageWrite, page: u8) -> Done<B> {
        let mut buffer = C::ShortBuffer::ZERO;
        let request = Request::write(Place::unpaged(write.address), false);
        let bytes = self
            .frame(buffer.as_mut(), request, 1, |_, slot| slot.fill(write.value.unwrap_or(page)));
        self.bus.write(self.state.transfer(B::KIND, request, bytes), []).await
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
                end += C::put_header(B::KIND, request, self.state.memory(), rest);
            }
            debug_assert!(end + len <= buffer.len());
            fill(chip, head(buffer.get_mut(end..).unwrap_or_default(), len));
            end += len;
        }
        if let Some(checksum) = C::layout(B::KIND, request).sent_checksum {
            end = checksum.seal(self.bus.i2c_address(), buffer, end - len..end);
        }
        head(buffer, end)
    }

    /// One transfer that sends `bytes`, and then `more`, as [`Interface::write`] does.
    ///
    /// Mostly `more` is `[]`, which takes no room in a future.
    pub(super) async fn send(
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
    pub(super) async fn receive(
        &mut self,
        request: Request,
        mut sent: &[u8],
        answer: &mut [u8],
    ) -> Done<B> {
        if Self::PROTOCOL.drain.len > 0 && sent.is_empty() {
            // If the chip has an answer waiting, this is the read that takes it.
            self.state.end_answer();
        }
        let known = self.begin(request.place).await?;
        if C::layout(B::KIND, request).answers_later {
            self.state.expect_answer(answer.len() / N);
            self.bus.write(self.state.transfer(B::KIND, request, sent), []).await?;
            sent = &[];
        }
        self.bus.read(self.state.transfer(B::KIND, request, sent), answer).await?;
        self.end(known, sent);
        Ok(())
    }
}
