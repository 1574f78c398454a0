//! What a flush puts on the wire, as literals.

use crate::bench::strategies::Stroke;
use crate::bench::{Bench, Call, named};

fn flush_dots(bench: &mut Bench, dots: &[(usize, usize, u16)]) -> String {
    for &(x, y, level) in dots.iter() {
        bench.set(x, y, level);
    }
    bench.run(Call::Flush).text()
}

/// Transfers and wire bytes.
fn cost_of_dot(bench: &mut Bench, x: usize, y: usize, level: u16) -> (usize, usize) {
    bench.set(x, y, level);
    bench.run(Call::Flush).cost()
}

/// A matrix in a running animation, with its first PWM page selected.
fn running(name: &'static str) -> impl Iterator<Item = Bench> {
    named(name).map(|mut bench| {
        flush_dots(&mut bench, &[(7, 3, 1)]);
        flush_dots(&mut bench, &[(7, 3, 0)]);
        bench
    })
}

#[test]
fn every_dot_changed() {
    for (name, cost) in [
        ("3728", (9, 27)),
        ("3746A", (1, 74)),
        ("3746B", (1, 74)),
        ("3761 I2C", (8, 615)),
        ("3761 SPI", (4, 603)),
        ("3749 SPI", (5, 197)),
        ("3749 VSB", (5, 197)),
    ] {
        for mut bench in running(name) {
            // Each frame of the 3761 ends on another page.
            for level in [0xFFFF, 0, 0xFFFF, 0] {
                bench.draw(&[Stroke::Fill(level)]);
                assert_eq!(bench.run(Call::Flush).cost(), cost);
            }
        }
    }
}

#[test]
fn one_dot_changed() {
    for (name, cost) in [
        ("3728", (2, 6)),
        ("3746A", (1, 3)),
        ("3746B", (1, 3)),
        ("3749 SPI", (2, 50)),
        ("3749 VSB", (2, 50)),
    ] {
        for mut bench in running(name) {
            assert_eq!(cost_of_dot(&mut bench, 2, 1, 1), cost);
        }
    }
}

#[test]
fn one_dot_of_the_3761_costs_6_to_8_bytes_and_6_more_on_another_i2c_page() {
    for (name, on_another_page) in [("3761 I2C", (4, 14)), ("3761 SPI", (2, 8))] {
        for mut bench in running(name) {
            assert_eq!(cost_of_dot(&mut bench, 0, 0, 0xAB0), (2, 6), "the high byte");
            assert_eq!(cost_of_dot(&mut bench, 0, 0, 0xABC), (2, 6), "the low bits");
            assert_eq!(cost_of_dot(&mut bench, 1, 1, 0xABC), (2, 7), "both, side by side");
            assert_eq!(cost_of_dot(&mut bench, 2, 0, 0xABC), (2, 8), "both, a byte apart");
            assert_eq!(cost_of_dot(&mut bench, 14, 0, 0xABC), on_another_page);
        }
    }
}

#[test]
fn is31fl3728_bytes() {
    for mut bench in named("3728") {
        assert_eq!(flush_dots(&mut bench, &[(2, 1, 1)]), "[03 02] [0C 00]");
        assert_eq!(bench.run(Call::Resize(3)).text(), "[00 03]");
        assert_eq!(flush_dots(&mut bench, &[(10, 4, 1)]), "[0B 10] [0C 00]");
        assert_eq!(bench.run(Call::Shutdown).text(), "[00 83]");
    }
}

#[test]
fn is31fl3746_bytes() {
    for mut bench in named("3746A") {
        assert_eq!(flush_dots(&mut bench, &[(2, 1, 0xB5)]), "[FE C5] [FD 00] [15 B5]");
        assert_eq!(bench.run(Call::GlobalCurrent(0x80)).text(), "[FE C5] [FD 01] [51 80]");
    }
    for mut bench in named("3746B") {
        assert_eq!(flush_dots(&mut bench, &[(2, 1, 0xB5)]), "[40 15 B5]");
        assert_eq!(bench.run(Call::GlobalCurrent(0x80)).text(), "[41 51 80]");
        // A gap of two bytes is no dearer than a new transfer, and one of three is.
        let dots = [(0, 0, 1), (3, 0, 2), (7, 0, 3)];
        assert_eq!(flush_dots(&mut bench, &dots), "[40 01 01 00 00 02] [40 08 03]");
    }
}

#[test]
fn is32fl3761_bytes() {
    for (name, bytes) in [
        ("3761 I2C", "[FF C5] [FE 01] [01 AB 12 3C] [FD 00]"),
        ("3761 SPI", "[31 01 AB 12 3C] [30 FD 00]"),
    ] {
        for mut bench in named(name) {
            assert_eq!(flush_dots(&mut bench, &[(14, 0, 0xABC), (14, 1, 0x123)]), bytes);
        }
    }
}

#[test]
fn is31fl3749_bytes() {
    for mut bench in named("3749 SPI").chain(named("3749 VSB")) {
        assert_eq!(flush_dots(&mut bench, &[(0, 2, 0x1234)]), "[64 00×46 12 34] [08]");
    }
}

#[test]
fn a_chain_sends_the_farthest_chip_first_and_latches_once() {
    let per_chip = "[64 AB CD 00×46 64 00×46 12 34] [08 08]";
    let one_command = "[64 AB CD 00×92 12 34] [08]";
    let dots = [(0, 2, 0x1234), (47, 2, 0xABCD)];
    let flushes: Vec<_> = named("3749 SPI×2").map(|mut b| flush_dots(&mut b, &dots)).collect();
    assert_eq!(flushes, [per_chip, per_chip, one_command, one_command]);
}
