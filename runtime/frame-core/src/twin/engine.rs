//! What a generated `Matrix` does: drawing, flushing, settings and detection.
//!
//! Three marks make any interruption safe: a unit is dirty until it has been sent, the latch is due
//! until it has been sent, and the settings are stale from the start of any sequence to its end.

use regsmith_transport::chip::{Bytes, Command, Page, Register};
use regsmith_transport::{Error, OutOfRange};

use super::Driver;
use super::sending::{self, Sender};
use super::transport::hal::delay::DelayNs;
use super::transport::{Interface, twin};
use crate::chip::{MatrixChip, Plane, Size};
use crate::frame::Frame;
use crate::plan::Pass;
use crate::{Fault, FaultyDots, Level, Progress, ScalingMode};

/// The fields are in this order because a Cortex-M0 reaches the first bytes of a struct most cheaply.
#[doc(hidden)]
#[repr(C)]
pub struct Engine<C: MatrixChip, D, S: ScalingMode, const N: usize> {
    /// Called through a pointer, so that only a program that sets a transfer limit has its code.
    planner: Option<fn(&mut Self)>,
    pub device: D,
    latch_due: bool,
    /// A chip was shut down during the last latch, and so ignored it.
    latch_missed: bool,
    pub(super) uniform_scaling: u8,
    /// Where `flush_step` has got to.
    pass: Option<Pass>,
    pub(super) levels: Frame<C::Levels, N>,
    pub(super) scaling: S::Copy<Frame<C::Scaling, N>>,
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
            latch_missed: false,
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
    pub(super) fn plan(&mut self) -> bool {
        self.planner.map(|planner| planner(self)).is_some()
    }

    pub fn release(mut self) -> D {
        self.device.link_mut().state.has_matrix = false;
        self.device
    }

    /// A setting of the nearest chip.
    pub fn setting<R: Register<Chip = C>>(&self) -> R {
        self.device.link().state.shadows.first().map(R::from_shadow).unwrap_or_default()
    }

    #[inline]
    pub(super) fn size(&self) -> Size {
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
        self.flush().await
    }

    pub(super) async fn reload_if_stale(&mut self) -> Result<(), D::Error> {
        if self.device.link().state.stale {
            D::run_load(self).await?;
            self.device.link_mut().state.stale = false;
            self.note_latch();
        }
        Ok(())
    }

    pub async fn flush(&mut self) -> Result<(), D::Error> {
        self.reload_if_stale().await?;
        self.send_changed_levels().await?;
        self.latch().await
    }

    pub(super) async fn send_changed_levels(&mut self) -> Result<(), D::Error> {
        self.pass = None;
        let planned = self.plan();
        let sender = Sender { link: self.device.link_mut(), frame: &mut self.levels, planned };
        sender.finish(&mut self.latch_due).await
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
        let pending = self.due_latch().is_some() || self.is_dirty();
        // A pass lasts until its latch, or drawing before every step would put the latch off for ever.
        self.pass = Some(pass).filter(|_| sent && pending);
        Ok(if pending { Progress::Pending } else { Progress::Done })
    }

    fn is_dirty(&self) -> bool {
        self.levels.dirty.as_ref().iter().any(|&bits| bits != 0)
    }

    /// The latch, if it would show something new. One that every chip would ignore has to wait.
    fn due_latch(&self) -> Option<Command> {
        let asleep = self.device.link().state.shadows.each_ref().map(C::ignores_latch);
        let for_new_levels = self.latch_due && asleep.contains(&false);
        C::LATCH.filter(|_| for_new_levels || self.latch_missed && !asleep.contains(&true))
    }

    #[inline]
    fn note_latch(&mut self) {
        if C::LATCH.is_some() {
            self.latch_due = false;
            self.latch_missed = self.device.link().state.shadows.iter().any(C::ignores_latch);
        }
    }

    pub async fn latch(&mut self) -> Result<(), D::Error> {
        if let Some(latch) = self.due_latch() {
            self.command(latch).await?;
            self.note_latch();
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
    pub(super) fn changed<R: Register<Chip = C>>(&self, change: impl Fn(&mut R)) -> [R; N] {
        let mut values = self.device.link().state.kept();
        values.iter_mut().for_each(change);
        values
    }

    pub async fn detect(
        &mut self,
        fault: Fault,
        delay: &mut impl DelayNs,
    ) -> Result<FaultyDots<C, N>, D::Error> {
        self.reload_if_stale().await?;
        self.device.link_mut().state.doubt();
        D::run_prepare(self, delay).await?;
        let size = self.size();
        let (mut faults, mut results) = (FaultyDots::none(size), [Bytes::ZERO; N]);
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
