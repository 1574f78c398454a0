//! Everything that a generated `Matrix` does, except for the chip's own sequences.
//!
//! Three marks make any interruption safe: a unit is dirty until it has been sent, the latch is due
//! until it has been sent, and the settings are stale from the start of any sequence to its end.

use regsmith_transport::chip::{Bytes, Command, Page, Register, tail};
use regsmith_transport::{Error, OutOfRange};

use super::sending::{self, Sender};
use super::transport::hal::delay::DelayNs;
use super::transport::{Interface, Link, twin};
use crate::chip::{MatrixChip, Plane, Size};
use crate::frame::Frame;
use crate::plan::Pass;
use crate::{DotScaling, Fault, Faults, Level, Progress, ScalingMode};

/// A generated `Device`, with the sequences of its description.
#[doc(hidden)]
#[twin(AFIT)]
pub trait Driver<C: MatrixChip, const N: usize>: Sized {
    type Bus: Interface<Error = Self::Error>;
    type Error;

    fn link(&self) -> &Link<C, Self::Bus, N>;
    fn link_mut(&mut self) -> &mut Link<C, Self::Bus, N>;

    async fn run_reset<S: ScalingMode>(
        engine: &mut Engine<C, Self, S, N>,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error>;
    async fn run_load<S: ScalingMode>(
        engine: &mut Engine<C, Self, S, N>,
    ) -> Result<(), Self::Error>;

    async fn run_prepare<S: ScalingMode>(
        _: &mut Engine<C, Self, S, N>,
        _: &mut impl DelayNs,
    ) -> Result<(), Self::Error> {
        Ok(())
    }

    async fn run_test<S: ScalingMode>(
        _: &mut Engine<C, Self, S, N>,
        _: &mut impl DelayNs,
        _: Fault,
        _line: u8,
    ) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// The fields are in this order because a Cortex-M0 reaches the first bytes of a struct most cheaply.
#[doc(hidden)]
#[repr(C)]
pub struct Engine<C: MatrixChip, D, S: ScalingMode, const N: usize> {
    /// Called through a pointer, so that only a program that sets a transfer limit has its code.
    planner: Option<fn(&mut Self)>,
    pub device: D,
    latch_due: bool,
    uniform_scaling: u8,
    /// Where `flush_step` has got to.
    pass: Option<Pass>,
    levels: Frame<C::Levels, N>,
    scaling: S::Copy<Frame<C::Scaling, N>>,
}

#[twin(AFIT)]
impl<C: MatrixChip, D: Driver<C, N>, S: ScalingMode, const N: usize> Engine<C, D, S, N> {
    #[inline]
    pub fn new(mut device: D) -> Self {
        let link = device.link_mut();
        (link.state.has_matrix, link.state.stale) = (true, false);
        let mut engine = Self {
            planner: (C::BURST_WRITES && link.is_limited()).then_some(Self::plan_under_limit),
            device,
            latch_due: false,
            uniform_scaling: 0,
            levels: Frame::BLANK,
            pass: None,
            scaling: S::keep(Frame::BLANK),
        };
        engine.keep_scaling(C::INITIAL_SCALING);
        engine
    }

    fn plan_under_limit(&mut self) {
        Sender { link: self.device.link_mut(), frame: &mut self.levels, planned: true }.plan();
        if let Some(frame) = S::kept(&mut self.scaling) {
            Sender { link: self.device.link_mut(), frame, planned: true }.plan();
        }
    }

    /// Whether there is a planner. It has then run.
    #[inline]
    fn plan(&mut self) -> bool {
        self.planner.map(|planner| planner(self)).is_some()
    }

    pub fn release(mut self) -> D {
        self.device.link_mut().state.has_matrix = false;
        self.device
    }

    /// A setting of the nearest chip.
    pub fn setting<R: Register<Chip = C>>(&self) -> R {
        self.device.link().state.shadows.first().map(R::kept).unwrap_or_default()
    }

    #[inline]
    fn size(&self) -> Size {
        self.device.link().state.shadows.first().map_or(C::FULL, C::size)
    }

    pub fn width(&self) -> usize {
        usize::from(self.size().width) * N
    }

    pub fn height(&self) -> usize {
        self.size().height.into()
    }

    pub fn set(&mut self, x: usize, y: usize, level: C::Level) -> Result<(), OutOfRange> {
        self.levels.set(self.size(), x, y, level.to_bits())
    }

    pub fn get(&self, x: usize, y: usize) -> Result<C::Level, OutOfRange> {
        self.levels.get(self.size(), x, y).map(Level::from_bits)
    }

    pub fn fill(&mut self, level: C::Level) -> Result<(), OutOfRange> {
        self.levels.fill(self.size(), level.to_bits())
    }

    pub fn clear(&mut self) {
        // Zero is never out of range.
        let _ = self.levels.fill(C::FULL, 0);
    }

    pub fn load(&mut self, levels: &[C::Level]) -> Result<(), OutOfRange> {
        self.levels.load(self.size(), levels)
    }

    pub async fn init(&mut self, delay: &mut impl DelayNs) -> Result<(), D::Error> {
        self.device.link_mut().state.shadows = [C::INITIAL; N];
        self.levels = Frame::BLANK;
        self.keep_scaling(C::INITIAL_SCALING);
        self.restore(delay).await
    }

    pub async fn restore(&mut self, delay: &mut impl DelayNs) -> Result<(), D::Error> {
        let state = &mut self.device.link_mut().state;
        (state.stale, state.page) = (true, Page::NONE);
        D::run_reset(self, delay).await?;
        self.reload_if_stale().await
    }

    async fn reload_if_stale(&mut self) -> Result<(), D::Error> {
        if self.device.link().state.stale {
            D::run_load(self).await?;
            self.device.link_mut().state.stale = false;
            self.latch_due = self.ignores_latch();
        }
        Ok(())
    }

    pub async fn flush(&mut self) -> Result<(), D::Error> {
        self.reload_if_stale().await?;
        self.send_changed_levels().await?;
        self.latch().await
    }

    pub async fn flush_step(&mut self, max_bytes: usize) -> Result<Progress, D::Error> {
        self.reload_if_stale().await?;
        let planned = if self.pass.is_none() { self.plan() } else { self.planner.is_some() };
        let mut sender = Sender { link: self.device.link_mut(), frame: &mut self.levels, planned };
        let most = (max_bytes / C::Levels::UNIT).min(sender.room()).max(1);
        // Taken out, so that an interruption starts the pass again.
        let mut pass = self.pass.take().unwrap_or_else(|| sender.start());
        let sent = sender.step(&mut pass, Some(most), &mut self.latch_due).await?;
        if !sent {
            self.latch().await?;
        }
        let latch_waits = C::LATCH.is_some() && self.latch_due && !self.ignores_latch();
        let pending = latch_waits || self.is_dirty();
        // A pass lasts until its latch, or drawing before every step would put the latch off for ever.
        self.pass = Some(pass).filter(|_| sent && pending);
        Ok(if pending { Progress::Pending } else { Progress::Done })
    }

    fn is_dirty(&self) -> bool {
        self.levels.dirty.as_ref().iter().any(|&bits| bits != 0)
    }

    fn ignores_latch(&self) -> bool {
        self.device.link().state.shadows.iter().all(C::ignores_latch)
    }

    /// A latch that the chip would ignore stays due.
    pub async fn latch(&mut self) -> Result<(), D::Error> {
        if let Some(latch) = C::LATCH.filter(|_| self.latch_due && !self.ignores_latch()) {
            self.command(latch).await?;
            self.latch_due = false;
        }
        Ok(())
    }

    /// Changes a setting of every chip, and keeps it.
    pub async fn update<R: Register<Chip = C>>(
        &mut self,
        change: impl Fn(&mut R),
    ) -> Result<(), Error<D::Error>> {
        let values = self.changed(change);
        self.device.link().state.check_rules(&values, D::Bus::KIND, true)?;
        self.reload_if_stale().await.map_err(Error::Bus)?;
        self.device.link_mut().store(R::PLACE, values).await.map_err(Error::Bus)
    }

    #[inline]
    fn changed<R: Register<Chip = C>>(&self, change: impl Fn(&mut R)) -> [R; N] {
        let mut values = self.device.link().state.kept();
        values.iter_mut().for_each(change);
        values
    }

    #[inline]
    fn keep_scaling(&mut self, scaling: u8) {
        self.uniform_scaling = scaling;
        if let Some(frame) = S::kept(&mut self.scaling) {
            Bytes::flatten(&mut frame.bytes).fill(scaling);
        }
    }

    pub async fn fill_scaling(&mut self, scaling: u8) -> Result<(), Error<D::Error>> {
        Frame::<C::Scaling, N>::check(scaling.into())?;
        self.keep_scaling(scaling);
        self.publish_scaling(true).await
    }

    /// Dot scaling that was not kept would be lost by the next `restore`, so it needs the copy.
    pub async fn set_scaling(
        &mut self,
        x: usize,
        y: usize,
        scaling: u8,
    ) -> Result<(), Error<D::Error>> {
        let size = self.size();
        S::kept(&mut self.scaling).ok_or(Error::Unsupported)?.set(size, x, y, scaling.into())?;
        self.publish_scaling(false).await
    }

    async fn publish_scaling(&mut self, whole: bool) -> Result<(), Error<D::Error>> {
        if self.device.link_mut().state.doubt() {
            return self.reload_if_stale().await.map_err(Error::Bus);
        }
        self.send_scaling_of(whole).await.map_err(Error::Bus)?;
        self.device.link_mut().state.stale = false;
        Ok(())
    }

    pub async fn detect(
        &mut self,
        fault: Fault,
        delay: &mut impl DelayNs,
    ) -> Result<Faults<C, N>, D::Error> {
        self.reload_if_stale().await?;
        self.device.link_mut().state.doubt();
        D::run_prepare(self, delay).await?;
        let size = self.size();
        let (mut faults, mut results) = (Faults::none(size), [Bytes::ZERO; N]);
        for line in size.first_line..size.height {
            if C::DETECTS_BY_LINE || line == size.first_line {
                D::run_test(self, delay, fault, line).await?;
                results = sending::read::<C, _, C::Results, N>(self.device.link_mut()).await?;
            }
            faults.add_line(&results, line.into());
        }
        self.reload_if_stale().await?;
        Ok(faults)
    }
}

#[twin(AFIT)]
impl<C: MatrixChip, D: Driver<C, N>, const N: usize> Engine<C, D, DotScaling, N> {
    pub fn scaling(&self, x: usize, y: usize) -> Result<u8, OutOfRange> {
        self.scaling.get(self.size(), x, y).map(Level::from_bits)
    }

    pub async fn load_scaling(&mut self, scalings: &[u8]) -> Result<(), Error<D::Error>> {
        self.scaling.load(self.size(), scalings)?;
        self.publish_scaling(false).await
    }
}

/// The steps that sequences are made of.
#[twin(AFIT)]
impl<C: MatrixChip, D: Driver<C, N>, S: ScalingMode, const N: usize> Engine<C, D, S, N> {
    #[inline]
    pub async fn command(&mut self, command: Command) -> Result<(), D::Error> {
        self.device.link_mut().send(command).await
    }

    /// Writes a changed setting without keeping it.
    pub async fn write<R: Register<Chip = C>>(
        &mut self,
        change: impl Fn(&mut R),
    ) -> Result<(), D::Error> {
        let values = self.changed(change);
        self.device.link_mut().write_register(R::PLACE, values).await
    }

    pub async fn max_levels(&mut self) -> Result<(), D::Error> {
        let mut full = Frame::<C::Levels, N>::BLANK;
        let _ = full.fill(C::FULL, C::Levels::MAX);
        Sender { link: self.device.link_mut(), frame: &mut full, planned: false }
            .finish(&mut false)
            .await
    }

    pub async fn max_scaling(&mut self) -> Result<(), D::Error> {
        sending::fill::<C, _, C::Scaling, N>(self.device.link_mut(), C::Scaling::MAX as u8).await
    }

    async fn send_changed_levels(&mut self) -> Result<(), D::Error> {
        self.pass = None;
        let planned = self.plan();
        let sender = Sender { link: self.device.link_mut(), frame: &mut self.levels, planned };
        sender.finish(&mut self.latch_due).await
    }

    pub async fn send_levels(&mut self) -> Result<(), D::Error> {
        self.levels.dirty = Frame::<C::Levels, N>::all_dirty();
        self.send_changed_levels().await
    }

    pub async fn send_scaling(&mut self) -> Result<(), D::Error> {
        self.send_scaling_of(true).await
    }

    async fn send_scaling_of(&mut self, whole: bool) -> Result<(), D::Error> {
        let planned = !whole && self.plan();
        let link = self.device.link_mut();
        let Some(frame) = S::kept(&mut self.scaling) else {
            return sending::fill::<C, _, C::Scaling, N>(link, self.uniform_scaling).await;
        };
        if whole {
            frame.dirty = Frame::<C::Scaling, N>::all_dirty();
        }
        Sender { link, frame, planned }.finish(&mut false).await
    }

    pub async fn send_settings(&mut self) -> Result<(), D::Error> {
        let link = self.device.link_mut();
        let (shadows, mut offset) = (link.state.shadows, 0);
        for &(place, len) in C::SETTINGS {
            let data = shadows.each_ref().map(|shadow| tail(shadow.as_ref(), offset));
            link.write(place, len.into(), len.into(), data).await?;
            offset += usize::from(len);
        }
        Ok(())
    }
}
