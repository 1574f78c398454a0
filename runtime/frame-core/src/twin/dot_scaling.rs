//! Keeps the scaling of the dots, and sends it.

use regsmith_transport::chip::Bytes;
use regsmith_transport::{Error, OutOfRange};

use super::sending::{self, Sender};
use super::transport::twin;
use super::{Driver, Engine};
use crate::chip::MatrixChip;
use crate::frame::Frame;
use crate::{DotScaling, Level, ScalingMode};

#[twin(AFIT)]
impl<C: MatrixChip, D: Driver<C, N>, S: ScalingMode, const N: usize> Engine<C, D, S, N> {
    #[inline]
    pub(super) fn keep_scaling(&mut self, scaling: u8) {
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
