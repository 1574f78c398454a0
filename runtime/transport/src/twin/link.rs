//! Reads and writes at a place: pages, headers, chains and the transfer limit.
//!
//! Whatever a transfer could make untrue is forgotten before it and put back after it. That makes an
//! error and a dropped future the same thing.

use super::{Interface, twin};
use crate::Error;
use crate::bus::Framing;
use crate::chip::{Bytes, Chip, Command, Kind, Place, Protocol, Register};
use crate::state::{Shadowing, State};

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
    async fn open(&mut self, place: Place) -> Result<Option<u8>, B::Error> {
        let selected = self.state.page.take();
        if Self::PROTOCOL.two_step_read && self.state.unread > 0 {
            self.answer(&[], usize::from(self.state.unread), |_, _, _| {}).await?;
        }
        let Some(register) = Self::PROTOCOL.page_register else {
            return Ok(None);
        };
        match place.page {
            Some(page) if selected != Some(page) => {
                if let Some((lock, key)) = Self::PROTOCOL.unlock {
                    self.write_control(lock, key).await?;
                }
                self.write_control(register, page).await?;
                Ok(Some(page))
            }
            _ => Ok(selected),
        }
    }

    async fn write_control(&mut self, address: u16, value: u8) -> Result<(), B::Error> {
        let (mut buffer, start) = ([0; 4], (Self::PROTOCOL, Place::unpaged(address), false));
        let frame = self.state.frame(&mut buffer, start, 0..1, |_, _| value);
        self.bus.write(frame).await
    }

    /// Writes `len` bytes of `element`-byte registers to each chip. `data` gives a chip's byte at an index.
    pub async fn write_with(
        &mut self,
        place: Place,
        len: usize,
        element: usize,
        data: impl Fn(usize, usize) -> u8,
    ) -> Result<(), B::Error> {
        let page = self.open(place).await?;
        let mut buffer = [C::Buffer::ZERO; N];
        let mut done = 0;
        loop {
            let end = len.min(done + self.state.room(C::BURST_WRITES, element));
            let start = (Self::PROTOCOL, State::<C, N>::advance(place, done, element), false);
            let frame = self.state.frame(Bytes::flatten(&mut buffer), start, done..end, &data);
            self.bus.write(frame).await?;
            done = end;
            if done == len {
                self.state.page = page;
                return Ok(());
            }
        }
    }

    /// Like `write_with`, from a slice for each chip. Past its end, a slice repeats its first byte.
    pub async fn write(
        &mut self,
        place: Place,
        len: usize,
        element: usize,
        data: [&[u8]; N],
    ) -> Result<(), B::Error> {
        let byte = |chip: usize, index: usize| {
            let bytes = data.get(chip).copied().unwrap_or_default();
            bytes.get(index).or(bytes.first()).copied().unwrap_or(0)
        };
        self.write_with(place, len, element, byte).await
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
            let mut header = self.state.frame(buffer.as_flattened_mut(), start, 0..0, |_, _| 0);
            if Self::PROTOCOL.two_step_read {
                self.state.unread = count as u16;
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
        self.write(place, len, len, bytes.each_ref().map(AsRef::as_ref)).await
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
        self.state.shadowing = before;
        values.iter().zip(&mut self.state.shadows).for_each(|(value, shadow)| value.keep(shadow));
        Ok(())
    }

    #[inline]
    pub async fn command(&mut self, command: Command) -> Result<(), B::Error> {
        let follows_chip = command.resets && self.state.doubt() == Shadowing::LastWritten;
        self.write(command.place, command.data.len(), 1, [command.data; N]).await?;
        if command.resets {
            self.state.page = None;
        }
        if follows_chip {
            self.state.shadows = [C::POWER_ON; N];
        }
        Ok(())
    }
}
