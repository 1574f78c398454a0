//! An async transfer yields before, in the middle of and after its bytes, and can be dropped there.

use std::future::poll_fn;
use std::task::Poll;

use super::super::shared::LockedBoard;
use super::super::simulator::Simulator;
use super::operations::Outcome;

pub async fn yield_once() {
    let mut has_yielded = false;
    poll_fn(|context| {
        if has_yielded {
            return Poll::Ready(());
        }
        has_yielded = true;
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}

/// Delivers `len` bytes. `deliver` gets the number after which it must stop, if it is dropped.
pub async fn in_stages<B>(
    simulator: &Simulator<B>,
    len: usize,
    deliver: impl FnMut(&mut LockedBoard<'_>, Option<usize>) -> Outcome,
) -> Outcome {
    let mut transfer = InFlight { simulator, len, deliver, stage: Stage::Before };
    yield_once().await;
    transfer.stage = Stage::Halfway;
    yield_once().await;
    transfer.stage = Stage::After;
    let outcome = simulator.drive(|board| (transfer.deliver)(board, None));
    yield_once().await;
    transfer.stage = Stage::Done;
    outcome
}

enum Stage {
    Before,
    Halfway,
    After,
    Done,
}

struct InFlight<'a, B, F: FnMut(&mut LockedBoard<'_>, Option<usize>) -> Outcome> {
    simulator: &'a Simulator<B>,
    len: usize,
    deliver: F,
    stage: Stage,
}

impl<B, F: FnMut(&mut LockedBoard<'_>, Option<usize>) -> Outcome> Drop for InFlight<'_, B, F> {
    fn drop(&mut self) {
        match self.stage {
            // A transfer can take several calls, and one that is open now stays unfinished.
            Stage::Before | Stage::After => self.simulator.drive(|board| board.abandon()),
            Stage::Halfway => {
                // Nobody is left to hear of the error.
                let _ = self.simulator.drive(|board| (self.deliver)(board, Some(self.len / 2)));
            }
            Stage::Done => {}
        }
    }
}
