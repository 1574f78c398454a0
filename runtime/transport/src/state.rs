//! What the driver knows of the chip between transfers.

use crate::Error;
use crate::bus::Framing;
use crate::chip::{Bytes, Chip, Kind, Place, Protocol, Register};

/// What the shadow stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shadowing {
    /// The last values written, until a reset.
    LastWritten,
    /// The settings that a matrix wants, which the chip has.
    Loaded,
    /// The settings that a matrix wants, which the chip may have lost.
    Stale,
}

/// `N` is the number of chips in the chain.
pub struct State<C: Chip, const N: usize> {
    pub page: Option<u8>,
    pub shadowing: Shadowing,
    /// The most data bytes for one chip in one transfer.
    pub(crate) room: u16,
    /// Bytes of a two-step read that each chip may still be waiting to give.
    pub(crate) unread: u16,
    pub(crate) framing: Framing,
    pub shadows: [C::Shadow; N],
}

impl<C: Chip, const N: usize> State<C, N> {
    pub(crate) fn new(protocol: Protocol, framing: Framing) -> Self {
        const { assert!(N > 0, "a chain has at least one chip") };
        Self {
            page: None,
            shadowing: Shadowing::LastWritten,
            room: (C::Buffer::LEN - protocol.header_len()) as u16,
            unread: 0,
            framing,
            shadows: [C::POWER_ON; N],
        }
    }

    pub(crate) fn limit<E>(&mut self, protocol: Protocol, bytes: usize) -> Result<(), Error<E>> {
        let commands = if self.framing == Framing::OneCommand { 1 } else { N };
        let headers = commands * protocol.header_len();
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
        let room = usize::from(self.room);
        match (bursts, C::BYTE_ADDRESSED) {
            (false, true) => 1,
            (false, false) => element,
            (true, _) if C::WIDEST == 1 || room < element => room,
            (true, _) => room - room.checked_rem(element).unwrap_or(0),
        }
    }

    /// Where a burst from `place` has got to after `bytes`.
    #[inline]
    pub(crate) fn advance(place: Place, bytes: usize, element: usize) -> Place {
        let unit = if C::BYTE_ADDRESSED { 1 } else { element };
        place.offset(0, bytes.checked_div(unit).unwrap_or(0))
    }

    /// Fills `buffer` with one transfer. `data` gives a chip's byte at an index.
    #[inline(always)]
    pub(crate) fn frame<'a>(
        &self,
        buffer: &'a mut [u8],
        (protocol, place, read): (Protocol, Place, bool),
        indices: core::ops::Range<usize>,
        data: impl Fn(usize, usize) -> u8,
    ) -> &'a [u8] {
        let mut used = 0;
        let mut push = |byte| {
            if let Some(slot) = buffer.get_mut(used) {
                *slot = byte;
                used += 1;
            }
        };
        for chip in (0..N).rev() {
            if chip == N - 1 || self.framing == Framing::CommandPerChip {
                protocol.header(place, read, &mut push);
            }
            indices.clone().for_each(|index| push(data(chip, index)));
        }
        buffer.get(..used).unwrap_or_default()
    }

    /// Marks a matrix's settings as in doubt, and returns what to put back if they turn out not to be.
    #[inline]
    pub fn doubt(&mut self) -> Shadowing {
        let before = self.shadowing;
        if before == Shadowing::Loaded {
            self.shadowing = Shadowing::Stale;
        }
        before
    }

    #[inline]
    pub fn kept<R: Register<Chip = C>>(&self) -> [R; N] {
        self.shadows.each_ref().map(R::kept)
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
            value.keep(&mut shadow);
            if let Some(rule) = C::broken_rule(&shadow, bus, strict) {
                return Err(Error::Forbidden(rule));
            }
        }
        Ok(())
    }
}
