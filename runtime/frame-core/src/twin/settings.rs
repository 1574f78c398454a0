//! The settings that a matrix keeps in the link's shadows, and how a chip gets them back.

use regsmith_transport::{Error, Register};

use super::driver::Driver;
use super::engine::Engine;
use super::transport::hal::delay::DelayNs;
use super::transport::{Interface, twin};
use crate::chip::MatrixChip;
use crate::frame::Frame;
use crate::scaling::ScalingMode;

#[twin(AFIT)]
impl<C: MatrixChip, D: Driver<C, N>, S: ScalingMode, const N: usize> Engine<C, D, S, N> {
    #[inline]
    pub fn new(mut device: D) -> Self {
        let state = &mut device.link_mut().state;
        state.set_authoritative(true);
        state.mark_fresh();
        let needs_planner = C::BURST_WRITES && state.max_data_len(true, 1) < C::LONGEST_BLOCK;
        let mut engine = Self {
            planner: needs_planner.then_some(Self::plan_under_limit),
            device,
            latch_due: false,
            latch_missed: false,
            uniform_scaling: 0,
            pass: None,
            levels: Frame::BLANK,
            scaling: S::store(Frame::BLANK),
        };
        engine.keep_uniform_scaling(C::INITIAL_SCALING);
        engine
    }

    pub fn release(mut self) -> D {
        self.device.link_mut().state.set_authoritative(false);
        self.device
    }

    pub async fn init(&mut self, delay: &mut impl DelayNs) -> Result<(), D::Error> {
        self.device.link_mut().state.set_shadows(C::INITIAL);
        self.levels = Frame::BLANK;
        self.keep_uniform_scaling(C::INITIAL_SCALING);
        self.restore(delay).await
    }

    pub async fn restore(&mut self, delay: &mut impl DelayNs) -> Result<(), D::Error> {
        let link = self.device.link_mut();
        link.state.mark_stale();
        link.state.forget_page();
        link.finish_wait(delay).await?;
        D::run_reset(self, delay).await?;
        self.flush().await
    }

    /// Sends everything, if the chip may hold something else than the matrix.
    pub(super) async fn reload_if_stale(&mut self) -> Result<(), D::Error> {
        if self.device.link().is_stale() {
            D::run_load(self).await?;
            self.device.link_mut().state.mark_fresh();
            self.note_latch_sent();
        }
        Ok(())
    }

    #[inline]
    pub(super) fn shadows(&self) -> &[C::Shadow; N] {
        self.device.link().state.shadows()
    }

    #[inline]
    pub(super) fn is_any_chip_shut_down(&self) -> bool {
        self.shadows().iter().any(C::is_shut_down)
    }

    /// A setting of the nearest chip.
    pub fn setting<R: Register<Chip = C>>(&self) -> R {
        self.shadows().first().map(R::from_shadow).unwrap_or_default()
    }

    /// Changes a setting of every chip, and keeps it.
    pub async fn update<R: Register<Chip = C>>(
        &mut self,
        change: impl Fn(&mut R),
    ) -> Result<(), Error<D::Error>> {
        let values = self.changed_setting(change);
        self.device.link().state.check_rules(&values, D::Bus::KIND, true)?;
        self.reload_if_stale().await.map_err(Error::Bus)?;
        self.device.link_mut().store(R::PLACE, values).await.map_err(Error::Bus)
    }

    /// A setting of each chip, as `change` leaves it.
    #[inline]
    pub(super) fn changed_setting<R: Register<Chip = C>>(&self, change: impl Fn(&mut R)) -> [R; N] {
        let mut values = self.device.link().state.shadow_values();
        for value in &mut values {
            change(value);
        }
        values
    }
}
