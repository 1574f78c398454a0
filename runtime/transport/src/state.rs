//! What the program wants, what the chip is known to hold, and what the driver has yet to do.
//!
//! The table in `docs/architecture.md` says what sets and clears each part.

use core::{marker::PhantomData, mem::replace};

use crate::chip::{Bytes, Chip, Kind, Page, Protocol, Request, Transfer, copy};
use crate::flags::{Flag, Flags};
use crate::{Error, Register, bus::Framing, known::Known};

/// `N` is the number of chips in the chain.
///
/// The shadows are whole, aligned words, so copying them does not link `memcpy`, which is larger
/// than the rest of the transport on a Cortex-M0.
#[repr(C, align(4))]
pub struct State<C: Chip, const N: usize> {
    /// For each chip, the value that the program wants in each register that has a copy.
    wanted: [C::Shadow; N],
    /// The page that is known to be selected, or `Page::NONE`.
    page: Page,
    /// The most data bytes for one chip in one transfer.
    data_limit: u16,
    /// Bytes of an answer that each chip may still be waiting to give.
    unread: u16,
    /// The chip may hold something else than the program wants.
    is_stale: bool,
    flags: Flags,
    /// The bit at a register's offset in the shadow is set if a raw transfer may have changed it.
    lost_copies: C::ShadowMarks,
    known: Known<C>,
    memory: C::Memory,
}

/// Whether the chip was stale before a write began. See [`State::begin_write`].
#[must_use = "without `end_write`, the chip stays stale"]
pub struct WasStale(bool);

/// What the program wants.
impl<C: Chip, const N: usize> State<C, N> {
    /// One shadow for each chip, the nearest to the controller first.
    pub fn wanted(&self) -> &[C::Shadow; N] {
        &self.wanted
    }

    /// Whether `test` holds for the shadow of some chip.
    #[inline(always)]
    pub fn some_chip_wants(&self, test: impl Fn(&C::Shadow) -> bool) -> bool {
        match &self.wanted[..] {
            [only] => test(only),
            all => all.iter().any(test),
        }
    }

    /// A register's wanted value in each chip.
    pub fn wanted_values<R: Register<Chip = C>>(&self) -> [R; N] {
        self.wanted.each_ref().map(R::from_shadow)
    }

    /// The same, as `change` leaves them. What is wanted stays as it is.
    #[inline]
    pub fn changed<R: Register<Chip = C>>(&self, change: impl Fn(&mut R)) -> [R; N] {
        let mut values = self.wanted_values();
        for value in &mut values {
            change(value);
        }
        values
    }

    pub fn want_all(&mut self, shadow: C::Shadow) {
        self.wanted = [shadow; N];
    }

    /// Does nothing for a register that has no copy.
    #[inline]
    pub fn want<R: Register<Chip = C>>(&mut self, values: &[R; N]) {
        for (value, shadow) in values.iter().zip(&mut self.wanted) {
            R::to_shadow(*value, shadow);
        }
        if let Some(offset) = R::SHADOW {
            self.mark_copy_good(offset);
        }
    }

    /// The same for only the bits of `mask`, which has the register's bytes.
    pub fn want_bits<R: Register<Chip = C>>(&mut self, values: &[R; N], mask: &[u8]) {
        for (value, shadow) in values.iter().zip(&mut self.wanted) {
            let mut whole = *shadow;
            R::to_shadow(*value, &mut whole);
            let bytes = shadow.as_mut().iter_mut().zip(whole.as_ref()).skip(R::SHADOW.unwrap_or(0));
            for ((old, new), mask) in bytes.zip(mask) {
                *old = (*old & !mask) | (new & mask);
            }
        }
    }

    /// The same for the register at `offset` in the shadow of every chip.
    pub fn want_bytes(&mut self, offset: usize, bytes: &[u8]) {
        for shadow in &mut self.wanted {
            copy(shadow.as_mut().get_mut(offset..).unwrap_or_default(), bytes);
        }
        self.mark_copy_good(offset);
    }

    /// Call it once the chip has taken a reset. A matrix goes on wanting its settings.
    pub fn want_power_on(&mut self) {
        if !self.keeps_settings() {
            self.want_all(C::POWER_ON);
            self.lost_copies = Bytes::ZERO;
        }
    }

    /// Whether a matrix owns the device, so that the wanted values outlast what the chip loses.
    pub fn keeps_settings(&self) -> bool {
        self.flags.get(Flag::KeepsSettings)
    }

    /// A new matrix sends nothing before its `init`, so it does not start stale.
    pub fn start_keeping_settings(&mut self) {
        self.flags.set(Flag::KeepsSettings, true);
        self.is_stale = false;
    }

    pub fn stop_keeping_settings(&mut self) {
        self.flags.set(Flag::KeepsSettings, false);
    }

    /// Whether a raw transfer may have changed the register at `offset` in the shadow.
    pub fn is_copy_lost(&self, offset: usize) -> bool {
        let marks = self.lost_copies.as_ref().get(offset / 8).copied().unwrap_or(0);
        marks & (1 << (offset % 8)) != 0 && !self.keeps_settings()
    }

    fn mark_copy_good(&mut self, offset: usize) {
        if let Some(marks) = self.lost_copies.as_mut().get_mut(offset / 8) {
            *marks &= !(1 << (offset % 8));
        }
    }

    /// Fails if wanting `values` would break a rule.
    #[inline(always)]
    pub fn check_rules<R: Register<Chip = C>, E>(
        &self,
        values: [R; N],
        bus: Kind,
    ) -> Result<(), Error<E>> {
        if R::SHADOW.is_some() {
            for (mut shadow, value) in self.wanted.into_iter().zip(values) {
                self.stage(&mut shadow, value, bus)?;
            }
        }
        Ok(())
    }

    /// Puts `value` into `shadow`, and fails if that breaks a rule. See [`Chip::broken_rule`].
    #[inline(always)]
    pub fn stage<R: Register<Chip = C>, E>(
        &self,
        shadow: &mut C::Shadow,
        value: R,
        bus: Kind,
    ) -> Result<(), Error<E>> {
        // A chip that is still in a forbidden power-on state must take other settings.
        let include_power_on = self.keeps_settings() && C::broken_rule(shadow, bus, true).is_none();
        R::to_shadow(value, shadow);
        match C::broken_rule(shadow, bus, include_power_on) {
            Some(rule) => Err(Error::Forbidden(rule)),
            None => Ok(()),
        }
    }
}

/// What is known of the chip.
impl<C: Chip, const N: usize> State<C, N> {
    pub fn known(&self) -> &Known<C> {
        &self.known
    }

    pub fn known_mut(&mut self) -> &mut Known<C> {
        &mut self.known
    }

    /// Call it before `values` are written.
    #[inline(always)]
    pub fn doubt<R: Register<Chip = C>>(&mut self, values: &[R; N]) {
        if let Some(start) = R::SHADOW.filter(|_| !C::WATCHED.is_empty()) {
            for &value in values {
                self.known
                    .doubt_bytes(start, |index| R::encode(value).as_ref().get(index).copied());
            }
        }
    }

    /// Call it once the chips hold `values`. In a chain, only the bits in which all agree are known.
    #[inline(always)]
    pub fn learn<R: Register<Chip = C>>(&mut self, values: &[R; N]) {
        if let Some(start) = R::SHADOW.filter(|_| !C::WATCHED.is_empty()) {
            self.known
                .learn_bytes(start, |index| R::encode(values[0]).as_ref().get(index).copied());
            self.doubt(values);
        }
    }

    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    pub fn mark_stale(&mut self) {
        self.is_stale = true;
    }

    /// Call it once the chip holds all that the program wants.
    pub fn mark_fresh(&mut self) {
        self.is_stale = false;
    }

    /// Call it before a write that must not be left half done. The chip is stale until its end.
    pub fn begin_write(&mut self) -> WasStale {
        WasStale(replace(&mut self.is_stale, true))
    }

    pub fn end_write(&mut self, WasStale(was_stale): WasStale) {
        self.is_stale = was_stale;
    }

    pub(crate) fn page(&self) -> Page {
        self.page
    }

    /// Gives the page that was known, for [`note_page`](Self::note_page) if nothing goes wrong.
    pub fn forget_page(&mut self) -> Page {
        replace(&mut self.page, Page::NONE)
    }

    pub(crate) fn note_page(&mut self, page: Page) {
        self.page = page;
    }

    /// Call it before a reset, which is what one sends to a chip in an unknown state.
    pub fn forget_all(&mut self) {
        self.page = Page::NONE;
        self.is_stale = true;
        self.known.forget_all();
    }

    /// Call it before a raw transfer, which can change anything.
    pub(crate) fn begin_raw_transfer(&mut self) {
        self.forget_all();
        self.lost_copies.as_mut().fill(u8::MAX);
    }
}

/// What the driver has yet to do.
impl<C: Chip, const N: usize> State<C, N> {
    /// Whether the last transfer on SPI or VSB failed or was dropped, and may not have ended.
    pub(crate) fn is_transfer_open(&self) -> bool {
        self.flags.get(Flag::TransferOpen)
    }

    pub(crate) fn open_transfer(&mut self) {
        self.flags.set(Flag::TransferOpen, true);
    }

    pub(crate) fn close_transfer(&mut self) {
        self.flags.set(Flag::TransferOpen, false);
    }

    /// Whether a wait was dropped or never begun, so that the chip may still be ignoring the bus.
    pub(crate) fn owes_wait(&self) -> bool {
        self.flags.get(Flag::OwesWait)
    }

    pub(crate) fn owe_wait(&mut self) {
        self.flags.set(Flag::OwesWait, true);
    }

    pub(crate) fn end_wait(&mut self) {
        self.flags.set(Flag::OwesWait, false);
    }

    /// Bytes of an answer that each chip may still be waiting to give.
    pub(crate) fn unread(&self) -> usize {
        self.unread.into()
    }

    pub(crate) fn expect_answer(&mut self, len: usize) {
        self.unread = len as u16;
    }

    pub(crate) fn end_answer(&mut self) {
        self.unread = 0;
    }
}

/// How the device is set up.
impl<C: Chip, const N: usize> State<C, N> {
    pub(crate) fn new(protocol: Protocol, framing: Framing) -> Self {
        const { assert!(N > 0, "a chain has at least one chip") };
        debug_assert!(protocol.header_len + protocol.max_data_len <= C::Buffer::LEN);
        let mut flags = Flags::default();
        flags.set(Flag::OneHeader, framing == Framing::OneCommand);
        Self {
            wanted: [C::POWER_ON; N],
            page: Page::NONE,
            data_limit: protocol.max_data_len as u16,
            unread: 0,
            is_stale: false,
            flags,
            lost_copies: Bytes::ZERO,
            known: Known::NOTHING,
            memory: C::Memory::default(),
        }
    }

    /// What only this chip's crate keeps.
    pub fn memory(&self) -> &C::Memory {
        &self.memory
    }

    pub fn memory_mut(&mut self) -> &mut C::Memory {
        &mut self.memory
    }

    pub(crate) fn limit_data(&mut self, len: usize) {
        self.data_limit = len as u16;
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

    #[inline(always)]
    pub(crate) fn transfer<'a>(
        &'a mut self,
        bus: Kind,
        to: Request,
        bytes: &'a [u8],
    ) -> Transfer<'a, C::Status> {
        let is_vsb_read = bus == Kind::Vsb && to.is_read;
        let half_duplex = is_vsb_read && self.wanted.iter().any(C::answers_on_data_in);
        Transfer {
            request: to,
            bytes,
            status: C::status(bus, &mut self.memory),
            half_duplex,
            kind_of_status: PhantomData,
        }
    }
}
