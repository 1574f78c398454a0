//! `flush_step` does a flush a bounded piece at a time.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::bench::strategies::{Stroke, for_all_rigs, setup, strokes};
use crate::bench::{Bench, Call, Outcome, rigs};
use crate::model::{Kind, Wiring, least_bytes};

/// One step, and its wire bytes. It may be one transfer, after an unlock and a page write.
fn step(bench: &mut Bench, max_bytes: usize) -> (Outcome, usize) {
    let was_redrawn = !std::mem::take(&mut bench.changed).is_empty();
    let (outcome, traffic) = bench.call(Call::Step(max_bytes));
    let wiring = bench.rig.wiring;
    let mut most = wiring.header() + max_bytes.max(wiring.unit());
    let mut lengths = traffic.lengths();
    if was_redrawn && bench.rig.kind == Kind::Fl3761 {
        // Three bytes that were cut and then drawn on go in one step, whatever the bound and limit.
        most = most.max(wiring.header() + 3);
        let data: usize = lengths.iter().map(|length| length - wiring.header()).sum();
        if data <= 3 {
            lengths.truncate(1);
        }
    }
    match lengths[..] {
        [] => {}
        [length] => assert!(length <= most, "{}", traffic.text()),
        [2, 2, length] if wiring == Wiring::I2c => assert!(length <= most, "{}", traffic.text()),
        _ => panic!("too many transfers: {}", traffic.text()),
    }
    (outcome, traffic.cost().1)
}

/// Steps that are enough for all PWM bytes, and a latch.
fn steps_of_a_pass(kind: Kind, max_bytes: usize) -> usize {
    let pages: &[usize] = match kind {
        Kind::Fl3728 => return 11 + 1,
        Kind::Fl3749 => return 4 + 1,
        Kind::Fl3746 => &[72],
        Kind::Fl3761 => &[252, 252, 90],
    };
    pages.iter().map(|bytes| bytes.div_ceil(max_bytes.max(1))).sum::<usize>() + 1
}

/// Steps until `Done`, and returns the wire bytes.
fn finish(bench: &mut Bench, max_bytes: usize) -> usize {
    let mut total = 0;
    for _ in 0..2 * steps_of_a_pass(bench.rig.kind, 1) {
        let (outcome, bytes) = step(bench, max_bytes);
        total += bytes;
        if outcome == Outcome::Done {
            return total;
        }
    }
    panic!("the steps do not end");
}

#[test]
fn steps_are_bounded_and_end_in_the_picture_whatever_is_drawn_between_them() {
    let rounds = vec((strokes(), 0..6_usize), 1..4);
    for_all_rigs(8, (setup(), rounds, 0..40_usize, any::<bool>()), |rig, case| {
        let (setup, rounds, max_bytes, ends_with_flush) = case;
        let mut bench = setup.start(rig);
        for (strokes, steps) in rounds {
            bench.draw(&strokes);
            for _ in 0..steps {
                if step(&mut bench, max_bytes).0 == Outcome::Done {
                    bench.assert_shows_picture();
                }
            }
        }
        if ends_with_flush {
            bench.run(Call::Flush);
        } else {
            finish(&mut bench, max_bytes);
        }
        bench.assert_shows_picture();
        assert_eq!(step(&mut bench, max_bytes), (Outcome::Done, 0));
        bench.assert_nothing_to_flush();
    });
}

#[test]
fn steps_as_long_as_the_limit_take_the_fewest_bytes() {
    for_all_rigs(6, (setup(), vec(strokes(), 1..4)), |rig, (setup, frames)| {
        let mut bench = setup.start(rig);
        for frame in frames {
            bench.draw(&frame);
            let changed = std::mem::take(&mut bench.changed);
            let least = least_bytes(&bench.bus.board(), &changed, setup.limit(rig));
            assert_eq!(finish(&mut bench, 1000), least);
            bench.assert_shows_picture();
        }
    });
}

/// Lights a dot, then changes the `busy` places before every step, until the dot shows.
fn assert_shows_despite(bench: &mut Bench, (x, y): (usize, usize), busy: &[usize]) {
    const MAX_BYTES: usize = 32;
    let level = bench.drawn(x, y) ^ 1;
    bench.set(x, y, level);
    // The pass that is under way may have gone by, so the dot has to wait for the end of the next.
    for _ in 0..2 * steps_of_a_pass(bench.rig.kind, MAX_BYTES) {
        bench.draw(&[Stroke::Flip(busy.iter().map(|&place| (place, 0xFFFF)).collect())]);
        step(bench, MAX_BYTES);
        if bench.bus.board().shown()[bench.index(x, y)] == level {
            return;
        }
    }
    panic!("dot ({x}, {y}) was starved");
}

#[test]
fn no_dot_is_starved_while_all_others_keep_changing() {
    for mut bench in rigs(|rig| !rig.is_async).map(Bench::ready) {
        let dots = bench.dots();
        for quiet in [dots.len() - 1, 0, dots.len() / 2 + 3] {
            let busy: Vec<_> = (0..dots.len()).filter(|&place| place != quiet).collect();
            assert_shows_despite(&mut bench, dots[quiet], &busy);
        }
    }
}

/// Each step leaves nothing dirty here, so only the latch can be starved.
#[test]
fn no_dot_is_starved_while_one_other_keeps_changing() {
    for rig in rigs(|_| true) {
        for (quiet, busy) in [((0, 1), 0), ((1, 0), 0), ((7, 3), 0), ((0, 0), 63)] {
            assert_shows_despite(&mut Bench::ready(rig), quiet, &[busy]);
        }
    }
}

/// The two bytes of a level may go in two steps, but the latch shows both or neither.
#[test]
fn no_latch_shows_half_of_a_level() {
    const LEVELS: [u16; 3] = [0x00F, 0x010, 0xAB5];
    for rig in rigs(|rig| rig.kind == Kind::Fl3761) {
        for (max_bytes, steps) in [(1, 1), (1, 2), (2, 1)] {
            for wakes in [false, true] {
                let mut bench = Bench::ready(rig);
                let is_whole = |bench: &Bench| LEVELS.contains(&bench.bus.board().shown()[0]);
                bench.set(0, 0, LEVELS[0]);
                bench.run(Call::Flush);
                bench.set(0, 0, LEVELS[1]);
                for _ in 0..steps {
                    step(&mut bench, max_bytes);
                }
                if wakes {
                    bench.run(Call::Wake);
                    assert!(is_whole(&bench));
                }
                bench.set(0, 0, LEVELS[2]);
                while step(&mut bench, max_bytes).0 != Outcome::Done {
                    assert!(is_whole(&bench));
                }
                bench.assert_shows_picture();
            }
        }
    }
}
