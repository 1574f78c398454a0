//! Scaling, current, shutdown and wake.

use is31fl3746a::{Error, Fault, OutOfRange};

use crate::bench::{Bench, Call, Cut, Outcome, named, rigs};
use crate::model::Kind;
use crate::parts;

fn scalings(bench: &Bench) -> Vec<u8> {
    bench.bus.board().each_dot(|chip, x, y| chip.scaling(x, y))
}

#[test]
fn global_current_and_uniform_scaling_reach_every_dot_at_once() {
    for mut bench in rigs(|rig| rig.kind != Kind::Fl3728).map(Bench::ready) {
        for (current, scaling) in [(0x00, 0x01), (0xFF, 0x00), (0xA5, 0x3C)] {
            bench.run(Call::GlobalCurrent(current));
            bench.run(Call::FillScaling(scaling));
            let dots =
                bench.bus.board().each_dot(|chip, x, y| (chip.current(x), chip.scaling(x, y)));
            assert!(dots.iter().all(|&dot| dot == (current, scaling)), "{dots:?}");
            bench.assert_nothing_to_flush();
        }
    }
}

#[test]
fn scaling_a_dot_changes_it_and_those_that_share_its_register() {
    for mut bench in rigs(|rig| rig.dot_scaling && !rig.is_async).map(Bench::ready) {
        let mut expected = scalings(&bench);
        for (scaling, (x, y)) in (0..=254).cycle().zip(bench.dots()) {
            bench.run(Call::SetScaling(x, y, scaling));
            let lines = if bench.rig.kind == Kind::Fl3761 && x < 30 { 0..12 } else { y..y + 1 };
            for y in lines {
                expected[bench.index(x, y)] = scaling;
            }
            assert_eq!(scalings(&bench), expected, "dot ({x}, {y})");
        }
        for (x, y) in [(bench.width(), 0), (0, bench.height())] {
            let (outcome, traffic) = bench.call(Call::SetScaling(x, y, 1));
            assert_eq!(outcome, Outcome::Refused(OutOfRange::Dot.into()));
            assert_eq!(traffic.text(), "");
        }
        bench.assert_nothing_to_flush();
    }
}

#[test]
fn scaling_bytes() {
    for (name, (x, y), bytes) in [
        ("3746B", (2, 1), "[41 15 7F]"),
        ("3761 I2C", (29, 5), "[78 7F]"),
        ("3761 I2C", (31, 2), "[87 7F]"),
        ("3749 VSB", (0, 2), "[44 FF×23 7F]"),
    ] {
        for mut bench in named(name) {
            assert_eq!(bench.run(Call::SetScaling(x, y, 0x7F)).text(), bytes);
            assert_eq!(bench.run(Call::SetScaling(x, y, 0x7F)).text(), "");
        }
    }
}

#[test]
fn in_a_load_of_3761_scaling_the_last_line_counts_for_a_shared_sink() {
    let (mut matrix, bus) = parts::is32fl3761();
    let scaling = |x: usize, y: usize| (x + 16 * y) as u8;
    let all: Vec<_> = (0..396).map(|dot| scaling(dot % 33, dot / 33)).collect();
    assert_eq!(matrix.load_scaling(&all[1..]), Err(OutOfRange::Length.into()));
    assert_eq!(bus.take().text(), "");

    matrix.load_scaling(&all).unwrap();
    bus.board().each_dot(|chip, x, y| {
        let expected = scaling(x, if x < 30 { 11 } else { y });
        assert_eq!((chip.scaling(x, y), matrix.scaling(x, y)), (expected, Ok(expected)));
    });
}

#[test]
fn what_a_matrix_lacks_is_unsupported_and_sends_nothing() {
    let on_3728 = [Call::GlobalCurrent(1), Call::FillScaling(1), Call::Detect(Fault::Open)];
    for mut bench in rigs(|rig| !rig.dot_scaling).map(Bench::ready) {
        let more = on_3728.into_iter().filter(|_| bench.rig.kind == Kind::Fl3728);
        for call in more.chain([Call::SetScaling(0, 0, 1)]).collect::<Vec<_>>() {
            let (outcome, traffic) = bench.call(call);
            assert_eq!((outcome, &*traffic.text()), (Outcome::Refused(Error::Unsupported), ""));
        }
    }
}

#[test]
fn the_3728_has_a_row_current() {
    use is31fl3728::values::RowCurrent;
    let (mut matrix, bus) = parts::is31fl3728();
    matrix.set_row_current(RowCurrent::Ma5).unwrap();
    matrix.set_row_current(RowCurrent::Ma75).unwrap();
    assert_eq!(bus.take().text(), "[0D 08] [0D 07]");
    assert_eq!(matrix.row_current(), Ok(RowCurrent::Ma75));
}

#[test]
fn a_shorter_pwm_mode_leaves_the_levels_alone() {
    let (mut matrix, bus) = parts::is32fl3761();
    matrix.set_pwm_mode(is32fl3761::values::PwmMode::Bits8).unwrap();
    matrix.set(28, 0, 0xAB0).unwrap();
    matrix.flush().unwrap();
    assert_eq!(bus.take().text(), "[A0 05] [01 AB] [FD 00]");

    let (mut matrix, bus) = parts::is31fl3749();
    matrix.set_pwm_mode(is31fl3749::values::PwmMode::Bits8).unwrap();
    matrix.set(23, 0, 0xAB00).unwrap();
    matrix.flush().unwrap();
    assert_eq!(bus.take().text(), "[20 00 3A 80 80 80 0E] [60 AB 00×47] [08]");
}

#[test]
fn shutdown_and_wake_follow_each_polarity_of_ssd() {
    for (name, shutdown, wake) in [
        ("3728", "[00 80]", "[00 00]"),
        ("3746A", "[50 00]", "[50 01]"),
        ("3746B", "[41 50 00]", "[41 50 01]"),
        ("3761 I2C", "[A0 08]", "[A0 09]"),
        ("3761 SPI", "[32 A0 08]", "[32 A0 09]"),
        ("3749 SPI", "[20 00 3A 80 80 80 0B]", "[20 00 3A 80 80 80 0A]"),
    ] {
        for mut bench in named(name) {
            assert_eq!(bench.run(Call::Shutdown).text(), shutdown);
            assert_eq!(bench.run(Call::Wake).text(), wake);
        }
    }
}

#[test]
fn wake_shows_what_was_flushed_before_or_during_the_shutdown() {
    for mut bench in rigs(|_| true).map(Bench::ready) {
        bench.draw_pattern(0);
        bench.run(Call::Flush);
        for (salt, call) in
            [(0, Call::Flush), (1, Call::Flush), (2, Call::Step(999)), (3, Call::Restore)]
        {
            bench.run(Call::Shutdown);
            bench.draw_pattern(salt);
            assert!((0..20).any(|_| bench.call(call).0 == Outcome::Done));
            bench.assert_dark();
            bench.assert_nothing_to_flush();
            bench.run(Call::Wake);
            bench.assert_shows_picture();
            bench.assert_nothing_to_flush();
        }
    }
}

#[test]
fn a_chip_that_is_shut_down_stays_dark_while_it_is_given_everything_again() {
    for mut bench in rigs(|_| true).map(Bench::ready) {
        bench.draw_pattern(0);
        bench.run(Call::Flush);
        bench.run(Call::Shutdown);
        bench.bus.watch(Some(Box::new(|board| {
            assert!(board.shown().iter().all(|&level| level == 0), "it lit up");
        })));
        bench.run(Call::Restore);
        assert!(bench.interrupt(Call::Resize(1), Cut { after: 0, eighths: 0, hangs: false }));
        bench.run(Call::Flush);
    }
}

#[test]
fn a_chip_of_a_chain_that_slept_through_a_flush_shows_it_on_waking() {
    let (mut matrix, bus) = parts::is31fl3749_pair();
    matrix.device().config().modify_each(|chip, r| r.set_shutdown(chip == 1)).unwrap();
    matrix.fill(7).unwrap();
    matrix.flush().unwrap();
    assert_eq!(bus.board().shown()[23..25], [7, 0]);
    matrix.wake().unwrap();
    assert_eq!(bus.board().shown(), [7; 192]);
}
