//! What the driver knows of the chip between transfers.

use crate::chip::{Bytes, Chip, Kind, Page, Protocol, Request, Transfer};
use crate::flags::{Flag, Flags};
use crate::{Error, Register, bus::Framing};

/// `N` is the number of chips in the chain.
///
/// The shadows are whole, aligned words, so copying them does not link `memcpy`, which is larger
/// than the rest of the transport on a Cortex-M0.
#[repr(C, align(4))]
pub struct State<C: Chip, const N: usize> {
    shadows: [C::Shadow; N],
    /// The page that is known to be selected, or `Page::NONE`.
    pub page: Page,
    /// The most data bytes for one chip in one transfer.
    pub(crate) data_limit: u16,
    /// Bytes of an answer that each chip may still be waiting to give.
    pub(crate) unread: u16,
    /// The chip's registers may differ from what the driver has written. Set it before a write that
    /// must not be left half done, and take that back once the write has succeeded.
    pub stale: bool,
    pub(crate) flags: Flags,
    /// The bit at a register's offset in the shadow is set if a raw transfer may have changed it.
    pub(crate) unknown: C::ShadowMarks,
    pub memory: C::Memory,
}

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
    pub fn shadows(&self) -> &[C::Shadow; N] {
        &self.shadows
    }

    pub fn set_shadows(&mut self, shadow: C::Shadow) {
        self.shadows = [shadow; N];
    }

    /// A register's value in the shadow of each chip.
    pub fn shadow_values<R: Register<Chip = C>>(&self) -> [R; N] {
        self.shadows.each_ref().map(R::from_shadow)
    }

    pub fn set_shadow_values<R: Register<Chip = C>>(&mut self, values: &[R; N]) {
        for (value, shadow) in values.iter().zip(&mut self.shadows) {
            R::to_shadow(*value, shadow);
        }
    }

    /// Whether the shadows hold the values that the chip ought to have.
    pub fn is_authoritative(&self) -> bool {
        self.flags.get(Flag::Authoritative)
    }

    pub fn set_authoritative(&mut self, authoritative: bool) {
        self.flags.set(Flag::Authoritative, authoritative);
    }

    /// Whether a wait was dropped or never begun, so that the chip may still be ignoring the bus.
    pub fn owes_wait(&self) -> bool {
        self.flags.get(Flag::OwesWait)
    }

    pub fn set_owes_wait(&mut self, owes_wait: bool) {
        self.flags.set(Flag::OwesWait, owes_wait);
    }

    /// Call it before a reset, which is what one sends to a chip in an unknown state.
    pub fn begin_reset(&mut self) {
        self.page = Page::NONE;
        self.stale = true;
    }

    /// Call it once the chip has taken the reset.
    pub fn end_reset(&mut self) {
        self.page = Page::NONE;
        if !self.is_authoritative() {
            self.set_shadows(C::POWER_ON);
            self.unknown = Bytes::ZERO;
        }
    }

    /// Call it before a raw transfer, which can change anything.
    pub fn distrust(&mut self) {
        self.begin_reset();
        self.unknown.as_mut().fill(0xFF);
    }

    /// Fails if the copy at `offset` in the shadow says nothing about the chip.
    pub fn require_known<E>(&self, offset: usize) -> Result<(), Error<E>> {
        let marks = self.unknown.as_ref().get(offset / 8).copied().unwrap_or(0);
        let is_unknown = marks & (1 << (offset % 8)) != 0 && !self.is_authoritative();
        if is_unknown { Err(Error::UnknownValue) } else { Ok(()) }
    }

    /// Call it once the register at `offset` in the shadow has been written whole.
    pub fn mark_known(&mut self, offset: usize) {
        if let Some(marks) = self.unknown.as_mut().get_mut(offset / 8) {
            *marks &= !(1 << (offset % 8));
        }
    }

    #[inline(always)]
    pub fn transfer<'a>(&'a mut self, bus: Kind, to: Request, bytes: &'a [u8]) -> Transfer<'a> {
        let is_vsb_read = bus == Kind::Vsb && to.is_read;
        let half_duplex = is_vsb_read && self.shadows.iter().any(C::answers_on_data_in);
        Transfer { request: to, bytes, status: C::status(bus, &mut self.memory), half_duplex }
    }

    /// The most data bytes in a transfer of `element`-byte registers, besides `reserved` ones. The
    /// registers stay whole if one fits.
    #[inline(always)]
    pub fn max_data_len(&self, bursts: bool, element: usize, reserved: usize) -> usize {
        debug_assert!(element > 0);
        let limit = usize::from(self.data_limit).saturating_sub(reserved);
        if !bursts {
            if C::BYTE_ADDRESSED { 1 } else { element }
        } else if limit < element || element == 1 {
            limit
        } else {
            limit - limit.checked_rem(element).unwrap_or(0)
        }
    }

    pub(crate) fn header_count(&self) -> usize {
        if N > 1 && self.flags.get(Flag::OneHeader) { 1 } else { N }
    }
}

/// Puts `value` into `shadow`, and fails if that breaks a rule. See [`Chip::broken_rule`].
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
