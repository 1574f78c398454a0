//! Gamma correction and the peak current.

use is31fl3746a::{Picture, gamma};

use crate::bench::Bus;

/// Both ends are exact, the curve never falls, and it stays within 1% of full scale of a gamma of
/// 2.2.
fn assert_curve(levels: &[u16], max: u16) {
    assert_eq!((levels[0], levels[levels.len() - 1]), (0, max));
    assert!(levels.is_sorted());
    for (brightness, &level) in levels.iter().enumerate() {
        let ideal = (brightness as f64 / (levels.len() - 1) as f64).powf(2.2);
        let error = (f64::from(level) / f64::from(max) - ideal).abs();
        assert!(error <= 0.01, "{brightness} gives {level} of {max}, off by {error}");
    }
}

fn curve(level: impl Fn(u8) -> u16) -> Vec<u16> {
    (0..=255).map(level).collect()
}

#[test]
fn gamma_at_each_depth() {
    assert_curve(&curve(|brightness| gamma::to_8_bits(brightness).into()), 0xFF);
    assert_curve(&curve(gamma::to_12_bits), 0xFFF);
    assert_curve(&curve(gamma::to_16_bits), 0xFFFF);
    assert_curve(&(0..=0xFFFF).map(gamma::fine).collect::<Vec<_>>(), 0xFFFF);
}

#[test]
fn a_picture_gives_levels_at_its_own_depth() {
    type Bits1 = is31fl3728::Matrix<is31fl3728::bus::I2c<Bus>>;
    type Bits8 = is31fl3746a::Matrix<is31fl3746a::bus::I2c<Bus>>;
    type Bits12 = is32fl3761::Matrix<is32fl3761::bus::Spi<Bus>>;
    type Bits16 = is31fl3749::Matrix<is31fl3749::bus::Spi<Bus>>;
    assert_curve(&curve(|brightness| Bits8::gamma(brightness).into()), 0xFF);
    assert_curve(&curve(Bits12::gamma), 0xFFF);
    assert_curve(&curve(Bits16::gamma), 0xFFFF);

    let duties = [0, 0x7FFF, 0x8000, 0xFFFF];
    assert_eq!(duties.map(Bits1::level), [false, false, true, true]);
    assert_eq!(duties.map(Bits8::level), [0, 0x7F, 0x80, 0xFF]);
    assert_eq!(duties.map(Bits12::level), [0, 0x7FF, 0x800, 0xFFF]);
    assert_eq!(duties.map(Bits16::level), duties);
}

#[test]
fn peak_current_in_the_worked_examples() {
    // The datasheets print 16.8 mA for the first three, which their own formulas do not give.
    assert_eq!(is31fl3746a::peak_current_microamps(10_000, 255, 127), Some(16_950));
    assert_eq!(is31fl3746b::peak_current_microamps(10_000, 255, 127), Some(16_950));
    assert_eq!(is32fl3761::peak_current_microamps(10_000, 255, 127), Some(14_825));
    // Printed as 29.6 mA and 59.5 mA.
    assert_eq!(is31fl3749::peak_current_microamps(1_000, 255, 127), Some(29_649));
    assert_eq!(is31fl3749::peak_current_microamps(1_000, 255, 255), Some(59_532));
}

#[test]
fn peak_current_is_the_formula_to_the_nearest_microampere() {
    fn check(peak: fn(u32, u8, u8) -> Option<u32>, volts: f64) {
        assert_eq!(peak(0, 255, 255), None);
        for ohms in [1, 1_000, 4_700, 10_000, u32::MAX] {
            for (gcc, sl) in (0..=255).flat_map(|gcc| [0, 1, 127, 255].map(|sl| (gcc, sl))) {
                let amps = volts / f64::from(ohms) * f64::from(gcc) / 256.0 * f64::from(sl) / 256.0;
                let error = f64::from(peak(ohms, gcc, sl).unwrap()) - amps * 1e6;
                assert!(error.abs() < 0.501, "{ohms} ohms, GCC {gcc}, SL {sl}: off by {error}");
            }
        }
    }
    check(is31fl3746a::peak_current_microamps, 343.0);
    check(is31fl3746b::peak_current_microamps, 343.0);
    check(is32fl3761::peak_current_microamps, 300.0);
    check(is31fl3749::peak_current_microamps, 60.0);
}
