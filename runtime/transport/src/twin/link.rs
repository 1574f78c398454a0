//! Reads and writes at a place: pages, headers, chains and the transfer limit.
//!
//! Whatever a transfer could make untrue is forgotten before it and put back after it. That makes an
//! error and a dropped future the same thing.

use super::{Interface, twin};
use crate::Error;
use crate::bus::Framing;
use crate::chip::{Bytes, Chip, Command, Kind, Page, Place, Protocol, Register};
use crate::state::State;

#[doc(hidden)]
pub struct Link<C: Chip, B, const N: usize> {
    pub state: State<C, N>,
    bus: B,
}

#[twin(AFIT)]
impl<C: Chip, B: Interface, const N: usize> Link<C, B, N> {
    const PROTOCOL: Protocol = match B::KIND {
        Kind::I2c => C::I2C,
        Kind::Spi => C::SPI,
        Kind::Vsb => C::VSB,
    };

    /// Wire bytes that a write costs besides its data.
    pub const OVERHEAD: usize = Self::PROTOCOL.header_len() + matches!(B::KIND, Kind::I2c) as usize;

    pub fn new(bus: B) -> Self {
        Self::chain(bus, Framing::CommandPerChip)
    }

    pub fn chain(bus: B, framing: Framing) -> Self {
        Self { bus, state: State::new(Self::PROTOCOL, framing) }
    }

    pub fn release(self) -> B::Parts {
        self.bus.release()
    }

    pub fn limit(&mut self, bytes: usize) -> Result<(), Error<B::Error>> {
        self.state.limit(Self::PROTOCOL, bytes)
    }

    pub fn is_limited(&self) -> bool {
        usize::from(self.state.room) + Self::PROTOCOL.header_len() < C::Buffer::LEN
    }

    /// Gets the chip ready for a transfer at `place`, and returns the page that is then selected.
    async fn open(&mut self, place: Place) -> Result<Page, B::Error> {
        let selected = core::mem::replace(&mut self.state.page, Page::NONE);
        if Self::PROTOCOL.two_step_read && self.state.unread > 0 {
            self.answer(&[], usize::from(self.state.unread), |_, _, _| {}).await?;
        }
        let Some(register) = Self::PROTOCOL.page_register else {
            return Ok(Page::NONE);
        };
        if place.page() != selected {
            let Some(number) = place.page().number() else {
                return Ok(selected);
            };
            if let Some((lock, key)) = Self::PROTOCOL.unlock {
                self.write_control(lock, key).await?;
            }
            self.write_control(register, number).await?;
        }
        Ok(place.page())
    }

    async fn write_control(&mut self, address: u16, value: u8) -> Result<(), B::Error> {
        let (mut buffer, start) = ([0; 4], (Self::PROTOCOL, Place::unpaged(address), false));
        let frame = self.state.frame(&mut buffer, start, 1, |_| value);
        self.bus.write(frame).await
    }

    /// Writes `len` bytes of `element`-byte registers to each chip. `next` gives a chip's next byte.
    #[inline]
    pub(super) async fn write_with(
        &mut self,
        mut place: Place,
        mut len: usize,
        element: usize,
        mut next: impl FnMut(usize) -> u8,
    ) -> Result<(), B::Error> {
        let page = self.open(place).await?;
        let mut buffer = [C::Buffer::ZERO; N];
        loop {
            let count = len.min(self.state.room(C::BURST_WRITES, element));
            let start = (Self::PROTOCOL, place, false);
            let frame = self.state.frame(Bytes::flatten(&mut buffer), start, count, &mut next);
            self.bus.write(frame).await?;
            len -= count;
            if len == 0 {
                self.state.page = page;
                return Ok(());
            }
            place = State::<C, N>::advance(place, count, element);
        }
    }

    /// Writes each chip's `data`, and `filler` after its end. Slices and fills share this to save flash.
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
        let next =
            |chip: usize| data.get_mut(chip).and_then(Iterator::next).copied().unwrap_or(filler);
        self.write_with(place, len, element, next).await
    }

    #[inline]
    pub async fn write(
        &mut self,
        place: Place,
        len: usize,
        element: usize,
        data: [&[u8]; N],
    ) -> Result<(), B::Error> {
        self.write_padded(place, len, 0, element, data).await
    }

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

    /// Reads `len` bytes of `element`-byte registers from each chip. `take` gets chip, index and byte.
    pub async fn read(
        &mut self,
        place: Place,
        len: usize,
        element: usize,
        mut take: impl FnMut(usize, usize, u8),
    ) -> Result<(), B::Error> {
        let page = self.open(place).await?;
        let mut done = 0;
        while done < len {
            let count = (len - done).min(self.state.room(C::BURST_READS, element));
            let start = (Self::PROTOCOL, State::<C, N>::advance(place, done, element), true);
            let mut buffer = [[0; 3]; N];
            let mut header = self.state.frame(buffer.as_flattened_mut(), start, 0, |_| 0);
            if Self::PROTOCOL.two_step_read {
                self.state.unread = count.try_into().unwrap_or(u8::MAX);
                self.bus.write(core::mem::take(&mut header)).await?;
            }
            self.answer(header, count, |chip, index, byte| take(chip, done + index, byte)).await?;
            done += count;
        }
        self.state.page = page;
        Ok(())
    }

    async fn answer(
        &mut self,
        header: &[u8],
        count: usize,
        mut take: impl FnMut(usize, usize, u8),
    ) -> Result<(), B::Error> {
        let mut buffer = [C::Buffer::ZERO; N];
        let data = Bytes::flatten(&mut buffer).get_mut(..count * N).unwrap_or_default();
        self.bus.read(header, data).await?;
        self.state.unread = 0;
        let mut bytes = data.iter();
        for chip in (0..N).rev() {
            (0..count).zip(&mut bytes).for_each(|(index, &byte)| take(chip, index, byte));
        }
        Ok(())
    }

    /// Writes one register of each chip, and leaves the shadow alone.
    #[inline]
    pub async fn write_register<R: Register>(
        &mut self,
        place: Place,
        values: [R; N],
    ) -> Result<(), B::Error> {
        let (bytes, len) = (values.map(R::to_bytes), R::Bytes::LEN);
        let data = bytes.each_ref().map(AsRef::as_ref);
        match data[..] {
            [&[byte]] => self.repeat(place, 1, 1, byte).await,
            _ => self.write(place, len, len, data).await,
        }
    }

    /// Writes one register of each chip, and keeps the values if the register has a shadow.
    #[inline]
    pub async fn store<R: Register<Chip = C>>(
        &mut self,
        place: Place,
        values: [R; N],
    ) -> Result<(), B::Error> {
        if R::SHADOW.is_none() {
            return self.write_register(place, values).await;
        }
        let before = self.state.doubt();
        self.write_register(place, values).await?;
        self.state.stale = before;
        for (value, shadow) in values.into_iter().zip(&mut self.state.shadows) {
            R::to_shadow(value, shadow);
        }
        Ok(())
    }

    /// Sends a command, and leaves the shadow alone.
    #[inline]
    pub async fn send(&mut self, command: Command) -> Result<(), B::Error> {
        let len = command.value.iter().len();
        self.repeat(command.place, len, 1, command.value.unwrap_or(0)).await?;
        if command.resets {
            self.state.page = Page::NONE;
        }
        Ok(())
    }

    #[inline]
    pub async fn command(&mut self, command: Command) -> Result<(), B::Error> {
        self.state.stale |= command.resets;
        self.send(command).await?;
        if command.resets && !self.state.has_matrix {
            self.state.shadows = [C::POWER_ON; N];
        }
        Ok(())
    }
}
