//! Keeps the scaling of the dots, and sends it.

use regsmith_transport::chip::Bytes;
use regsmith_transport::{Error, OutOfRange};

use super::driver::Driver;
use super::engine::Engine;
use super::sending::{Sender, fill_plane};
use super::transport::twin;
use crate::chip::MatrixChip;
use crate::frame::Frame;
use crate::picture::Level;
use crate::scaling::{DotScaling, ScalingMode};

/// How much of the scaling to send.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    All,
    Changed,
}

#[twin(AFIT)]
impl<C: MatrixChip, D: Driver<C, N>, S: ScalingMode, const N: usize> Engine<C, D, S, N> {
    #[inline]
    pub(super) fn keep_uniform_scaling(&mut self, scaling: u8) {
        self.uniform_scaling = scaling;
        if let Some(frame) = S::frame(&mut self.scaling) {
            Bytes::flatten(&mut frame.bytes).fill(scaling);
        }
    }

    pub async fn fill_scaling(&mut self, scaling: u8) -> Result<(), Error<D::Error>> {
        Frame::<C::Scaling, N>::check_value(scaling.into())?;
        self.keep_uniform_scaling(scaling);
        self.apply_scaling(Extent::All).await.map_err(Error::Bus)
    }

    /// It needs a frame, because the next `restore` would lose a scaling that was not kept.
    pub async fn set_scaling(
        &mut self,
        x: usize,
        y: usize,
        scaling: u8,
    ) -> Result<(), Error<D::Error>> {
        let size = self.size();
        let frame = S::frame(&mut self.scaling).ok_or(Error::Unsupported)?;
        frame.set(size, x, y, scaling.into())?;
        self.apply_scaling(Extent::Changed).await.map_err(Error::Bus)
    }

    /// Gives the chip the scaling that has just been changed in RAM.
    async fn apply_scaling(&mut self, extent: Extent) -> Result<(), D::Error> {
        if self.device.link().is_stale() {
            return self.reload_if_stale().await;
        }
        self.device.link_mut().state.mark_stale();
        self.write_scaling(extent).await?;
        self.device.link_mut().state.mark_fresh();
        Ok(())
    }

    /// The step of a sequence.
    pub async fn send_scaling(&mut self) -> Result<(), D::Error> {
        self.write_scaling(Extent::All).await
    }

    async fn write_scaling(&mut self, extent: Extent) -> Result<(), D::Error> {
        if extent == Extent::Changed {
            self.run_planner();
        }
        let link = self.device.link_mut();
        let Some(frame) = S::frame(&mut self.scaling) else {
            return fill_plane::<C, _, C::Scaling, N>(link, self.uniform_scaling).await;
        };
        if extent == Extent::All {
            frame.mark_all_dirty();
        }
        let planned = self.planner.is_some();
        Sender { link, frame, planned }.send_all(&mut false).await
    }
}

#[twin(AFIT)]
impl<C: MatrixChip, D: Driver<C, N>, const N: usize> Engine<C, D, DotScaling, N> {
    pub fn scaling(&self, x: usize, y: usize) -> Result<u8, OutOfRange> {
        self.scaling.get(self.size(), x, y).map(Level::from_bits)
    }

    pub async fn load_scaling(&mut self, scalings: &[u8]) -> Result<(), Error<D::Error>> {
        self.scaling.load(self.size(), scalings)?;
        self.apply_scaling(Extent::Changed).await.map_err(Error::Bus)
    }
}
