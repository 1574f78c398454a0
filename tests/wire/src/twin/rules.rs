//! Combinations that the datasheets forbid.

use is31fl3749::Error;
use is31fl3749::values::ReadPin;
use test_support::Recorder;

use super::{i2c_3761, spi_3749, spi_3761, vsb_3749};
use crate::expect::{Call, Expect};

/// Table 12, for every combination, whichever register is written last.
#[test]
fn is32fl3761_deep_pwm_needs_few_lines_or_a_fast_clock() {
    use is32fl3761::registers::{Config, PwmFrequency};
    use is32fl3761::values::{Oscillator::*, PwmMode::*, ScanLines::*};
    let lines = [Two, Three, Four, Five, Six, Seven, Eight, Nine, Ten, Eleven, Twelve];
    // The most scan lines in the 8+4-bit and 12-bit modes.
    let clocks = [
        (Mhz24, 12, ""),
        (Mhz12, 12, ""),
        (Mhz6, 12, ""),
        (Mhz3, 6, "deep_pwm_at_3_mhz"),
        (Khz1500, 3, "deep_pwm_at_1500_khz"),
        (Khz750, 0, "deep_pwm_below_1500_khz"),
        (Khz375, 0, "deep_pwm_below_1500_khz"),
    ];
    let modes = [(Bits6Plus2, false), (Bits8, false), (Bits8Plus4, true), (Bits12, true)];
    let bus = Recorder::default();
    for (clock, most, rule) in clocks {
        for (mode, deep) in modes {
            for (count, lines) in (2..).zip(lines) {
                let mut config = Config::default();
                let mut frequency = PwmFrequency::default();
                config.set_pwm_mode(mode);
                config.set_scan_lines(lines);
                frequency.set_oscillator(clock);
                let expected = match deep && count > most {
                    true => (Err(Error::Forbidden(rule)), 1),
                    false => (Ok(()), 2),
                };

                let mut device = spi_3761(&bus);
                device.config().write_value(config).finish().unwrap();
                let result = device.pwm_frequency().write_value(frequency).finish();
                assert_eq!((result, transfers(&bus)), expected, "{config:?}, then {clock:?}");

                let mut device = spi_3761(&bus);
                device.pwm_frequency().write_value(frequency).finish().unwrap();
                let result = device.config().write_value(config).finish();
                assert_eq!((result, transfers(&bus)), expected, "{clock:?}, then {config:?}");
            }
        }
    }
}

fn transfers(bus: &Recorder) -> usize {
    bus.take().matches('[').count()
}

#[test]
fn is32fl3761_selects_no_page_for_a_refused_value_and_forgets_its_clock_at_a_reset() {
    use is32fl3761::values::{Oscillator::Khz375, PwmMode::Bits12};
    let bus = Recorder::default();
    let mut device = i2c_3761(&bus);
    let mut delay = bus.clone();
    let wire = "[FF C5] [FE 02] [A4 06]";
    bus.sends(wire, || device.pwm_frequency().write(|r| r.set_oscillator(Khz375)));
    bus.sends("[FF C5] [FE 00] [01 00 00 00]", || device.pwm().at(0).unwrap().write(|_| {}));
    let error = bus.fails("", || device.config().write(|r| r.set_pwm_mode(Bits12)));
    assert_eq!(error, Error::Forbidden("deep_pwm_below_1500_khz"));

    bus.sends("[FF C5] [FE 02] [DF AE] 10ms", || device.reset(&mut delay));
    bus.sends("[FF C5] [FE 02] [A0 0C]", || device.config().write(|r| r.set_pwm_mode(Bits12)));
}

/// Table 7, where a dash is a forbidden pair.
#[test]
fn is31fl3749_pwm_modes_and_clocks() {
    use is31fl3749::values::{Oscillator::*, PwmMode::*};
    let clocks = [Mhz32, Mhz24, Mhz16, Mhz12, Mhz8, Mhz6, Khz250, Khz190];
    // The last byte of FC0. 02 is forbidden too, but it is what the chip has at power-on.
    let table = [
        (Bits16, "08 28 -- -- -- -- -- --"),
        (Bits8Plus8, "0A 2A 02 -- -- -- -- --"),
        (Bits8Plus4, "0C 2C 04 24 14 34 -- --"),
        (Bits8, "0E 2E 06 26 16 36 1E 3E"),
    ];
    let bus = Recorder::default();
    let mut device = spi_3749(&bus);
    for (mode, row) in table {
        for (clock, last) in clocks.into_iter().zip(row.split(' ')) {
            let mut config = is31fl3749::registers::Config::default();
            config.set_pwm_mode(mode);
            config.set_oscillator(clock);
            let register = device.config();
            let write = || register.write_value(config);
            match last {
                "--" => assert!(matches!(bus.fails("", write), Error::Forbidden(_))),
                _ => bus.sends(&format!("[20 00 3B FF FF FE {last}]"), write),
            }
        }
    }
}

#[test]
fn is31fl3749_modify_reads_but_does_not_write_a_forbidden_pair() {
    use is31fl3749::values::Oscillator::Khz250;
    let bus = Recorder::default();
    let mut device = spi_3749(&bus);
    let wire = "[A0] [read 00 3B FF FF FE 0C]";
    let error = bus.fails(wire, || device.config().modify(|r| r.set_oscillator(Khz250)));
    assert_eq!(error, Error::Forbidden("slow_clock_needs_8_bits"));

    let wire = "[A0] [read 00 3B FF FF FE 02] [20 00 3B FF FF FE 03]";
    bus.sends(wire, || device.config().modify(|r| r.set_shutdown(true)));
}

#[test]
fn is31fl3749_answers_on_its_input_pin_only_on_vsb() {
    let bus = Recorder::default();
    let mut device = spi_3749(&bus);
    let error = bus.fails("", || device.features().write(|r| r.set_read_pin(ReadPin::DataIn)));
    assert_eq!(error, Error::Forbidden("spi_reads_on_miso"));

    let mut device = vsb_3749(&bus);
    let wire = "[22 00 00 00 00 00 80]";
    bus.sends(wire, || device.features().write(|r| r.set_read_pin(ReadPin::DataIn)));
    let features = bus.sends("[A2] [read 00 00 00 00 00 80]", || device.features().read());
    assert_eq!(features.read_pin(), ReadPin::DataIn);
}
