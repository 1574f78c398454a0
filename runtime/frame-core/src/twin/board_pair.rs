//! A board of two matrices of any types, on the bus.

use core::iter::Chain;

use super::led_matrix::{LedMatrix, Outcome};
use super::transport::hal::delay::DelayNs;
use super::transport::twin;
use crate::board::{Board, Shifted};
use crate::faults::Fault;
use crate::picture::Progress;

#[twin]
impl<A: LedMatrix, B: LedMatrix<BusError = A::BusError>> LedMatrix for Board<(A, B)> {
    type BusError = A::BusError;
    type FaultyDots = Chain<A::FaultyDots, Shifted<B::FaultyDots>>;

    async fn init(&mut self, delay: &mut impl DelayNs) -> Outcome<Self> {
        let left = self.matrices.0.init(delay).await;
        left.and(self.matrices.1.init(delay).await)
    }

    async fn restore(&mut self, delay: &mut impl DelayNs) -> Outcome<Self> {
        let left = self.matrices.0.restore(delay).await;
        left.and(self.matrices.1.restore(delay).await)
    }

    async fn flush(&mut self) -> Outcome<Self> {
        let left = self.matrices.0.flush().await;
        left.and(self.matrices.1.flush().await)
    }

    async fn shutdown(&mut self) -> Outcome<Self> {
        let left = self.matrices.0.shutdown().await;
        left.and(self.matrices.1.shutdown().await)
    }

    async fn wake(&mut self) -> Outcome<Self> {
        let left = self.matrices.0.wake().await;
        left.and(self.matrices.1.wake().await)
    }

    async fn set_global_current(&mut self, current: u8) -> Outcome<Self> {
        let left = self.matrices.0.set_global_current(current).await;
        left.and(self.matrices.1.set_global_current(current).await)
    }

    async fn fill_scaling(&mut self, scaling: u8) -> Outcome<Self> {
        let left = self.matrices.0.fill_scaling(scaling).await;
        left.and(self.matrices.1.fill_scaling(scaling).await)
    }

    async fn flush_step(&mut self, max_bytes: usize) -> Outcome<Self, Progress> {
        let (left, right) = &mut self.matrices;
        for _ in 0..2 {
            self.turn ^= 1;
            let (sends, step) = match self.turn {
                1 => (left.step_would_send(), left.flush_step(max_bytes).await?),
                _ => (right.step_would_send(), right.flush_step(max_bytes).await?),
            };
            if step == Progress::Pending || sends {
                return Ok(Progress::Pending);
            }
        }
        Ok(Progress::Done)
    }

    fn step_would_send(&self) -> bool {
        self.matrices.0.step_would_send() || self.matrices.1.step_would_send()
    }

    async fn set_scaling(&mut self, x: usize, y: usize, scaling: u8) -> Outcome<Self> {
        let (left, right) = &mut self.matrices;
        match x.checked_sub(left.width()) {
            None => left.set_scaling(x, y, scaling).await,
            Some(x) => right.set_scaling(x, y, scaling).await,
        }
    }

    async fn detect(
        &mut self,
        fault: Fault,
        delay: &mut impl DelayNs,
    ) -> Outcome<Self, Self::FaultyDots> {
        let on_left = self.matrices.0.detect(fault, delay).await?;
        let dots = self.matrices.1.detect(fault, delay).await?;
        Ok(on_left.chain(Shifted { dots, left: self.matrices.0.width() }))
    }
}
