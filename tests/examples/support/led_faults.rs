//! A fault at every transfer of a call, on the model of an LED driver.

// A run for single chips uses only a part of this.
#![allow(dead_code)]

use std::pin::pin;
use std::task::{Context, Waker};

use regsmith_frame_core::blocking::LedMatrix;

use crate::test_led_board::{Board, Fault, Lit};
use crate::test_led_rig::{Rig, draw_pattern};

/// Runs `attempt` with each fault in turn, until it says that its call ended before the fault.
pub fn for_each_fault(attempt: &mut dyn FnMut(Fault) -> bool) {
    for after in 0.. {
        for bytes in [0, 1, 2, 3, usize::MAX] {
            if !attempt(Fault { after, bytes }) {
                assert!(after > 0, "the call made no transfer");
                return;
            }
        }
    }
}

/// Whether the planned fault has happened. A call must succeed exactly if it has not.
#[track_caller]
fn was_hit(board: &Board, call_succeeded: bool) -> bool {
    let has_happened = board.fault_has_happened();
    assert_eq!(call_succeeded, !has_happened);
    has_happened
}

/// Runs `call` up to `fault` and drops it there. Returns false if it ends before that.
pub fn drop_at(board: &Board, fault: Fault, call: impl Future) -> bool {
    board.plan(fault);
    let has_ended = pin!(call).poll(&mut Context::from_waker(Waker::noop())).is_ready();
    was_hit(board, has_ended)
}

/// After a failed `init`, a second one gives a working chip with the given settings.
pub fn check_init_faults<M: LedMatrix>(with_garbage: fn(u64) -> Rig<M>, settings: &[u8]) {
    let mut seed = 0;
    for_each_fault(&mut |fault| {
        seed += 1;
        let mut rig = with_garbage(seed);
        rig.board.plan(fault);
        let succeeded = rig.matrix.init(&mut rig.bus).is_ok();
        if !was_hit(&rig.board, succeeded) {
            return false;
        }
        let rig = rig.showing_pattern();
        assert_eq!(rig.board.settings(), settings, "{fault:?}");
        true
    });
}

/// After a failed flush, the next one shows the picture, also if that has changed again.
pub fn check_flush_faults<M: LedMatrix>(with_garbage: fn(u64) -> Rig<M>) {
    for next_pattern in [None, Some(0), Some(2)] {
        for_each_fault(&mut |fault| {
            let mut rig = with_garbage(1).showing_pattern();
            let settings = rig.board.settings();
            // On a chip with pages, this makes the flush select its page too.
            rig.matrix.shutdown().unwrap();
            rig.matrix.wake().unwrap();

            let mut picture = draw_pattern(&mut rig.matrix, 1);
            rig.board.plan(fault);
            let succeeded = rig.matrix.flush().is_ok();
            if let Some(pattern) = next_pattern {
                picture = draw_pattern(&mut rig.matrix, pattern);
            }
            let has_failed = was_hit(&rig.board, succeeded);
            rig.flush();
            assert_eq!(rig.board.lit(), picture, "{fault:?}");
            assert_eq!(rig.board.settings(), settings, "{fault:?}");
            has_failed
        });
    }
}

/// What the chip has after a failed call and a flush.
#[derive(Clone, Copy)]
pub enum Keeps {
    OldValue,
    NewValue,
    /// The call sends a setting and then levels, so it depends on which of them failed.
    Either,
}

#[derive(Debug, PartialEq)]
struct Outcome {
    lit: Vec<Lit>,
    settings: Vec<u8>,
}

impl Outcome {
    fn of(board: &Board) -> Self {
        Self { lit: board.lit(), settings: board.settings() }
    }
}

/// After a failed `call`, a flush leaves what `keeps` says, and a second call does its work.
pub fn check_call_faults<M: LedMatrix>(
    prepared: &dyn Fn() -> Rig<M>,
    call: &dyn Fn(&mut M) -> bool,
    keeps: Keeps,
) {
    let mut undisturbed = prepared();
    let old = Outcome::of(&undisturbed.board);
    assert!(call(&mut undisturbed.matrix));
    let new = Outcome::of(&undisturbed.board);
    assert_ne!(old, new, "the call changes nothing");

    for_each_fault(&mut |fault| {
        let mut rig = prepared();
        rig.board.plan(fault);
        let succeeded = call(&mut rig.matrix);
        if !was_hit(&rig.board, succeeded) {
            return false;
        }
        rig.flush();
        let recovered = Outcome::of(&rig.board);
        match keeps {
            Keeps::OldValue => assert_eq!(recovered, old, "{fault:?}"),
            Keeps::NewValue => assert_eq!(recovered, new, "{fault:?}"),
            Keeps::Either => assert!(recovered == old || recovered == new, "{fault:?}"),
        }
        assert!(call(&mut rig.matrix));
        assert_eq!(Outcome::of(&rig.board), new, "{fault:?}");
        true
    });
}

/// [`check_call_faults`] for `shutdown` and for `wake`.
pub fn check_shutdown_faults<M: LedMatrix>(with_garbage: fn(u64) -> Rig<M>, wake_keeps: Keeps) {
    let running = || with_garbage(1).showing_pattern();
    check_call_faults(&running, &|matrix| matrix.shutdown().is_ok(), Keeps::OldValue);

    let shut_down = || {
        let mut rig = running();
        rig.matrix.shutdown().unwrap();
        assert_eq!(rig.board.lit(), []);
        rig
    };
    check_call_faults(&shut_down, &|matrix| matrix.wake().is_ok(), wake_keeps);

    let mut woken = shut_down();
    woken.matrix.wake().unwrap();
    assert_eq!(woken.board.lit(), running().board.lit());
}
