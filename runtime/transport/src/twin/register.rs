//! Typed access to one register.

use core::marker::PhantomData;

use super::{Interface, Link, twin};
use crate::Error;
use crate::access::{Modifiable, Readable, Writable};
use crate::chip::{Bytes, Chained, Place, Register};

/// One register of a device, whose value is an `R`. `N` is the number of chips in a daisy chain.
///
/// The page is selected first if need be. After an error or a dropped future the register may hold
/// either value, and the next access selects the page again.
#[must_use = "nothing is sent until `read`, `write` or `modify` is called"]
pub struct Reg<'a, R: Register, B, const N: usize = 1> {
    link: &'a mut Link<R::Chip, B, N>,
    place: Place,
    value: PhantomData<R>,
}

#[twin(AFIT)]
impl<'a, R: Register, B: Interface, const N: usize> Reg<'a, R, B, N> {
    #[doc(hidden)]
    pub fn new(link: &'a mut Link<R::Chip, B, N>) -> Self {
        Self::at(link, R::PLACE)
    }

    #[doc(hidden)]
    pub fn on_page(link: &'a mut Link<R::Chip, B, N>, page: u8) -> Self {
        Self::at(link, R::PLACE.offset(page, 0))
    }

    pub(super) fn at(link: &'a mut Link<R::Chip, B, N>, place: Place) -> Self {
        Self { link, place, value: PhantomData }
    }

    /// Writes the power-on value as `change` leaves it, to every chip of a chain. Nothing is read.
    ///
    /// A value that would break a rule of the chip is refused with [`Error::Forbidden`].
    pub async fn write(self, change: impl FnOnce(&mut R)) -> Result<(), Error<B::Error>>
    where
        R::Access: Writable,
    {
        let mut value = R::default();
        change(&mut value);
        self.store([value; N]).await
    }

    /// Writes `value` as it is, to every chip of a chain.
    pub async fn write_value(self, value: R) -> Result<(), Error<B::Error>>
    where
        R::Access: Writable,
    {
        self.store([value; N]).await
    }

    /// Writes the present value as `change` leaves it. In a chain, `change` runs once for each chip.
    ///
    /// The present value is read from the chip. If the register is write-only or a read would clear
    /// it, it is the last value written, or the power-on value. Flags that writing 1 clears, and
    /// write-only fields beside readable ones, start at 0. A setting of a matrix is not read: it
    /// starts from the value that the matrix keeps.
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
        let mut values = [R::default(); N];
        values.iter_mut().enumerate().for_each(|(chip, value)| change(chip, value));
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

    async fn fetch(&mut self) -> Result<[R; N], Error<B::Error>> {
        let place = R::READ_ADDRESS.map_or(self.place, |address| self.place.with_address(address));
        let (mut bytes, len) = ([R::Bytes::ZERO; N], R::Bytes::LEN);
        let take = |chip: usize, index: usize, byte| {
            if let Some(slot) = Bytes::flatten(&mut bytes).get_mut(chip * len + index) {
                *slot = byte;
            }
        };
        self.link.read(place, len, len, take).await.map_err(Error::Bus)?;
        Ok(bytes.map(R::from_bytes))
    }

    async fn update(mut self, mut change: impl FnMut(usize, &mut R)) -> Result<(), Error<B::Error>>
    where
        R::Access: Modifiable,
    {
        let mut values = match R::Access::BY_READING {
            // The chip may have lost the setting, or hold a test's value in its place.
            true if self.is_matrix_setting() => self.link.state.kept().map(R::settled),
            true => self.fetch().await?.map(R::settled),
            false => self.link.state.kept(),
        };
        values.iter_mut().enumerate().for_each(|(chip, value)| change(chip, value));
        self.store(values).await
    }

    #[inline]
    fn is_matrix_setting(&self) -> bool {
        R::SHADOW.is_some() && self.link.state.has_matrix
    }

    #[inline]
    async fn store(self, values: [R; N]) -> Result<(), Error<B::Error>> {
        if R::SHADOW.is_some() {
            self.link.state.check_rules(&values, B::KIND, self.is_matrix_setting())?;
        }
        self.link.store(self.place, values).await.map_err(Error::Bus)
    }
}

#[twin(AFIT)]
impl<R: Register, B: Interface> Reg<'_, R, B> {
    /// Reads the register.
    pub async fn read(mut self) -> Result<R, Error<B::Error>>
    where
        R::Access: Readable,
    {
        let [value] = self.fetch().await?;
        Ok(value)
    }
}
