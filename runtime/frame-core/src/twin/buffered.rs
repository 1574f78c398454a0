//! A matrix with a second frame, on the bus.

use super::led_matrix::{Found, LedMatrix, Outcome};
use super::transport::{hal::delay::DelayNs, twin};
use crate::{Fault, Picture, Progress, layout::Buffered};

#[twin]
impl<M: LedMatrix, const W: usize, const H: usize> LedMatrix for Buffered<M, W, H> {
    type BusError = M::BusError;
    type FaultyDots = M::FaultyDots;

    async fn init(&mut self, delay: &mut impl DelayNs) -> Outcome<Self> {
        self.clear();
        self.matrix.init(delay).await
    }

    async fn restore(&mut self, delay: &mut impl DelayNs) -> Outcome<Self> {
        self.commit();
        self.matrix.restore(delay).await
    }

    async fn flush(&mut self) -> Outcome<Self> {
        self.commit();
        self.matrix.flush().await
    }

    async fn shutdown(&mut self) -> Outcome<Self> {
        self.matrix.shutdown().await
    }

    async fn wake(&mut self) -> Outcome<Self> {
        self.matrix.wake().await
    }

    async fn set_global_current(&mut self, current: u8) -> Outcome<Self> {
        self.matrix.set_global_current(current).await
    }

    async fn fill_scaling(&mut self, scaling: u8) -> Outcome<Self> {
        self.matrix.fill_scaling(scaling).await
    }

    async fn flush_step(&mut self, max_bytes: usize) -> Outcome<Self, Progress> {
        self.commit();
        self.matrix.flush_step(max_bytes).await
    }

    fn step_would_send(&self) -> bool {
        self.is_changed || self.matrix.step_would_send()
    }

    async fn set_scaling(&mut self, x: usize, y: usize, scaling: u8) -> Outcome<Self> {
        self.matrix.set_scaling(x, y, scaling).await
    }

    async fn detect(&mut self, fault: Fault, delay: &mut impl DelayNs) -> Found<Self> {
        self.matrix.detect(fault, delay).await
    }
}
