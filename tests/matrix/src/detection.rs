//! Open and short detection, and the 3749's fault flags.
//!
//! The model answers only if current, scaling, PWM and pulls are as its datasheet asks, and only
//! after the time of one scan.

use std::collections::BTreeSet;

use is31fl3746a::Fault::{self, Open, Short};
use is31fl3746a::LedMatrix;
use is31fl3749::bus::Framing;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::bench::strategies::{for_all_rigs, setup, strokes};
use crate::bench::{Bench, Bus, Call, Outcome, named};
use crate::model::{Kind, Wiring};
use crate::parts;

#[test]
fn the_broken_leds_are_found_and_all_else_comes_back() {
    let fault = || prop_oneof![Just(Open), Just(Short)];
    let broken = vec((fault(), 0..10_000_usize), 0..40);
    for_all_rigs(4, (setup(), strokes(), broken, any::<bool>()), |rig, case| {
        let (setup, strokes, broken, is_shut_down) = case;
        let mut bench = setup.start(rig);
        if rig.kind == Kind::Fl3728 {
            return assert!(matches!(bench.call(Call::Detect(Open)).0, Outcome::Refused(_)));
        }
        let dots = bench.dots();
        let width = bench.size.width;
        let broken: Vec<_> =
            broken.iter().map(|&(fault, n)| (fault, dots[n % dots.len()])).collect();
        for &(fault, (x, y)) in &broken {
            bench.bus.board().chips[x / width].broken_leds.push((fault, x % width, y));
        }
        bench.draw(&strokes);
        bench.run(Call::Flush);
        bench.run(Call::FillScaling(0x21));
        bench.call(Call::SetScaling(3, 0, 0x12));
        bench.run(if is_shut_down { Call::Shutdown } else { Call::Wake });
        let settings = bench.bus.board().settings();

        for fault in [Open, Short] {
            let found =
                broken.iter().filter(|(f, (_, y))| *f == fault && bench.size.lines.contains(y));
            let by_line: BTreeSet<_> = found.map(|&(_, (x, y))| (y, x)).collect();
            let expected = by_line.into_iter().map(|(y, x)| (x, y)).collect();
            assert_eq!(bench.call(Call::Detect(fault)).0, Outcome::Faults(expected));
            assert_eq!(bench.bus.board().settings(), settings);
            bench.assert_nothing_to_flush();
        }
        if is_shut_down {
            bench.run(Call::Wake);
        }
        bench.assert_shows_picture();
    });
}

/// Breaks one LED. What follows the test is the tail of `init`, so only the start is compared.
fn assert_detects(mut bench: Bench, fault: Fault, (x, y): (usize, usize), start: &[&str]) {
    bench.bus.board().chips[0].broken_leds.push((fault, x, y));
    let (outcome, traffic) = bench.call(Call::Detect(fault));
    assert_eq!(outcome, Outcome::Faults(vec![(x, y)]));
    let text = traffic.text();
    let start = start.join(" ");
    assert!(text.starts_with(&start), "sent {text}\n not {start}");
}

#[test]
fn is31fl3746_bytes() {
    for (fault, config) in [(Open, "03"), (Short, "05")] {
        // SW2/CS9 is bit 2 of 57h.
        let i2c = [
            "[51 0F] [52 00] [FE C5] [FD 00] [01 FF×72] [FE C5] [FD 01] [01 FF×72]",
            &format!("[50 01] [50 {config}] 12ms [53 read 00 00 00 00 04 00×7]"),
        ];
        for bench in named("3746A") {
            assert_detects(bench, fault, (8, 1), &i2c);
        }
        let spi = [
            "[41 51 0F] [41 52 00] [40 01 FF×72] [41 01 FF×72]",
            &format!("[41 50 01] [41 50 {config}] 12ms [C1 53 read 00 00 00 00 04 00×7]"),
        ];
        for bench in named("3746B") {
            assert_detects(bench, fault, (8, 1), &spi);
        }
    }
}

#[test]
fn is32fl3761_bytes() {
    for (fault, code) in [(Open, 0x80), (Short, 0xC0)] {
        // CS33 is bit 0 of ABh. The model sets the other bits of that byte, which mean nothing.
        let lines = (0..12).map(|line| {
            let last = if line == 11 { "FF" } else { "FE" };
            format!("[32 A6 00] [32 A6 {:02X}] 30ms [B2 A7 read 00 00 00 00 {last}]", code + line)
        });
        let spi = [
            "[32 A1 10] [32 A0 09] [30 01 FF×252] [31 01 FF×252] [32 01 FF×90] [30 FD 00]",
            "[32 5B FF×66]",
            &lines.collect::<Vec<_>>().join(" "),
        ];
        for bench in named("3761 SPI") {
            assert_detects(bench, fault, (32, 11), &spi);
        }
    }
}

#[test]
fn is31fl3749_bytes() {
    for (fault, code) in [(Open, 0x60), (Short, 0x40)] {
        // OSDE is bits 38:37 of FC1, and OSDS bits 36:35.
        let lines = (0..4).map(|line| {
            let test = code + 8 * line;
            let cs23 = if line == 2 { "80" } else { "00" };
            let start = format!("[22 80 00 00 00 00 80] [02] [22 80 {test:02X} 00 00 00 80]");
            format!("{start} 15ms [B4] [read 00 00 00 {cs23} 00 00]")
        });
        let bytes = [
            // Each GCC = 0Fh.
            "[20 00 3A 1E 1E 1E 0A] [60 FF×48] [62 FF×48] [64 FF×48] [66 FF×48] [08]",
            "[40 FF×24] [42 FF×24] [44 FF×24] [46 FF×24]",
            &lines.collect::<Vec<_>>().join(" "),
        ];
        for bench in named("3749 SPI").chain(named("3749 VSB")) {
            assert_detects(bench, fault, (23, 2), &bytes);
        }
    }
}

fn assert_finds_a_broken_led(matrix: &mut impl LedMatrix, bus: &mut Bus) {
    bus.board().chips[0].broken_leds = vec![(Open, 5, 1)];
    assert_eq!(Vec::from_iter(matrix.detect(Open, bus).unwrap()), [(5, 1)]);
}

#[test]
fn the_3746_is_given_the_time_of_its_slowest_scan() {
    let (mut matrix, mut bus) = parts::is31fl3746a();
    let slowest = is31fl3746a::values::Frequency::Hz453;
    matrix.device().pwm_frequency_enable().write(|r| r.set_enable(true)).unwrap();
    matrix.device().pwm_frequency().write(|r| r.set_frequency(slowest)).unwrap();
    assert_finds_a_broken_led(&mut matrix, &mut bus);
}

#[test]
fn the_3761_is_given_the_time_of_its_slowest_scans() {
    use is32fl3761::values::{Oscillator, PwmMode};
    for (mode, clock) in [(PwmMode::Bits8, Oscillator::Khz375), (PwmMode::Bits12, Oscillator::Mhz6)]
    {
        let (mut matrix, mut bus) = parts::is32fl3761();
        matrix.set_pwm_mode(mode).unwrap();
        matrix.set_oscillator(clock).unwrap();
        matrix.device().pwm_frequency().modify(|r| r.set_low_frequency(true)).unwrap();
        assert_finds_a_broken_led(&mut matrix, &mut bus);
    }
}

#[test]
fn the_3749_is_given_the_time_of_its_slowest_scans() {
    use is31fl3749::values::{Oscillator, PwmMode};
    for (mode, clock) in
        [(PwmMode::Bits16, Oscillator::Mhz24), (PwmMode::Bits8, Oscillator::Khz190)]
    {
        let (mut matrix, mut bus) = parts::is31fl3749();
        matrix.set_pwm_mode(mode).unwrap();
        matrix.set_oscillator(clock).unwrap();
        assert_finds_a_broken_led(&mut matrix, &mut bus);
    }
}

#[test]
fn the_3749_is_right_whether_its_test_is_one_off_or_continuous_and_leaves_no_flag() {
    for is_one_off in [false, true] {
        let (mut matrix, mut bus) = parts::is31fl3749();
        bus.board().chips[0].test_is_one_off = is_one_off;
        bus.board().chips[0].broken_leds = vec![(Open, 0, 0), (Open, 5, 3)];
        assert_eq!(Vec::from_iter(matrix.detect(Open, &mut bus).unwrap()), [(0, 0), (5, 3)]);
        assert_eq!(bus.board().chips[0].flags, 0);
    }
}

#[test]
fn a_3749_that_answers_on_its_input_pin_is_read_without_driving_it() {
    use is31fl3749::values::ReadPin;
    use is31fl3749::{Device, Matrix};
    let mut bus = Bus::new(Kind::Fl3749, Wiring::Chain(1, Framing::OneCommand));
    let mut matrix = Matrix::new(Device::vsb(bus.clone(), bus.clone(), bus.clone()));
    matrix.init(&mut bus).unwrap();
    matrix.device().features().modify(|r| r.set_read_pin(ReadPin::DataIn)).unwrap();
    assert_finds_a_broken_led(&mut matrix, &mut bus);
}

#[test]
fn settings_that_would_spoil_a_test_are_set_aside_and_come_back() {
    use is31fl3749::values::{GlobalPwm, PullDown, PullUp};
    let (mut matrix, mut bus) = parts::is31fl3749();
    let features = matrix.device().features().modify(|r| {
        r.set_global_pwm(GlobalPwm::AllOff);
        r.set_switch_pull_down(PullDown::Gnd);
        r.set_red_pull_up(PullUp::PvccMinus1000);
        r.set_green_blue_pull_up(PullUp::PvccMinus1700);
    });
    features.unwrap();
    let settings = bus.board().settings();
    bus.board().chips[0].broken_leds = vec![(Open, 5, 1), (Open, 0, 3), (Short, 6, 1)];

    let mut faults = matrix.detect(Open, &mut bus).unwrap();

    assert_eq!(bus.board().settings(), settings);
    assert!(faults.contains(5, 1) && !faults.contains(6, 1));
    assert!(!faults.contains(29, 0) && !faults.contains(usize::MAX, usize::MAX));
    assert_eq!(format!("{faults:?}"), "[(5, 1), (0, 3)]");
    assert!(!faults.is_empty() && faults.by_ref().count() == 2 && faults.is_empty());
}

#[test]
fn the_fault_flags_of_the_3749_are_read_and_cleared() {
    let (mut matrix, bus) = parts::is31fl3749();
    let all = |r: is31fl3749::registers::Faults| {
        let [p0, p1, p2, p3] = r.over_current();
        [r.iset_short(), r.thermal_shutdown(), r.open(), r.short(), p0, p1, p2, p3]
    };
    for bit in 0..8 {
        bus.board().chips[0].flags = 1 << bit;
        assert_eq!(
            all(matrix.device().faults().read().unwrap()),
            std::array::from_fn(|n| n == bit)
        );
        matrix.device().clear_faults().unwrap();
        matrix.flush().unwrap();
        let bytes = format!("[DE] [read 00 00 00 00 00 {:02X}] [02]", 1 << bit);
        assert_eq!(bus.take().text(), bytes);
        assert_eq!(all(matrix.device().faults().read().unwrap()), [false; 8]);
        bus.take();
    }

    let (mut matrix, bus) = parts::is31fl3749_pair();
    bus.board().chips[1].flags = 0x04;
    assert_eq!(matrix.device().faults().read_each().unwrap().map(|r| r.open()), [false, true]);
}
