//! Reads and writes of bytes: pages, headers, chains and the transfer limit.
//!
//! Before an access, the link records the worst that could come of it: the page is unknown, and so
//! on. Only success takes that back. So an error and a dropped future need no handling of their
//! own.

use core::mem::replace;

use super::interface::Interface;
use super::twin;
use crate::bus::Framing;
use crate::chip::{Bytes, Chip, Kind};
use crate::error::Error;
use crate::flags::Flag;
use crate::place::{Page, Place};
use crate::protocol::{Header, MAX_HEADER_LEN, Protocol};
use crate::state::State;
use crate::value::Register;

/// A bus, and what is known of the `N` chips on it.
#[doc(hidden)]
pub struct Link<C: Chip, B, const N: usize> {
    pub state: State<C, N>,
    bus: B,
}

/// What will be true of the chip if the access that has begun succeeds.
#[derive(Clone, Copy)]
struct OnSuccess {
    page: Page,
    stale: bool,
}

#[twin(AFIT)]
impl<C: Chip, B: Interface, const N: usize> Link<C, B, N> {
    const PROTOCOL: Protocol = match B::KIND {
        Kind::I2c => C::I2C,
        Kind::Spi => C::SPI,
        Kind::Vsb => C::VSB,
    };

    /// Wire bytes that a write costs besides its data. On I2C that includes the chip's address.
    pub const OVERHEAD: usize = Self::PROTOCOL.header_len() + matches!(B::KIND, Kind::I2c) as usize;

    pub fn new(bus: B) -> Self {
        Self::chain(bus, Framing::CommandPerChip)
    }

    pub fn chain(bus: B, framing: Framing) -> Self {
        const { assert!(Self::PROTOCOL.header_len() <= MAX_HEADER_LEN) };
        Self { bus, state: State::new(Self::PROTOCOL, framing) }
    }

    pub fn release(self) -> B::Parts {
        self.bus.release(self.state.flags.get(Flag::Unfinished))
    }

    pub fn limit(&mut self, bytes: usize) -> Result<(), Error<B::Error>> {
        self.state.set_transfer_limit(Self::PROTOCOL, bytes)
    }

    #[inline]
    pub(super) async fn end_unfinished_transfer(&mut self) -> Result<(), B::Error> {
        if B::KIND != Kind::I2c && self.state.flags.get(Flag::Unfinished) {
            self.bus.end_transfer().await?;
            self.state.flags.set(Flag::Unfinished, false);
        }
        Ok(())
    }

    /// Gets the chip ready for an access at `place`. Call [`end`](Self::end) once that succeeds.
    async fn begin(&mut self, place: Place) -> Result<OnSuccess, B::Error> {
        let mut page = replace(&mut self.state.page, Page::NONE);
        let stale = Self::PROTOCOL.shift_register && self.state.mark_stale();
        if B::KIND != Kind::I2c {
            // The chip would take the next header for more data.
            self.end_unfinished_transfer().await?;
            self.state.flags.set(Flag::Unfinished, true);
        }
        if Self::PROTOCOL.two_step_read {
            if self.state.unread > 0 {
                // The chip may take the next transfer for the second step of a read.
                self.receive(&[], usize::from(self.state.unread), |_, _, _| {}).await?;
            }
            // A write that is cut short can look like the first step of a read.
            let most = self.state.max_data_len(true, 1);
            self.state.unread = C::WIDEST_READABLE.min(most) as u16;
        }
        let Some(page_register) = Self::PROTOCOL.page_register else {
            return Ok(OnSuccess { page: Page::NONE, stale });
        };
        if let Some(number) = place.page().number().filter(|_| place.page() != page) {
            if let Some(unlock) = Self::PROTOCOL.unlock {
                self.write_unpaged_byte(unlock.register, unlock.key).await?;
            }
            self.write_unpaged_byte(page_register, number).await?;
            page = place.page();
        }
        Ok(OnSuccess { page, stale })
    }

    #[inline(always)]
    fn end(&mut self, known: OnSuccess) {
        self.state.page = known.page;
        if B::KIND != Kind::I2c {
            self.state.flags.set(Flag::Unfinished, false);
        }
        if Self::PROTOCOL.shift_register {
            self.state.restore_stale(known.stale);
        }
        if Self::PROTOCOL.two_step_read {
            self.state.unread = 0;
        }
    }

    #[inline(always)]
    fn header(place: Place, is_read: bool) -> Header {
        Header { protocol: Self::PROTOCOL, place, is_read }
    }

    /// For the page register and its lock. A chip with pages is never in a chain.
    async fn write_unpaged_byte(&mut self, address: u16, value: u8) -> Result<(), B::Error> {
        let mut buffer = [0; MAX_HEADER_LEN + 1];
        let header = Self::header(Place::unpaged(address), false);
        let transfer = self.state.encode(&mut buffer, header, 1, |_| value);
        self.bus.write(transfer).await
    }

    /// Writes `len` bytes of `element`-byte registers to each chip, in as many transfers as it
    /// takes. `next_byte` takes the index of a chip.
    #[inline]
    pub(super) async fn write_with(
        &mut self,
        mut place: Place,
        mut len: usize,
        element: usize,
        mut next_byte: impl FnMut(usize) -> u8,
    ) -> Result<(), B::Error> {
        let known = self.begin(place).await?;
        let mut buffers = [C::Buffer::ZERO; N];
        // A command may have no data, and still takes one transfer.
        loop {
            let count = len.min(self.state.max_data_len(C::BURST_WRITES, element));
            let buffer = Bytes::flatten(&mut buffers);
            let header = Self::header(place, false);
            let transfer = self.state.encode(buffer, header, count, &mut next_byte);
            self.bus.write(transfer).await?;
            len -= count;
            if len == 0 {
                self.end(known);
                return Ok(());
            }
            place = State::<C, N>::advance(place, count, element);
        }
    }

    /// Writes each chip's `data`, and `filler` after its end.
    ///
    /// Slices and fills both come here, so that a program has one copy of `write_with` for them.
    async fn write_padded(
        &mut self,
        place: Place,
        len: usize,
        filler: u8,
        element: usize,
        data: [&[u8]; N],
    ) -> Result<(), B::Error> {
        // Only typed arrays need to be cut between elements, and that would link a division here.
        let element = if C::BYTE_ADDRESSED { 1 } else { element };
        let mut data = data.map(|bytes| bytes.iter());
        let next_byte = |chip: usize| {
            let byte = data.get_mut(chip).and_then(Iterator::next);
            byte.copied().unwrap_or(filler)
        };
        self.write_with(place, len, element, next_byte).await
    }

    /// Writes the first `len` bytes of each chip's `data`.
    #[inline]
    pub async fn write(
        &mut self,
        place: Place,
        len: usize,
        element: usize,
        data: [&[u8]; N],
    ) -> Result<(), B::Error> {
        debug_assert!(data.iter().all(|bytes| bytes.len() >= len));
        self.write_padded(place, len, 0, element, data).await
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
        self.write_padded(place, len, byte, element, [&[]; N]).await
    }

    /// Reads `len` bytes of `element`-byte registers from each chip.
    ///
    /// `take` gets the index of a chip, the index of a byte, and that byte.
    pub async fn read(
        &mut self,
        place: Place,
        len: usize,
        element: usize,
        mut take: impl FnMut(usize, usize, u8),
    ) -> Result<(), B::Error> {
        let known = self.begin(place).await?;
        let mut done = 0;
        while done < len {
            let count = (len - done).min(self.state.max_data_len(C::BURST_READS, element));
            let mut buffers = [[0; MAX_HEADER_LEN]; N];
            let header = Self::header(State::<C, N>::advance(place, done, element), true);
            let mut request = self.state.encode(buffers.as_flattened_mut(), header, 0, |_| 0);
            if Self::PROTOCOL.two_step_read {
                self.state.unread = count as u16;
                self.bus.write(request).await?;
                request = &[];
            }
            let take = |chip, index, byte| take(chip, done + index, byte);
            self.receive(request, count, take).await?;
            done += count;
        }
        self.end(known);
        Ok(())
    }

    /// One transfer that sends `request` and reads `count` bytes from each chip, the farthest
    /// first.
    async fn receive(
        &mut self,
        request: &[u8],
        count: usize,
        mut take: impl FnMut(usize, usize, u8),
    ) -> Result<(), B::Error> {
        debug_assert!(count <= C::Buffer::LEN);
        let mut buffers = [C::Buffer::ZERO; N];
        let data = Bytes::flatten(&mut buffers).get_mut(..count * N).unwrap_or_default();
        let half_duplex = self.state.shadows().iter().any(C::answers_on_data_in);
        self.bus.read(request, data, half_duplex).await?;
        let mut bytes = data.iter();
        for chip in (0..N).rev() {
            for (index, &byte) in (0..count).zip(&mut bytes) {
                take(chip, index, byte);
            }
        }
        Ok(())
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
            // A single byte is cheaper to pass by value than as a slice.
            [&[byte]] => self.repeat(place, 1, 1, byte).await,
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
}
