use is31fl3728::values::{AudioGain, Geometry, RowCurrent};
use test_support::Recorder;

use super::i2c_3728;
use crate::expect::{Expect, hex};
use crate::table::{Frames, check_tables};

#[test]
fn settings() {
    check_tables!(
        write_only crate::tables::is31fl3728, i2c_3728, Frames::i2c(""),
        config, lighting_effect, equalizer
    );
}

#[test]
fn register_n_is_column_n_and_bit_0_is_row_1() {
    let bus = Recorder::default();
    let mut device = i2c_3728(&bus);
    assert_eq!(device.columns().count(), 11);
    for (index, address) in (0x01..=0x0B).enumerate() {
        let wire = |data| format!("[{}]", hex([address, data]));
        bus.sends(&wire(0x00), || device.columns().at(index).unwrap().write(|_| {}));
        for (row, data) in [0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80].into_iter().enumerate()
        {
            let lit = std::array::from_fn(|other| other == row);
            bus.sends(&wire(data), || {
                device.columns().at(index).unwrap().write(|r| r.set_lit(lit))
            });
        }
    }
}

#[test]
fn a_burst_is_one_transfer_for_each_register() {
    let bus = Recorder::default();
    let mut device = i2c_3728(&bus);
    bus.sends("[09 11] [0A 22] [0B 33]", || device.columns().write_burst(8, &[0x11, 0x22, 0x33]));
    bus.sends(
        "[01 A5] [02 A5] [03 A5] [04 A5] [05 A5] [06 A5] [07 A5] [08 A5] [09 A5] [0A A5] [0B A5]",
        || device.columns().fill(0xA5),
    );
}

#[test]
fn modify_starts_from_the_last_value_written_to_that_register() {
    let bus = Recorder::default();
    let mut device = i2c_3728(&bus);
    bus.sends("[00 02]", || device.config().modify(|r| r.set_geometry(Geometry::Rows6Columns10)));
    bus.sends("[0D 30]", || device.lighting_effect().write(|r| r.set_audio_gain(AudioGain::Db9)));
    bus.sends("[0F 40]", || device.equalizer().modify(|r| r.set_enable(true)));
    bus.sends("[00 82]", || device.config().modify(|r| r.set_shutdown(true)));
    bus.sends("[0D 39]", || {
        device.lighting_effect().modify(|r| r.set_row_current(RowCurrent::Ma10))
    });
    bus.sends("[0F 40]", || device.equalizer().modify(|_| {}));
    bus.sends("[00 02]", || device.config().modify(|r| r.set_shutdown(false)));
}

#[test]
fn write_starts_from_power_on_whatever_was_written() {
    let bus = Recorder::default();
    let mut device = i2c_3728(&bus);
    bus.sends("[00 80]", || device.config().write(|r| r.set_shutdown(true)));
    bus.sends("[00 04]", || device.config().write(|r| r.set_audio_dimming(true)));
    bus.sends("[00 04]", || device.config().modify(|_| {}));
}

#[test]
fn a_failed_write_is_not_remembered() {
    let bus = Recorder::default();
    let mut device = i2c_3728(&bus);
    bus.sends("[00 04]", || device.config().modify(|r| r.set_audio_dimming(true)));
    bus.fail_after(0);
    bus.fails("failed", || device.config().modify(|r| r.set_shutdown(true)));
    bus.sends("[00 05]", || device.config().modify(|r| r.set_geometry(Geometry::Rows7Columns9)));
}
