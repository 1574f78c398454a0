//! When the page is selected, and when it is not.

use embedded_hal::i2c::ErrorKind;
use is31fl3746a::Error;
use test_support::Recorder;

use super::{i2c_3746a, i2c_3761};
use crate::expect::Expect;

#[test]
fn the_page_is_selected_only_when_it_changes() {
    let bus = Recorder::default();
    let mut device = i2c_3746a(&bus);
    assert_eq!(bus.take(), "");
    // Page 0 is the power-on page, but the controller may have restarted alone.
    bus.sends("[FE C5] [FD 00] [01 11]", || device.pwm().write_burst(0, &[0x11]));
    bus.sends("[48 22]", || device.pwm().write_burst(71, &[0x22]));
    bus.sends("[FE C5] [FD 01] [01 33]", || device.scaling().write_burst(0, &[0x33]));
    bus.sends("[52 read 33]", || device.pull().read());
    bus.sends("[51 00]", || device.global_current().write(|_| {}));
    bus.sends("[FE C5] [FD 00] [01 44]", || device.pwm().write_burst(0, &[0x44]));
}

#[test]
fn what_is_in_no_page_neither_selects_nor_loses_one() {
    let bus = Recorder::default();
    let mut device = i2c_3761(&bus);
    bus.sends("[FD 00]", || device.update());
    bus.sends("[FF C5] [FE 02] [A1 00]", || device.global_current().write(|_| {}));
    bus.sends("[FD 00]", || device.update());
    bus.sends("[A1 00]", || device.global_current().write(|_| {}));

    let mut device = i2c_3746a(&bus);
    bus.sends("[FE C5] [FD 01] [52 33]", || device.pull().write(|_| {}));
    bus.sends("[FC read 60]", || device.id().read());
    bus.sends("[52 33]", || device.pull().write(|_| {}));
}

#[test]
fn the_page_is_unknown_before_and_after_a_reset() {
    let bus = Recorder::default();
    let mut delay = bus.clone();
    let mut device = i2c_3746a(&bus);
    bus.sends("[FE C5] [FD 01] [8F AE] 10ms", || device.reset(&mut delay));
    bus.sends("[FE C5] [FD 01] [8F AE] 10ms", || device.reset(&mut delay));
    bus.sends("[FE C5] [FD 00] [01 11]", || device.pwm().write_burst(0, &[0x11]));

    // The 3761 resets on its power-on page.
    let mut device = i2c_3761(&bus);
    bus.sends("[FF C5] [FE 02] [A1 00]", || device.global_current().write(|_| {}));
    bus.sends("[FF C5] [FE 02] [DF AE] 10ms", || device.reset(&mut delay));
    bus.sends("[FF C5] [FE 02] [A1 00]", || device.global_current().write(|_| {}));
}

#[test]
fn nothing_follows_a_failed_transfer_and_either_page_is_selected_again() {
    let bus = Recorder::default();
    let failures = ["failed", "[FE C5] failed", "[FE C5] [FD 01] failed"];
    for (transfers, wire) in failures.into_iter().enumerate() {
        for back_to_old_page in [false, true] {
            let mut device = i2c_3746a(&bus);
            bus.sends("[FE C5] [FD 00] [01 11]", || device.pwm().write_burst(0, &[0x11]));
            bus.fail_after(transfers);
            let error = bus.fails(wire, || device.pull().write(|_| {}));
            assert_eq!(error, Error::Bus(ErrorKind::Bus));
            if back_to_old_page {
                bus.sends("[FE C5] [FD 00] [01 11]", || device.pwm().write_burst(0, &[0x11]));
            } else {
                bus.sends("[FE C5] [FD 01] [52 33]", || device.pull().write(|_| {}));
            }
        }
    }
}

#[test]
fn any_failure_loses_the_page() {
    let bus = Recorder::default();
    let mut delay = bus.clone();
    let mut device = i2c_3761(&bus);
    for failing in 0..4 {
        bus.sends("[FF C5] [FE 02] [A1 00]", || device.global_current().write(|_| {}));
        bus.fail_after(0);
        match failing {
            0 => bus.fails("failed", || device.config().read()),
            1 => bus.fails("failed", || device.config().modify(|r| r.set_running(true))),
            2 => bus.fails("failed", || device.update()),
            // The reset may have arrived all the same.
            _ => bus.fails("failed 10ms", || device.reset(&mut delay)),
        };
    }
    bus.sends("[FF C5] [FE 02] [A1 00]", || device.global_current().write(|_| {}));
}

#[test]
fn a_burst_ends_at_a_failed_page_change() {
    let bus = Recorder::default();
    let mut device = i2c_3761(&bus);
    let dark = [is32fl3761::registers::Pwm::default(); 2];
    bus.fail_after(4);
    let wire = "[FF C5] [FE 00] [FA 00 00 00] [FF C5] failed";
    bus.fails(wire, || device.pwm().write_burst(83, &dark));
    let wire = "[FF C5] [FE 00] [FA 00 00 00] [FF C5] [FE 01] [01 00 00 00]";
    bus.sends(wire, || device.pwm().write_burst(83, &dark));
}
