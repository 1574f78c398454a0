//! A board on the bus: an array of one type of matrix, or a pair of any two.

use core::{array, iter::Chain, iter::Flatten};

use regsmith_transport::OutOfRange;

use super::led_matrix::{Found, LedMatrix, Outcome};
use super::transport::{hal::delay::DelayNs, twin};
use crate::board::{Board, Shifted};
use crate::{Fault, Progress};

/// Methods that go to each matrix of an array, and give the first error.
#[twin]
macro_rules! to_each {
    ($($method:ident($($argument:ident: $type:ty)?)),*) => {$(
        async fn $method(&mut self, $($argument: $type)?) -> Outcome<Self> {
            let mut result = Ok(());
            for matrix in &mut self.matrices {
                result = result.and(matrix.$method($($argument)?).await);
            }
            result
        }
    )*};
}

/// The same for a pair.
#[twin]
macro_rules! to_both {
    ($($method:ident($($argument:ident: $type:ty)?)),*) => {$(
        async fn $method(&mut self, $($argument: $type)?) -> Outcome<Self> {
            let left = self.matrices.0.$method($($argument)?).await;
            left.and(self.matrices.1.$method($($argument)?).await)
        }
    )*};
}

#[twin]
impl<M: LedMatrix, const N: usize> LedMatrix for Board<[M; N]> {
    type BusError = M::BusError;
    type FaultyDots = Flatten<Flatten<array::IntoIter<Option<Shifted<M::FaultyDots>>, N>>>;

    to_each!(init(delay: &mut impl DelayNs), restore(delay: &mut impl DelayNs), flush());
    to_each!(shutdown(), wake(), set_global_current(current: u8), fill_scaling(scaling: u8));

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

    async fn detect(&mut self, fault: Fault, delay: &mut impl DelayNs) -> Found<Self> {
        let mut all = [const { None }; N];
        let mut left = 0;
        for (matrix, found) in self.matrices.iter_mut().zip(&mut all) {
            *found = Some(Shifted { dots: matrix.detect(fault, delay).await?, left });
            left += matrix.width();
        }
        Ok(all.into_iter().flatten().flatten())
    }
}

#[twin]
impl<A: LedMatrix, B: LedMatrix<BusError = A::BusError>> LedMatrix for Board<(A, B)> {
    type BusError = A::BusError;
    type FaultyDots = Chain<A::FaultyDots, Shifted<B::FaultyDots>>;

    to_both!(init(delay: &mut impl DelayNs), restore(delay: &mut impl DelayNs), flush());
    to_both!(shutdown(), wake(), set_global_current(current: u8), fill_scaling(scaling: u8));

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

    async fn detect(&mut self, fault: Fault, delay: &mut impl DelayNs) -> Found<Self> {
        let on_left = self.matrices.0.detect(fault, delay).await?;
        let dots = self.matrices.1.detect(fault, delay).await?;
        Ok(on_left.chain(Shifted { dots, left: self.matrices.0.width() }))
    }
}
