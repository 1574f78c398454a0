//! What a datasheet forbids is refused before a byte is sent, and all else is accepted.
//!
//! Each setter is tried with each value from each permitted state. The tables are in code order.

use std::fmt::Debug;

use is31fl3749::Error;

use crate::bench::Bus;
use crate::model::{FC0, FC1};
use crate::parts;

/// `set` takes the index of a setting and its code, and `on_chip` gives the model's codes. A search
/// from the state after `init` has to reach every state that is `permitted`.
fn explore<const N: usize, E: Debug>(
    bus: &Bus,
    codes: [usize; N],
    permitted: &dyn Fn([usize; N]) -> bool,
    on_chip: &dyn Fn() -> [usize; N],
    set: &mut dyn FnMut(usize, usize) -> Result<(), Error<E>>,
    seen: &mut Vec<[usize; N]>,
) {
    let here = on_chip();
    seen.push(here);
    for (setting, code) in (0..N).flat_map(|n| (0..codes[n]).map(move |code| (n, code))) {
        let mut next = here;
        next[setting] = code;
        bus.take();
        let result = set(setting, code);
        if !permitted(next) {
            assert!(matches!(result, Err(Error::Forbidden(_))), "{next:?}: {result:?}");
            assert_eq!(bus.take().text(), "", "{next:?}");
            continue;
        }
        assert!(result.is_ok(), "{next:?}: {result:?}");
        assert_eq!(on_chip(), next);
        if !seen.contains(&next) {
            explore(bus, codes, permitted, on_chip, set, seen);
        }
        set(setting, here[setting]).unwrap();
    }
}

#[test]
fn is32fl3761_deep_modes_limit_clock_and_scan_lines() {
    use is32fl3761::values::{Oscillator::*, PwmMode::*, ScanLines::*};
    let modes = [Bits6Plus2, Bits8, Bits8Plus4, Bits12];
    let clocks = [Mhz24, Mhz12, Mhz6, Mhz3, Khz1500, Khz750, Khz375];
    let lines = [Twelve, Eleven, Ten, Nine, Eight, Seven, Six, Five, Four, Three, Two];
    let permitted = |[pwmm, pfs, sws]: [usize; 3]| match (pwmm, pfs, 12 - sws) {
        (0b00 | 0b01, _, _) | (_, ..=0b010, _) => true,
        (_, 0b011, n) => n <= 6,
        (_, 0b100, n) => n <= 3,
        _ => false,
    };
    let (mut matrix, bus) = parts::is32fl3761();
    let mut seen = Vec::new();
    let on_chip = || {
        let page = bus.board().chips[0].memory[2];
        [page[0xA0] >> 2 & 3, page[0xA4] & 7, page[0xA0] >> 4].map(usize::from)
    };
    let mut set = |setting, code: usize| match setting {
        0 => matrix.set_pwm_mode(modes[code]),
        1 => matrix.set_oscillator(clocks[code]),
        _ => matrix.set_scan_lines(lines[code]),
    };
    explore(&bus, [4, 7, 11], &permitted, &on_chip, &mut set, &mut seen);
    assert_eq!(seen.len(), 2 * 7 * 11 + 2 * (3 * 11 + 5 + 2));
}

fn explore_is31fl3749(through_device: bool) {
    use is31fl3749::values::{Oscillator::*, PwmMode::*};
    let modes = [Bits16, Bits8Plus8, Bits8Plus4, Bits8];
    let clocks = [Mhz16, Mhz32, Mhz8, Khz250, Mhz12, Mhz24, Mhz6, Khz190];
    let permitted = |[pwmm, osc]: [usize; 2]| match pwmm {
        0b00 | 0b01 => matches!(osc, 0b001 | 0b101),
        0b10 => !matches!(osc, 0b011 | 0b111),
        _ => true,
    };
    let (mut matrix, bus) = parts::is31fl3749_pair();
    let mut seen = Vec::new();
    let on_chip = || {
        let farthest = &bus.board().chips[1];
        [farthest.bits(FC0, 1, 2), farthest.bits(FC0, 3, 3)]
    };
    let mut set = |setting, code: usize| {
        let mode = if setting == 0 { modes[code] } else { matrix.pwm_mode() };
        let clock = if setting == 1 { clocks[code] } else { matrix.oscillator() };
        match setting {
            _ if through_device => matrix.device().config().write(|r| {
                r.set_pwm_mode(mode);
                r.set_oscillator(clock);
            }),
            0 => matrix.set_pwm_mode(mode),
            _ => matrix.set_oscillator(clock),
        }
    };
    explore(&bus, [4, 8], &permitted, &on_chip, &mut set, &mut seen);
    assert_eq!(seen.len(), 2 + 2 + 6 + 8);
}

#[test]
fn is31fl3749_modes_limit_the_clock() {
    explore_is31fl3749(false);
}

/// This includes the power-on pair, which a `write` starts from.
#[test]
fn is31fl3749_rules_hold_for_writes_through_the_device() {
    explore_is31fl3749(true);
}

#[test]
fn is31fl3749_must_answer_on_miso_when_on_spi() {
    use is31fl3749::values::ReadPin;
    let (mut matrix, bus) = parts::is31fl3749();
    let result = matrix.device().features().write(|r| r.set_read_pin(ReadPin::DataIn));
    assert!(matches!(result, Err(Error::Forbidden(_))));
    matrix.flush().unwrap();
    assert_eq!(bus.take().text(), "");
}

/// A code that is forbidden by itself has no name, so no setter takes it, and a getter gives an
/// error.
#[test]
fn forbidden_codes_have_no_name() {
    let (mut matrix, bus) = parts::is32fl3761();
    for code in 0..8 {
        bus.board().chips[0].memory[2][0xA4] = code;
        let pfs = matrix.device().pwm_frequency().read().unwrap().oscillator();
        assert_eq!(pfs.is_err(), code == 0b111);
    }
    for code in 0..4 {
        bus.board().chips[0].memory[2][0xA5] = code << 6 | code << 2;
        let register = matrix.device().spread_spectrum().read().unwrap();
        assert_eq!(register.sync().is_err(), code == 0b11);
        assert_eq!(register.range().is_err(), code == 0b01);
    }
    let (mut matrix, bus) = parts::is31fl3749();
    for code in 0..4 {
        bus.board().chips[0].memory[FC1][2] = code << 2;
        let dts = matrix.device().features().read().unwrap().deghost_time();
        assert_eq!(dts.is_err(), code == 0b11);
    }
}
