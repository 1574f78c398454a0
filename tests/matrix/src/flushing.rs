//! `flush` shows the picture, in the fewest bytes.

use is31fl3746a::Error;
use proptest::collection::vec;

use crate::bench::strategies::{Stroke, for_all_rigs, setup, strokes};
use crate::bench::{Bench, Bus, Call, Outcome, named, rigs};
use crate::model::{Kind, least_bytes};

fn flush_and_check(bench: &mut Bench, limit: Option<usize>) {
    let changed = std::mem::take(&mut bench.changed);
    let least = least_bytes(&bench.bus.board(), &changed, limit);
    for chip in &mut bench.bus.board().chips {
        chip.latches = 0;
    }

    let traffic = bench.run(Call::Flush);

    bench.assert_shows_picture();
    assert_eq!(traffic.cost().1, least, "{}", traffic.text());
    let latches = usize::from(bench.rig.kind.has_latch() && !changed.is_empty());
    assert!(bench.bus.board().chips.iter().all(|chip| chip.latches == latches));
    bench.assert_nothing_to_flush();
}

#[test]
fn every_frame_of_an_animation_is_shown_in_the_fewest_bytes() {
    for_all_rigs(24, (setup(), vec(strokes(), 1..5)), |rig, (setup, frames)| {
        let mut bench = setup.start(rig);
        for frame in frames {
            bench.draw(&frame);
            flush_and_check(&mut bench, setup.limit(rig));
        }
    });
}

/// Random pictures seldom hit the cases in which joining one gap forces a cut elsewhere.
#[test]
fn every_pattern_of_ten_neighbours_takes_the_fewest_bytes_under_every_small_limit() {
    for rig in rigs(|rig| rig.kind == Kind::Fl3746 && !rig.is_async) {
        for limit in (1..=8).map(|data| Some(rig.wiring.header() + data)) {
            let mut bench = Bench::new(rig, limit);
            bench.run(Call::Init);
            for pattern in (1..1 << 10).step_by(2) {
                let places = (0..10).filter(|place| pattern >> place & 1 == 1);
                bench.draw(&[Stroke::Flip(places.map(|place| (62 + place, 1)).collect())]);
                flush_and_check(&mut bench, limit);
            }
        }
    }
}

#[test]
fn each_dot_lights_its_own_led() {
    for mut bench in rigs(|rig| !rig.is_async).map(Bench::ready) {
        // Each dot gets its number, one bit in each frame.
        for bit in 0..9 {
            for (number, (x, y)) in (1..).zip(bench.dots()) {
                bench.set(x, y, (number >> bit & 1) * bench.rig.kind.max_level());
            }
            flush_and_check(&mut bench, None);
        }
    }
}

#[test]
fn drawing_the_same_picture_again_sends_nothing() {
    for mut bench in rigs(|_| true).map(Bench::ready) {
        bench.draw_pattern(0);
        bench.run(Call::Flush);
        bench.draw_pattern(0);
        bench.assert_nothing_to_flush();
    }
}

/// The RAM bound leaves no room for a copy of what the chip has.
#[test]
fn a_dot_that_is_changed_and_changed_back_is_sent() {
    for mut bench in named("3746B") {
        bench.set(0, 0, 9);
        bench.set(0, 0, 0);
        assert_eq!(bench.run(Call::Flush).text(), "[40 01 00]");
    }
}

#[test]
fn a_limit_that_is_too_low_is_refused() {
    for rig in rigs(|_| true) {
        let least = rig.wiring.header() + rig.wiring.unit();
        for limit in [0, least - 1] {
            let refusal = (rig.build)(&Bus::new(rig.kind, rig.wiring), Some(limit)).err();
            assert_eq!(refusal, Some(Outcome::Refused(Error::TransferLimit { least })));
        }
    }
}
