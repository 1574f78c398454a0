//! Short exchanges with every byte spelt out, each from a device that has sent nothing yet.

use is31fl3728::values::{AudioGain, Geometry, RowCurrent};
use is32fl3761::arbitrary_int::u4;
use is32fl3761::registers::Pwm;
use test_support::Recorder;

use super::{i2c_3728, i2c_3746a, i2c_3761, spi_3746b, spi_3749, spi_3761, vsb_3749};
use crate::expect::{Call, Expect, times};

#[test]
fn is31fl3728() {
    let bus = Recorder::default();
    let mut device = i2c_3728(&bus);
    let row_2 = [false, true, false, false, false, false, false, false];
    bus.sends("[03 02]", || device.columns().at(2).unwrap().write(|r| r.set_lit(row_2)));
    bus.sends("[0C 00]", || device.update());
    bus.sends("[00 83]", || {
        device.config().write(|r| {
            r.set_geometry(Geometry::Rows5Columns11);
            r.set_shutdown(true);
        })
    });
    bus.sends("[0D 78]", || {
        device.lighting_effect().write(|r| {
            r.set_audio_gain(AudioGain::DbMinus6);
            r.set_row_current(RowCurrent::Ma5);
        })
    });
}

/// Runs calls on a new device.
macro_rules! example {
    ($new:ident, $wire:expr, |$device:ident, $delay:pat_param| $($call:expr),+) => {{
        let bus = Recorder::default();
        let mut $device = $new(&bus);
        let $delay = &mut bus.clone();
        bus.carries($wire, || ($($call.finish().unwrap(),)+))
    }};
}

macro_rules! is31fl3746 {
    ($name:ident, $new:ident, [$current:expr, $dot:expr, $pull:expr, $reset:expr $(,)?]) => {
        #[test]
        fn $name() {
            example!($new, $current, |d, _| d.global_current().write(|r| r.set_level(0x80)));
            // SW2/CS3
            example!($new, $dot, |d, _| d.pwm().at(18 + 2).unwrap().write(|r| r.set_level(0xB5)));
            let (pull,) = example!($new, $pull, |d, _| d.pull().read());
            assert_eq!(pull, Default::default());
            example!($new, $reset, |d, delay| d.reset(delay));
        }
    };
}

is31fl3746!(
    is31fl3746a,
    i2c_3746a,
    [
        "[FE C5] [FD 01] [51 80]",
        "[FE C5] [FD 00] [15 B5]",
        "[FE C5] [FD 01] [52 read 33]",
        "[FE C5] [FD 01] [8F AE] 10ms",
    ]
);
is31fl3746!(
    is31fl3746b,
    spi_3746b,
    ["[41 51 80]", "[40 15 B5]", "[C1 52 read 33]", "[41 8F AE] 10ms"]
);

#[test]
fn is31fl3746a_outside_the_pages() {
    let (id,) = example!(i2c_3746a, "[FC read E9]", |d, _| d.id().read());
    assert_eq!(id.value(), 0xE9);
    let (lock,) = example!(i2c_3746a, "[FE read C5]", |d, _| d.page_lock().read());
    assert_eq!(lock.key(), 0xC5);
    let (lock,) = example!(i2c_3746a, "[FE read 00]", |d, _| d.page_lock().read());
    assert_eq!(lock, Default::default());
}

#[test]
fn is32fl3761() {
    let cs15 = 14 * 6;
    let levels = |r: &mut Pwm| {
        r.set_first_high(0xAB);
        r.set_first_low(u4::new(0xC));
        r.set_second_high(0x12);
        r.set_second_low(u4::new(0x3));
    };
    let wire = "[FF C5] [FE 01] [01 AB 12 3C] [FD 00]";
    example!(i2c_3761, wire, |d, _| d.pwm().at(cs15).unwrap().write(levels), d.update());
    let wire = "[31 01 AB 12 3C] [30 FD 00]";
    example!(spi_3761, wire, |d, _| d.pwm().at(cs15).unwrap().write(levels), d.update());
    example!(i2c_3761, "[FF C5] [FE 02] [DF AE] 10ms", |d, delay| d.reset(delay));
    example!(spi_3761, "[32 DF AE] 10ms", |d, delay| d.reset(delay));
}

macro_rules! is31fl3749 {
    ($name:ident, $new:ident) => {
        #[test]
        fn $name() {
            example!($new, "[20 00 3B FF FF FE 02]", |d, _| d.config().write(|_| {}));

            let mut row = [0; 24];
            row[0] = 0x1234;
            let wire = &format!("[64 {} 12 34] [08]", times(46, "00"));
            example!(
                $new,
                wire,
                |d, _| d.pwm().at(2).unwrap().write(|r| r.set_level(row)),
                d.update()
            );

            let (faults,) =
                example!($new, "[DE] [read 00 00 00 00 00 00]", |d, _| d.faults().read());
            assert_eq!(faults, Default::default());
        }
    };
}

is31fl3749!(is31fl3749_on_spi, spi_3749);
is31fl3749!(is31fl3749_on_vsb, vsb_3749);
