//! What the driver knows of the chip between transfers.

use core::mem::replace;

use crate::bus::Framing;
use crate::chip::{Bytes, Chip, Kind};
use crate::error::Error;
use crate::flags::{Flag, Flags};
use crate::place::{Page, Place};
use crate::protocol::{Header, Protocol};
use crate::value::Register;

/// `N` is the number of chips in the chain.
///
/// The shadows are whole, aligned words, so copying them does not link `memcpy`, which is larger
/// than the rest of the transport on a Cortex-M0.
#[repr(C, align(4))]
pub struct State<C: Chip, const N: usize> {
    shadows: [C::Shadow; N],
    pub(crate) page: Page,
    /// The most data bytes for one chip in one transfer.
    data_limit: u16,
    /// Bytes of a two-step read that each chip may still be waiting to give.
    pub(crate) unread: u16,
    /// The chip's registers may differ from what the driver has written.
    pub(crate) stale: bool,
    pub(crate) flags: Flags,
}

/// The shadows, and how far they can be trusted.
impl<C: Chip, const N: usize> State<C, N> {
    pub(crate) fn new(protocol: Protocol, framing: Framing) -> Self {
        const { assert!(N > 0, "a chain has at least one chip") };
        debug_assert!(protocol.header_len() + protocol.max_data_len <= C::Buffer::LEN);
        let mut flags = Flags::default();
        flags.set(Flag::OneHeader, framing == Framing::OneCommand);
        Self {
            shadows: [C::POWER_ON; N],
            page: Page::NONE,
            data_limit: protocol.max_data_len as u16,
            unread: 0,
            stale: false,
            flags,
        }
    }

    /// One for each chip, the nearest to the controller first.
    #[inline]
    pub fn shadows(&self) -> &[C::Shadow; N] {
        &self.shadows
    }

    #[inline]
    pub fn set_shadows(&mut self, shadow: C::Shadow) {
        self.shadows = [shadow; N];
    }

    /// A register's value in the shadow of each chip.
    #[inline]
    pub fn shadow_values<R: Register<Chip = C>>(&self) -> [R; N] {
        self.shadows.each_ref().map(R::from_shadow)
    }

    #[inline]
    pub(crate) fn set_shadow_values<R: Register<Chip = C>>(&mut self, values: &[R; N]) {
        for (value, shadow) in values.iter().zip(&mut self.shadows) {
            R::to_shadow(*value, shadow);
        }
    }

    /// Whether the shadows hold the values that the chip ought to have.
    #[inline]
    pub fn is_authoritative(&self) -> bool {
        self.flags.get(Flag::Authoritative)
    }

    #[inline]
    pub fn set_authoritative(&mut self, authoritative: bool) {
        self.flags.set(Flag::Authoritative, authoritative);
    }

    /// Call it before a write that must not be left half done. Give the result to
    /// [`restore_stale`](Self::restore_stale) once the write has succeeded.
    #[inline]
    pub fn mark_stale(&mut self) -> bool {
        replace(&mut self.stale, true)
    }

    #[inline]
    pub fn restore_stale(&mut self, was_stale: bool) {
        self.stale = was_stale;
    }

    /// Call it once every register has been written.
    #[inline]
    pub fn mark_fresh(&mut self) {
        self.stale = false;
    }

    /// The page that is known to be selected.
    #[inline]
    pub fn page(&self) -> Page {
        self.page
    }

    #[inline]
    pub fn forget_page(&mut self) {
        self.page = Page::NONE;
    }

    /// Fails if writing `values` would break a rule. See [`Chip::broken_rule`].
    #[inline]
    pub fn check_rules<R: Register<Chip = C>, E>(
        &self,
        values: &[R; N],
        bus: Kind,
        include_power_on: bool,
    ) -> Result<(), Error<E>> {
        for (mut shadow, value) in self.shadows.into_iter().zip(values) {
            // A chip that is still in a forbidden power-on state must take other settings.
            let include_power_on = include_power_on && C::broken_rule(&shadow, bus, true).is_none();
            R::to_shadow(*value, &mut shadow);
            if let Some(rule) = C::broken_rule(&shadow, bus, include_power_on) {
                return Err(Error::Forbidden(rule));
            }
        }
        Ok(())
    }
}

/// The length and layout of a transfer.
impl<C: Chip, const N: usize> State<C, N> {
    pub(crate) fn set_transfer_limit<E>(
        &mut self,
        protocol: Protocol,
        bytes: usize,
    ) -> Result<(), Error<E>> {
        let header_bytes = self.header_count() * protocol.header_len();
        let least_data = if C::BYTE_ADDRESSED { 1 } else { C::WIDEST };
        let least = header_bytes + N * least_data;
        if bytes < least {
            return Err(Error::TransferLimit { least });
        }
        let per_chip = (bytes - header_bytes) / N;
        self.data_limit = per_chip.min(protocol.max_data_len) as u16;
        Ok(())
    }

    /// The most data bytes in a transfer of `element`-byte registers. They stay whole if one fits.
    #[inline]
    pub fn max_data_len(&self, bursts: bool, element: usize) -> usize {
        debug_assert!(element > 0);
        // The limit is never above this, but knowing so lets the optimiser drop bounds checks.
        let limit = usize::from(self.data_limit).min(C::Buffer::LEN - 1);
        if !bursts {
            if C::BYTE_ADDRESSED { 1 } else { element }
        } else if limit < element {
            limit
        } else {
            limit - limit.checked_rem(element).unwrap_or(0)
        }
    }

    /// Where a burst of `element`-byte registers from `place` has got to after `bytes`.
    #[inline]
    pub(crate) fn advance(place: Place, bytes: usize, element: usize) -> Place {
        debug_assert!(element > 0);
        let bytes_per_address = if C::BYTE_ADDRESSED { 1 } else { element };
        place.offset(0, bytes.checked_div(bytes_per_address).unwrap_or(0))
    }

    /// Lays one transfer out in `buffer`, with `data_len` bytes for each chip, the farthest first.
    /// `next_byte` takes the index of a chip.
    #[inline(always)]
    pub(crate) fn encode<'a>(
        &self,
        buffer: &'a mut [u8],
        header: Header,
        data_len: usize,
        mut next_byte: impl FnMut(usize) -> u8,
    ) -> &'a [u8] {
        let len = self.header_count() * header.protocol.header_len() + N * data_len;
        debug_assert!(len <= buffer.len());
        let len = len.min(buffer.len());
        let transfer = &mut buffer[..len];
        let mut slots = transfer.iter_mut();
        for chip in (0..N).rev() {
            if N - chip <= self.header_count() {
                header.encode(|byte| {
                    if let Some(slot) = slots.next() {
                        *slot = byte;
                    }
                });
            }
            // Both are equal for the last chip, but this way a single chip needs no counter.
            let count = if chip == 0 { slots.len() } else { data_len };
            for slot in slots.by_ref().take(count) {
                *slot = next_byte(chip);
            }
        }
        transfer
    }

    #[inline(always)]
    fn header_count(&self) -> usize {
        if self.flags.get(Flag::OneHeader) { 1 } else { N }
    }
}
