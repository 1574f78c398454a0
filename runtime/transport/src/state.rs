//! What the driver knows of the chip between transfers.

use core::mem::replace;

use crate::bus::Framing;
use crate::chip::{Bytes, Chip, Kind};
use crate::error::Error;
use crate::flags::{Flag, Flags};
use crate::place::Page;
use crate::protocol::Protocol;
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
    /// Bytes of an answer that each chip may still be waiting to give.
    pub(crate) unread: u16,
    /// The chip's registers may differ from what the driver has written.
    pub(crate) stale: bool,
    pub(crate) flags: Flags,
    /// The bit at a register's offset in the shadow is set if a raw transfer may have changed it.
    pub(crate) unknown: C::ShadowMarks,
    pub memory: C::Memory,
}

/// The shadows, and how far they can be trusted.
impl<C: Chip, const N: usize> State<C, N> {
    pub(crate) fn new(protocol: Protocol, framing: Framing) -> Self {
        const { assert!(N > 0, "a chain has at least one chip") };
        debug_assert!(protocol.header_len + protocol.max_data_len <= C::Buffer::LEN);
        let mut flags = Flags::default();
        flags.set(Flag::OneHeader, framing == Framing::OneCommand);
        Self {
            shadows: [C::POWER_ON; N],
            page: Page::NONE,
            data_limit: protocol.max_data_len as u16,
            unread: 0,
            stale: false,
            flags,
            unknown: Bytes::ZERO,
            memory: C::Memory::default(),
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
    pub fn set_shadow_values<R: Register<Chip = C>>(&mut self, values: &[R; N]) {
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

    /// Call it before a raw transfer, which can change anything.
    #[inline]
    pub fn distrust(&mut self) {
        self.forget_page();
        self.stale = true;
        self.unknown.as_mut().fill(0xFF);
    }

    /// Fails if the copy at `offset` in the shadow says nothing about the chip.
    #[inline]
    pub fn require_known<E>(&self, offset: usize) -> Result<(), Error<E>> {
        let marks = self.unknown.as_ref().get(offset / 8).copied().unwrap_or(0);
        let is_unknown = marks & (1 << (offset % 8)) != 0 && !self.is_authoritative();
        if is_unknown { Err(Error::UnknownValue) } else { Ok(()) }
    }

    /// Call it once the register at `offset` in the shadow has been written whole.
    #[inline]
    pub fn mark_known(&mut self, offset: usize) {
        if let Some(marks) = self.unknown.as_mut().get_mut(offset / 8) {
            *marks &= !(1 << (offset % 8));
        }
    }

    /// Whether the chip's memory has the status byte of the last transfer.
    #[inline]
    pub fn has_status(&self) -> bool {
        self.flags.get(Flag::HasStatus)
    }

    #[inline(always)]
    pub(crate) fn is_half_duplex(&self) -> bool {
        self.shadows.iter().any(C::answers_on_data_in)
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
            stage(&mut shadow, *value, bus, include_power_on)?;
        }
        Ok(())
    }
}

/// Puts `value` into `shadow`, and fails if that breaks a rule.
#[inline(always)]
pub fn stage<R: Register, E>(
    shadow: &mut <R::Chip as Chip>::Shadow,
    value: R,
    bus: Kind,
    include_power_on: bool,
) -> Result<(), Error<E>> {
    // A chip that is still in a forbidden power-on state must take other settings.
    let include_power_on = include_power_on && R::Chip::broken_rule(shadow, bus, true).is_none();
    R::to_shadow(value, shadow);
    match R::Chip::broken_rule(shadow, bus, include_power_on) {
        Some(rule) => Err(Error::Forbidden(rule)),
        None => Ok(()),
    }
}

/// The length of a transfer.
impl<C: Chip, const N: usize> State<C, N> {
    pub(crate) fn set_transfer_limit<E>(
        &mut self,
        bus: Kind,
        protocol: Protocol,
        bytes: usize,
    ) -> Result<(), Error<E>> {
        let header_bytes = self.header_count() * protocol.header_len;
        let least = protocol.least_limit.max(header_bytes + N * protocol.least_data_len);
        if bytes < least {
            return Err(Error::TransferLimit { least });
        }
        let per_chip = C::data_room(bus, (bytes - header_bytes) / N);
        self.data_limit = per_chip.min(protocol.max_data_len) as u16;
        Ok(())
    }

    /// The most data bytes in a transfer of `element`-byte registers. They stay whole if one fits.
    #[inline]
    pub fn max_data_len(&self, bursts: bool, element: usize) -> usize {
        self.data_len_besides(0, bursts, element)
    }

    #[inline(always)]
    pub(crate) fn data_len_besides(&self, reserved: usize, bursts: bool, element: usize) -> usize {
        debug_assert!(element > 0);
        // The limit is never above this, but knowing so lets the optimiser drop bounds checks.
        let limit = usize::from(self.data_limit).min(C::Buffer::LEN - 1).saturating_sub(reserved);
        if !bursts {
            if C::BYTE_ADDRESSED { 1 } else { element }
        } else if limit < element || element == 1 {
            limit
        } else {
            limit - limit.checked_rem(element).unwrap_or(0)
        }
    }

    #[inline(always)]
    pub(crate) fn header_count(&self) -> usize {
        if N > 1 && self.flags.get(Flag::OneHeader) { 1 } else { N }
    }
}
