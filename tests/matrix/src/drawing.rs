//! Drawing touches RAM only, and RAM is small.

use is31fl3746a::bus::{I2c, Spi, Vsb};
use is31fl3746a::{Error, LedMatrix, OutOfRange, UniformScaling};

use crate::bench::strategies::{Stroke, for_all_rigs, setup, strokes};
use crate::bench::{Bench, Bus, Call, rigs};
use crate::model::{Kind, Wiring};
use crate::parts;

fn assert_holds_what_was_drawn(bench: &Bench) {
    for (x, y) in bench.dots() {
        assert_eq!(bench.matrix.get(x, y), Ok(bench.drawn(x, y)), "dot ({x}, {y})");
    }
}

#[test]
fn drawing_sends_nothing_and_reads_back() {
    for_all_rigs(4, (setup(), strokes()), |rig, (setup, strokes)| {
        let mut bench = setup.start(rig);
        bench.draw(&strokes);
        assert_holds_what_was_drawn(&bench);
        assert_eq!(bench.bus.take().text(), "");
        bench.assert_dark();
    });
}

#[test]
fn bad_dots_levels_and_lengths_are_errors_that_change_nothing() {
    for mut bench in rigs(|rig| !rig.is_async).map(Bench::ready) {
        for code in 0..bench.rig.kind.size_codes() {
            bench.run(Call::Resize(code));
            bench.draw_pattern(code as u16);
            bench.run(Call::Flush);
            let width = bench.width();
            let height = bench.height();
            let matrix = &mut bench.matrix;
            assert_eq!(matrix.size(), (width, height));

            let far = [256, 1 << 16, usize::MAX];
            let outside = far.into_iter().flat_map(|far| [(far, 0), (0, far), (far, far)]);
            for (x, y) in outside.chain([(width, 0), (0, height)]) {
                assert_eq!(matrix.set(x, y, 1), Err(OutOfRange::Dot));
                assert_eq!(matrix.get(x, y), Err(OutOfRange::Dot));
            }
            for length in [0, width * height - 1, width * height + 1] {
                assert_eq!(matrix.load(&vec![1; length]), Err(OutOfRange::Length));
            }
            // The other chips use the whole range of their level's type.
            if bench.rig.kind == Kind::Fl3761 {
                let bad_last = [vec![1; width * height - 1], vec![0x1000]].concat();
                assert_eq!(matrix.set(0, 0, 0x1000), Err(OutOfRange::Level));
                assert_eq!(matrix.fill(0x1000), Err(OutOfRange::Level));
                assert_eq!(matrix.load(&bad_last), Err(OutOfRange::Level));
            }
            assert_holds_what_was_drawn(&bench);
            bench.assert_nothing_to_flush();
            bench.assert_shows_picture();
        }
    }
}

#[test]
fn dots_that_are_not_scanned_keep_their_level_until_a_clear() {
    for mut bench in rigs(|_| true).map(Bench::ready) {
        for last in [vec![], vec![Stroke::Clear]] {
            bench.draw_pattern(0);
            bench.run(Call::Resize(3));
            bench.draw_pattern(1);
            bench.draw(&last);
            bench.run(Call::Flush);
            bench.run(Call::Resize(0));
            bench.assert_shows_picture();
        }
    }
}

/// Written as a user would, for any chip.
fn light_the_last_dot<M: LedMatrix>(
    mut matrix: M,
    delay: &mut Bus,
) -> Result<(), Error<M::BusError>> {
    matrix.init(delay)?;
    matrix.set(0, 0, M::gamma(0))?;
    matrix.set(matrix.width() - 1, matrix.height() - 1, M::gamma(255))?;
    matrix.flush()
}

#[test]
fn one_function_draws_on_every_chip() {
    fn check<M: LedMatrix>((matrix, mut bus): (M, Bus), index: usize, level: u16) {
        light_the_last_dot(matrix, &mut bus).unwrap();
        let lit = bus.board().shown().into_iter().enumerate().filter(|dot| dot.1 != 0);
        assert_eq!(lit.collect::<Vec<_>>(), [(index, level)]);
    }
    check(parts::is31fl3728(), 7 * 11 + 7, 1);
    check(parts::is31fl3746a(), 71, 0xFF);
    check(parts::is32fl3761(), 395, 0xFFF);
    check(parts::is31fl3749(), 95, 0xFFFF);
    check(parts::is31fl3749_pair(), 191, 0xFFFF);
    let bus = Bus::new(Kind::Fl3746, Wiring::Spi);
    check((is31fl3746b::Matrix::new(is31fl3746b::Device::spi(bus.clone())), bus), 71, 0xFF);
}

/// Pointers are twice as wide here as on a microcontroller, so this is the harder case.
#[test]
fn a_matrix_needs_at_most_nine_eighths_of_the_pwm_bytes_and_48() {
    macro_rules! check {
        ($pwm_bytes:expr, $chip:ident, $bus:ty $(, $rest:tt)*) => {
            let blocking = size_of::<$chip::Matrix<$bus $(, $rest)*>>();
            let asynch = size_of::<$chip::asynch::Matrix<$bus $(, $rest)*>>();
            let ram = blocking.max(asynch) - size_of::<$bus>();
            assert!(ram <= $pwm_bytes * 9 / 8 + 48, "{} takes {ram}", stringify!($chip $($rest)*));
        };
    }
    check!(11, is31fl3728, I2c<Bus>);
    check!(72, is31fl3746a, I2c<Bus>);
    check!(72, is31fl3746b, Spi<Bus>);
    check!(594, is32fl3761, I2c<Bus>);
    check!(594, is32fl3761, Spi<Bus>);
    check!(192, is31fl3749, Spi<Bus>);
    check!(192, is31fl3749, Vsb<Bus, Bus, Bus>);
    check!(2 * 192, is31fl3749, Spi<Bus>, UniformScaling, 2);
    check!(3 * 192, is31fl3749, Vsb<Bus, Bus, Bus>, UniformScaling, 3);
    check!(16 * 192, is31fl3749, Spi<Bus>, UniformScaling, 16);
}
