//! After an error or a dropped future, the next flush leaves the right picture.

use is31fl3746a::Fault;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::bench::strategies::{Stroke, for_all_rigs, setup, strokes};
use crate::bench::{Bench, Call, Cut, Outcome, Rig, rigs};
use crate::model::Kind;
use crate::parts;

/// Cuts `call` at each of its bus operations in turn, with each of `eighths` reaching the chip.
fn cut_everywhere(rig: Rig, call: Call, eighths: &[usize]) {
    let mut bench = Bench::ready(rig);
    let settings = bench.bus.board().settings();
    let corners = [0, bench.width() / 2, bench.dots().len() - 1];
    for after in 0.. {
        for &eighths in eighths {
            bench.draw(&[Stroke::Flip(corners.map(|place| (place, 0xFFFF)).into())]);
            if !bench.interrupt(call, Cut { after, eighths, hangs: rig.is_async }) {
                return assert!(after > 0, "{call:?} did not use the bus");
            }
            // The first dot goes back to what the chip had before the call.
            bench.draw(&[Stroke::Flip(vec![(0, 0xFFFF), (after, 0x0101)])]);
            bench.run(Call::Flush);
            bench.assert_shows_picture();
            assert_eq!(bench.bus.board().settings(), settings, "after {after} of {call:?}");
            if rig.is_async && matches!(call, Call::Init | Call::Restore) {
                // Until a dropped wait has been made up for, every flush sends everything.
                bench.run(Call::Restore);
            }
            bench.assert_nothing_to_flush();
        }
    }
}

#[test]
fn a_flush_can_be_cut_anywhere() {
    for rig in rigs(|_| true) {
        cut_everywhere(rig, Call::Flush, &[0, 4, 7, 8]);
    }
}

#[test]
fn init_and_restore_can_be_cut_anywhere() {
    for rig in rigs(|_| true) {
        cut_everywhere(rig, Call::Init, &[0]);
        cut_everywhere(rig, Call::Restore, &[8]);
    }
}

#[test]
fn detection_can_be_cut_anywhere() {
    for rig in rigs(|rig| rig.kind != Kind::Fl3728 && rig.wiring.chips() < 3) {
        cut_everywhere(rig, Call::Detect(Fault::Open), &[0, 8]);
    }
}

/// Whatever reached the chip, the next flush gives it the setting that the matrix reports.
#[test]
fn a_setting_that_was_cut_is_undone() {
    for rig in rigs(|_| true) {
        cut_everywhere(rig, Call::Shutdown, &[0, 7, 8]);
        cut_everywhere(rig, Call::Resize(2), &[8]);
    }
}

/// The 3749 would take the first row for the clocks of its answer.
#[test]
fn a_read_that_was_cut_between_its_two_steps_does_not_swallow_a_row() {
    let (mut matrix, bus) = parts::is31fl3749();
    bus.set_cut(Some(Cut { after: 1, eighths: 0, hangs: false }));
    matrix.device().faults().read().unwrap_err();
    matrix.fill(7).unwrap();
    matrix.flush().unwrap();
    assert_eq!(bus.board().shown(), [7; 96]);
}

fn call() -> impl Strategy<Value = Call> {
    prop_oneof![
        4 => Just(Call::Flush),
        2 => (0..40_usize).prop_map(Call::Step),
        1 => Just(Call::Restore),
        1 => Just(Call::Shutdown),
        1 => Just(Call::Wake),
        1 => (0..4_usize).prop_map(Call::Resize),
        1 => (1..=255_u8).prop_map(Call::GlobalCurrent),
        1 => (1..=255_u8).prop_map(Call::FillScaling),
        1 => (0..8_usize, 1..=255_u8).prop_map(|(x, scaling)| Call::SetScaling(x, 0, scaling)),
        1 => Just(Call::Detect(Fault::Short)),
    ]
}

fn cut() -> impl Strategy<Value = Cut> {
    let after = prop_oneof![3 => 0..4_usize, 2 => 0..16_usize, 1 => 0..200_usize];
    let eighths = prop_oneof![Just(0), Just(8), 1..8_usize];
    (after, eighths, any::<bool>()).prop_map(|(after, eighths, hangs)| Cut {
        after,
        eighths,
        hangs,
    })
}

#[test]
fn any_series_of_cut_calls_and_drawing_is_mended_by_one_flush() {
    let rounds = vec((strokes(), call(), cut()), 1..6);
    for_all_rigs(12, (setup(), rounds, strokes()), |rig, (setup, rounds, last)| {
        let mut bench = setup.start(rig);
        let mut is_shut_down = false;
        let mut may_owe_a_wait = false;
        for (strokes, call, cut) in rounds {
            bench.draw(&strokes);
            let was_cut = bench.interrupt(call, cut);
            match call {
                Call::Restore => may_owe_a_wait = was_cut && rig.is_async,
                Call::Shutdown if !was_cut => is_shut_down = true,
                // A wake that is cut at its latch has woken the chip, so it has to be repeated.
                Call::Wake => is_shut_down &= was_cut,
                _ => {}
            }
        }
        bench.draw(&last);
        assert_eq!(bench.call(Call::Flush).0, Outcome::Done);
        if is_shut_down {
            bench.run(Call::Wake);
        }
        bench.assert_shows_picture();
        if !may_owe_a_wait {
            bench.assert_nothing_to_flush();
        }

        // The chip and the matrix agree on the settings if sending them again changes none.
        let settings = bench.bus.board().settings();
        bench.run(Call::Restore);
        assert_eq!(bench.bus.board().settings(), settings);
    });
}
