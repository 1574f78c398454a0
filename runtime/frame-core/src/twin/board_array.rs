//! A board of matrices of one type, on the bus.

use core::array;
use core::iter::Flatten;

use regsmith_transport::OutOfRange;

use super::led_matrix::{LedMatrix, Outcome};
use super::transport::hal::delay::DelayNs;
use super::transport::twin;
use crate::board::{Board, Shifted};
use crate::faults::Fault;
use crate::picture::Progress;

#[twin]
impl<M: LedMatrix, const N: usize> LedMatrix for Board<[M; N]> {
    type BusError = M::BusError;
    type FaultyDots = Flatten<Flatten<array::IntoIter<Option<Shifted<M::FaultyDots>>, N>>>;

    async fn init(&mut self, delay: &mut impl DelayNs) -> Outcome<Self> {
        let mut result = Ok(());
        for matrix in &mut self.matrices {
            result = result.and(matrix.init(delay).await);
        }
        result
    }

    async fn restore(&mut self, delay: &mut impl DelayNs) -> Outcome<Self> {
        let mut result = Ok(());
        for matrix in &mut self.matrices {
            result = result.and(matrix.restore(delay).await);
        }
        result
    }

    async fn flush(&mut self) -> Outcome<Self> {
        let mut result = Ok(());
        for matrix in &mut self.matrices {
            result = result.and(matrix.flush().await);
        }
        result
    }

    async fn shutdown(&mut self) -> Outcome<Self> {
        let mut result = Ok(());
        for matrix in &mut self.matrices {
            result = result.and(matrix.shutdown().await);
        }
        result
    }

    async fn wake(&mut self) -> Outcome<Self> {
        let mut result = Ok(());
        for matrix in &mut self.matrices {
            result = result.and(matrix.wake().await);
        }
        result
    }

    async fn set_global_current(&mut self, current: u8) -> Outcome<Self> {
        let mut result = Ok(());
        for matrix in &mut self.matrices {
            result = result.and(matrix.set_global_current(current).await);
        }
        result
    }

    async fn fill_scaling(&mut self, scaling: u8) -> Outcome<Self> {
        let mut result = Ok(());
        for matrix in &mut self.matrices {
            result = result.and(matrix.fill_scaling(scaling).await);
        }
        result
    }

    async fn flush_step(&mut self, max_bytes: usize) -> Outcome<Self, Progress> {
        for index in (self.turn..N).chain(0..self.turn) {
            let Some(matrix) = self.matrices.get_mut(index) else { break };
            self.turn = index + 1;
            let sends = matrix.step_would_send();
            if matrix.flush_step(max_bytes).await? == Progress::Pending || sends {
                return Ok(Progress::Pending);
            }
        }
        Ok(Progress::Done)
    }

    fn step_would_send(&self) -> bool {
        self.matrices.iter().any(M::step_would_send)
    }

    async fn set_scaling(&mut self, mut x: usize, y: usize, scaling: u8) -> Outcome<Self> {
        let index = self.locate(&mut x);
        self.matrices.get_mut(index).ok_or(OutOfRange::Dot)?.set_scaling(x, y, scaling).await
    }

    async fn detect(
        &mut self,
        fault: Fault,
        delay: &mut impl DelayNs,
    ) -> Outcome<Self, Self::FaultyDots> {
        let mut all = [const { None }; N];
        let mut left = 0;
        for (matrix, found) in self.matrices.iter_mut().zip(&mut all) {
            *found = Some(Shifted { dots: matrix.detect(fault, delay).await?, left });
            left += matrix.width();
        }
        Ok(all.into_iter().flatten().flatten())
    }
}
