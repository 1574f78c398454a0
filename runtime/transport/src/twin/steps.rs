//! The steps that the procedures of a chip's crate are made of, as far as they write registers.

use super::{Done, Interface, Link, RegArray, twin};
use crate::access::Writable;
use crate::chip::{Bytes, Chip, Fill, Piece, Place, SettingsBurst, tail};
use crate::{Error, Register};

#[twin(compact)]
impl<C: Chip, B: Interface, const N: usize> Link<C, B, N> {
    /// Takes what one transfer carries from the start of `rest`. It crosses no address that is a
    /// multiple of `row`.
    #[inline]
    pub fn next_piece(&self, rest: &mut Piece, row: Option<usize>) -> Option<Piece> {
        if rest.len == 0 {
            return None;
        }
        let mut len = self.piece_len(rest.place, rest.len, rest.element, false);
        if let Some(row) = row {
            let addresses = row - usize::from(rest.place.address()).checked_rem(row).unwrap_or(0);
            len = len.min(if C::BYTE_ADDRESSED { addresses } else { addresses * rest.element });
        }
        let piece = Piece { len, ..*rest };
        rest.place = Self::advance(rest.place, len, rest.element);
        rest.start += len;
        rest.len -= len;
        Some(piece)
    }

    /// Writes the same bytes to each chip.
    #[inline(always)]
    pub async fn write_piece(&mut self, piece: Piece, fill: &impl Fill) -> Done<B> {
        if let Some(offset) = piece.shadow {
            self.state
                .known_mut()
                .doubt_bytes(offset + piece.start, |index| piece.byte(fill, index));
        }
        let from_start = |_, done: usize, room: &mut [u8]| fill(piece.start + done, room);
        self.write_with(piece.place, piece.len, piece.element, from_start).await?;
        if let Some(offset) = piece.shadow {
            self.state
                .known_mut()
                .learn_bytes(offset + piece.start, |index| piece.byte(fill, index));
        }
        Ok(())
    }

    /// Writes the wanted value of a register as `change` leaves it, and goes on wanting the old one.
    pub async fn write_changed<R: Register<Chip = C>>(
        &mut self,
        change: impl Fn(&mut R),
    ) -> Done<B> {
        let values = self.state.changed(change);
        self.write_register(R::PLACE, values).await
    }

    /// Sends wanted values to the addresses of `page`.
    pub async fn write_settings(&mut self, page: Place, bursts: &[SettingsBurst]) -> Done<B> {
        #[twin(blocking_only)]
        if Self::WRITES_IN_PLACE {
            return self.write_settings_in_place(page, bursts).await;
        }
        let copies = *self.state.wanted();
        for burst in bursts {
            self.doubt_settings(burst);
            let len = usize::from(burst.len);
            let data = copies.each_ref().map(|copy| tail(copy.as_ref(), burst.offset.into()));
            self.write(page.with_address(burst.address), len, len, data).await?;
            self.learn_settings(burst);
        }
        Ok(())
    }

    #[allow(dead_code, reason = "the async side does not call it")]
    async fn write_settings_in_place(&mut self, page: Place, bursts: &[SettingsBurst]) -> Done<B> {
        for burst in bursts {
            // The spare shadow before the copy is room for a header.
            let mut copy = [Bytes::ZERO, self.state.wanted()[0]];
            let start = C::Shadow::LEN + usize::from(burst.offset);
            let len = usize::from(burst.len);
            let bytes = Bytes::flatten(&mut copy).get_mut(start - Self::HEADER_LEN..start + len);
            self.doubt_settings(burst);
            self.write_in_place(page.with_address(burst.address), len, bytes.unwrap_or_default())
                .await?;
            self.learn_settings(burst);
        }
        Ok(())
    }

    #[inline(always)]
    fn doubt_settings(&mut self, burst: &SettingsBurst) {
        if !C::WATCHED.is_empty() {
            for shadow in *self.state.wanted() {
                self.state
                    .known_mut()
                    .doubt_bytes(burst.offset.into(), |index| burst.byte(shadow.as_ref(), index));
            }
        }
    }

    #[inline(always)]
    fn learn_settings(&mut self, burst: &SettingsBurst) {
        let shadow = self.state.wanted()[0];
        self.state
            .known_mut()
            .learn_bytes(burst.offset.into(), |index| burst.byte(shadow.as_ref(), index));
        // In a chain, only the bits in which all chips agree are known.
        self.doubt_settings(burst);
    }
}

#[twin]
impl<C: Chip, B: Interface, const N: usize> Link<C, B, N> {
    /// Gives every element of an array its initial value as `change` leaves it, on `copies` pages.
    pub async fn fill_array<R: Register<Chip = C, Access: Writable>>(
        &mut self,
        copies: usize,
        change: impl FnOnce(&mut R),
    ) -> Done<B> {
        let mut value = R::default();
        change(&mut value);
        for copy in 0..copies {
            // With no guard, only the bus can fail.
            if let Err(Error::Bus(error)) =
                RegArray::<R, B, N>::new(self, copy as u8).fill(value).await
            {
                return Err(error);
            }
        }
        Ok(())
    }
}
