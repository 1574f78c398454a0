//! The test for open and shorted LEDs.

use regsmith_transport::chip::Bytes;

use super::driver::Driver;
use super::engine::Engine;
use super::sending::read_plane;
use super::transport::hal::delay::DelayNs;
use super::transport::twin;
use crate::chip::MatrixChip;
use crate::faults::{Fault, FaultyDots};
use crate::scaling::ScalingMode;

#[twin(AFIT)]
impl<C: MatrixChip, D: Driver<C, N>, S: ScalingMode, const N: usize> Engine<C, D, S, N> {
    pub async fn detect(
        &mut self,
        fault: Fault,
        delay: &mut impl DelayNs,
    ) -> Result<FaultyDots<C, N>, D::Error> {
        self.device.link_mut().finish_wait(delay).await?;
        self.reload_if_stale().await?;

        // The test overwrites settings, scaling and levels.
        self.device.link_mut().state.mark_stale();
        D::run_prepare(self, delay).await?;
        let size = self.size();
        let mut faults = FaultyDots::none(size);
        let mut results = [Bytes::ZERO; N];
        for line in size.first_line..size.height {
            if C::DETECTS_BY_LINE || line == size.first_line {
                D::run_test(self, delay, fault, line).await?;
                results = read_plane::<C, _, C::Results, N>(self.device.link_mut()).await?;
            }
            faults.add_line(&results, line.into());
        }
        D::run_finish(self).await?;
        self.reload_if_stale().await?;
        Ok(faults)
    }
}
