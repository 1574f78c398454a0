//! Typed access to one register.

use core::marker::PhantomData;

use super::{Guard, Interface, Link, twin};
use crate::access::{Modifiable, Readable, Writable};
use crate::chip::{Bytes, Chained, Chip, Piece, Place};
use crate::{Error, Register};

/// One register of a device, whose value is an `R`. `N` is the number of chips in a daisy chain.
///
/// If the chip has pages, the right one is selected first. After a write that failed or was
/// cancelled, the register may hold either value.
///
/// `G` stands for what the chip needs around an access to this register, such as a wait.
#[must_use = "nothing is sent until `read`, `write` or `modify` is called"]
pub struct Reg<'a, R: Register, B, const N: usize = 1, G = ()> {
    link: &'a mut Link<R::Chip, B, N>,
    place: Place,
    value: PhantomData<(R, G)>,
}

#[twin]
impl<'a, R: Register, B: Interface, const N: usize, G: Guard<R::Chip, N>> Reg<'a, R, B, N, G> {
    /// Whether the register covers more than one address.
    const IS_WIDE: bool = R::Chip::BYTE_ADDRESSED && R::Bytes::LEN > 1;

    /// `page` is the copy of a repeated page, or else 0.
    #[doc(hidden)]
    pub fn new(link: &'a mut Link<R::Chip, B, N>, page: u8) -> Self {
        Self::at(link, R::PLACE.offset(page, 0))
    }

    pub(super) fn at(link: &'a mut Link<R::Chip, B, N>, place: Place) -> Self {
        Self { link, place, value: PhantomData }
    }

    /// Writes `R::default()` as `change` leaves it, to every chip of a chain. Nothing is read.
    ///
    /// The default is the power-on value, if the register has one. An element of an array that has
    /// a power-on value of its own starts from that.
    ///
    /// A value that would break a rule of the chip is refused with [`Error::Forbidden`].
    pub async fn write(self, change: impl FnOnce(&mut R)) -> Result<(), Error<B::Error>>
    where
        R::Access: Writable,
    {
        let mut value = R::initial_at(self.place);
        change(&mut value);
        self.store([value; N]).await
    }

    /// Writes `value`, to every chip of a chain.
    ///
    /// A value that was read or made from raw bits is written as it is, and so clears every flag
    /// that is set in it. Once any of its setters has run, it clears only the flags whose
    /// `clear_NAME` was called, and does not write back what a read gave for a write-only field.
    ///
    /// In any value, a flag that writing 0 clears is sent as 1 unless its `clear_NAME` was called,
    /// and bits that the chip requires to be written in one way are sent so.
    pub async fn write_value(self, value: R) -> Result<(), Error<B::Error>>
    where
        R::Access: Writable,
    {
        self.store([value; N]).await
    }

    /// Writes the present value as `change` leaves it. In a chain, `change` runs for each chip.
    ///
    /// The present value is read from the chip. If the register is write-only or a read would clear
    /// it, it is the last value written, or at first `R::default()`. A setting of a matrix starts
    /// from the value that the matrix keeps, and is read only for its flags and volatile fields.
    ///
    /// `change` sees the flags that were read, and the write clears only those whose `clear_NAME`
    /// it calls. Write-only fields beside readable ones start at 0.
    pub async fn modify(self, mut change: impl FnMut(&mut R)) -> Result<(), Error<B::Error>>
    where
        R::Access: Modifiable,
    {
        self.update(|_, value| change(value)).await
    }

    /// Reads the register of each chip in a chain. Index 0 is the chip nearest to the controller.
    pub async fn read_each(mut self) -> Result<[R; N], Error<B::Error>>
    where
        R::Access: Readable,
        R::Chip: Chained,
    {
        self.fetch().await
    }

    /// Like [`write`](Self::write), with a value of its own for each chip of a chain.
    pub async fn write_each(
        self,
        mut change: impl FnMut(usize, &mut R),
    ) -> Result<(), Error<B::Error>>
    where
        R::Access: Writable,
        R::Chip: Chained,
    {
        let mut values = [R::initial_at(self.place); N];
        for (chip, value) in values.iter_mut().enumerate() {
            change(chip, value);
        }
        self.store(values).await
    }

    /// Like [`modify`](Self::modify), and tells `change` which chip of the chain it is for.
    pub async fn modify_each(self, change: impl FnMut(usize, &mut R)) -> Result<(), Error<B::Error>>
    where
        R::Access: Modifiable,
        R::Chip: Chained,
    {
        self.update(change).await
    }

    /// Reads the register of each chip.
    async fn fetch(&mut self) -> Result<[R; N], Error<B::Error>> {
        let place = R::READ_ADDRESS.map_or(self.place, |address| self.place.with_address(address));
        let len = R::Bytes::LEN;
        let mut bytes = [R::Bytes::ZERO; N];
        let take = |chip: usize, index: usize, byte| {
            if let Some(slot) = Bytes::flatten(&mut bytes).get_mut(chip * len + index) {
                *slot = byte;
            }
        };
        G::before_access(self.link, Self::IS_WIDE && R::Chip::BURST_READS && place.is_address())
            .await?;
        if !self.link.read(place, len, len, take).await.map_err(Error::Bus)? {
            return Err(Error::Checksum);
        }
        let values = bytes.map(R::from_bytes);
        self.link.state.learn(&values);
        Ok(values)
    }

    /// The value of each chip that `modify` starts from.
    #[doc(hidden)]
    pub async fn present_values(&mut self) -> Result<[R; N], Error<B::Error>>
    where
        R::Access: Modifiable,
    {
        let state = &self.link.state;
        if !R::Access::BY_READING && state.is_copy_lost(R::SHADOW.unwrap_or(0)) {
            return Err(Error::UnknownValue);
        }
        // The chip may have lost a matrix's setting, or hold a detection's value in its place.
        let is_kept = R::SHADOW.is_some() && state.keeps_settings();
        if !R::Access::BY_READING || (is_kept && !R::HAS_FLAGS) {
            return Ok(state.wanted_values());
        }
        let read = self.fetch().await?;
        let mut values = if is_kept { self.link.state.wanted_values() } else { read };
        for (value, read) in values.iter_mut().zip(read) {
            *value = R::with_flags_of(*value, read);
        }
        Ok(values)
    }

    /// Makes the value that `modify` starts from the wanted one.
    #[doc(hidden)]
    pub async fn refresh(mut self) -> Result<(), Error<B::Error>>
    where
        R::Access: Modifiable,
    {
        let values = self.present_values().await?;
        self.link.state.want(&values);
        Ok(())
    }

    /// The same for only the bits of `mask`. A wrong checksum changes none.
    #[doc(hidden)]
    pub async fn refresh_bits(mut self, mask: &[u8]) -> Result<(), B::Error> {
        match self.fetch().await {
            Ok(read) => self.link.state.want_bits(&read, mask),
            Err(Error::Bus(error)) => return Err(error),
            Err(_) => {}
        }
        Ok(())
    }

    async fn update(mut self, mut change: impl FnMut(usize, &mut R)) -> Result<(), Error<B::Error>>
    where
        R::Access: Modifiable,
    {
        let mut values = self.present_values().await?;
        for (chip, value) in values.iter_mut().enumerate() {
            change(chip, value);
            R::mark_changed(value);
        }
        self.store(values).await
    }

    /// Writes a value to each chip, which the program then wants.
    #[doc(hidden)]
    #[inline]
    pub async fn store(self, values: [R; N]) -> Result<(), Error<B::Error>> {
        self.link.state.check_rules(values, B::KIND)?;
        let is_burst = Self::IS_WIDE && R::Chip::BURST_WRITES && self.place.is_address();
        G::before_access(self.link, is_burst).await?;
        let is_tracked = R::SHADOW.is_some() || G::HAS_WRITE_STEPS;
        let was_stale = is_tracked.then(|| self.link.state.begin_write());
        if G::HAS_WRITE_STEPS {
            let (piece, fill) = Piece::of_register(self.place, values[0]);
            G::write(self.link, piece, fill).await?;
        } else {
            self.link.write_register(self.place, values).await.map_err(Error::Bus)?;
        }
        if let Some(was_stale) = was_stale {
            self.link.state.end_write(was_stale);
        }
        self.link.state.want(&values);
        Ok(())
    }
}

#[twin]
impl<R: Register, B: Interface, G: Guard<R::Chip, 1>> Reg<'_, R, B, 1, G> {
    /// Reads the register.
    pub async fn read(mut self) -> Result<R, Error<B::Error>>
    where
        R::Access: Readable,
    {
        let [value] = self.fetch().await?;
        Ok(value)
    }
}
