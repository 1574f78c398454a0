//! What the driver knows of the chip between transfers.

use crate::Error;
use crate::bus::Framing;
use crate::chip::{Bytes, Chip, Kind, Page, Place, Protocol, Register};

/// `N` is the number of chips in the chain.
///
/// The shadows are whole, aligned words, so copying them does not link `memcpy`, which is larger
/// than the rest of the transport on a Cortex-M0.
#[repr(C, align(4))]
pub struct State<C: Chip, const N: usize> {
    pub shadows: [C::Shadow; N],
    pub page: Page,
    /// The most data bytes for one chip in one transfer.
    pub(crate) room: u16,
    /// Bytes of a two-step read that each chip may still be waiting to give.
    pub(crate) unread: u8,
    pub(crate) framing: Framing,
    /// The shadows are the settings that a matrix wants, so a reset leaves them alone.
    pub has_matrix: bool,
    /// The chip may not have the settings in the shadows.
    pub stale: bool,
}

impl<C: Chip, const N: usize> State<C, N> {
    pub(crate) fn new(protocol: Protocol, framing: Framing) -> Self {
        const { assert!(N > 0, "a chain has at least one chip") };
        Self {
            page: Page::NONE,
            has_matrix: false,
            stale: false,
            room: (C::Buffer::LEN - protocol.header_len()) as u16,
            unread: 0,
            framing,
            shadows: [C::POWER_ON; N],
        }
    }

    pub(crate) fn limit<E>(&mut self, protocol: Protocol, bytes: usize) -> Result<(), Error<E>> {
        let headers = self.headers() * protocol.header_len();
        let least = headers + N * if C::BYTE_ADDRESSED { 1 } else { C::WIDEST };
        if bytes < least {
            return Err(Error::TransferLimit { least });
        }
        self.room = ((bytes - headers) / N).min(C::Buffer::LEN - protocol.header_len()) as u16;
        Ok(())
    }

    /// The most data bytes in a transfer of `element`-byte registers. They stay whole if one fits.
    #[inline]
    pub fn room(&self, bursts: bool, element: usize) -> usize {
        // It is never more, but the optimiser drops some bounds checks if it knows that.
        let room = usize::from(self.room).min(C::Buffer::LEN - 1);
        match (bursts, C::BYTE_ADDRESSED) {
            (false, true) => 1,
            (false, false) => element,
            (true, _) if room < element => room,
            (true, _) => room - room.checked_rem(element).unwrap_or(0),
        }
    }

    /// Where a burst from `place` has got to after `bytes`.
    #[inline]
    pub(crate) fn advance(place: Place, bytes: usize, element: usize) -> Place {
        let unit = if C::BYTE_ADDRESSED { 1 } else { element };
        place.offset(0, bytes.checked_div(unit).unwrap_or(0))
    }

    /// Fills `buffer` with one transfer, which has `count` bytes for each chip from `next`.
    #[inline(always)]
    pub(crate) fn frame<'a>(
        &self,
        buffer: &'a mut [u8],
        (protocol, place, read): (Protocol, Place, bool),
        count: usize,
        mut next: impl FnMut(usize) -> u8,
    ) -> &'a [u8] {
        let len = (self.headers() * protocol.header_len() + N * count).min(buffer.len());
        let frame = &mut buffer[..len];
        let mut slots = frame.iter_mut();
        for chip in (0..N).rev() {
            if N - chip <= self.headers() {
                protocol.header(place, read, |byte| {
                    slots.next().into_iter().for_each(|slot| *slot = byte)
                });
            }
            let count = if chip == 0 { slots.len() } else { count };
            slots.by_ref().take(count).for_each(|slot| *slot = next(chip));
        }
        frame
    }

    #[inline(always)]
    fn headers(&self) -> usize {
        if self.framing == Framing::OneCommand { 1 } else { N }
    }

    /// Marks the settings as stale, and returns what to put back if they turn out not to be.
    #[inline]
    pub fn doubt(&mut self) -> bool {
        core::mem::replace(&mut self.stale, true)
    }

    #[inline]
    pub fn kept<R: Register<Chip = C>>(&self) -> [R; N] {
        self.shadows.each_ref().map(R::from_shadow)
    }

    #[inline]
    pub fn check_rules<R: Register<Chip = C>, E>(
        &self,
        values: &[R; N],
        bus: Kind,
        strict: bool,
    ) -> Result<(), Error<E>> {
        for (mut shadow, value) in self.shadows.into_iter().zip(values) {
            // A chip that is still in a forbidden power-on state must be able to take other settings.
            let strict = strict && C::broken_rule(&shadow, bus, true).is_none();
            R::to_shadow(*value, &mut shadow);
            if let Some(rule) = C::broken_rule(&shadow, bus, strict) {
                return Err(Error::Forbidden(rule));
            }
        }
        Ok(())
    }
}
