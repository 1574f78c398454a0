//! All that must be right for a dot to light.

use embedded_hal::delay::DelayNs;

use crate::raw::*;

#[test]
fn a_dot_lights_only_if_it_is_enabled_in_the_frame_that_shows() {
    let chip = i2c("is31fl3731");
    let blank = |page: &str| format!("FD {page}, 00 {}", "00 ".repeat(0xB4));
    chip.send(&format!("{}, {}", blank("00"), blank("01")));
    chip.send("FD 0B, 0A 01, FD 01, 36 80");
    assert!(chip.picture().is_dark());
    chip.send("FD 0B, 01 01");
    assert!(chip.picture().is_dark());
    chip.send("FD 00, 02 04");
    assert!(chip.picture().is_dark(), "that is the other frame's enable");
    chip.send("FD 01, 02 04");
    assert_eq!(chip.picture().lit(), [(2, 1, 0x80)]);
    chip.send("FD 0B, 01 00");
    assert!(chip.picture().is_dark());
    assert_violations(&chip, &[]);
}

#[test]
fn a_stopped_oscillator_is_dark_and_the_lowest_current_is_not() {
    let chip = i2c("ht16k33");
    chip.send(&format!("00 02 {}, 81, E0", "00 ".repeat(15)));
    assert!(chip.picture().is_dark());
    chip.send("21");
    assert_eq!(chip.picture().lit(), [(1, 0, 1)]);
}

#[test]
fn a_display_test_lights_everything_even_in_shutdown() {
    let chip = spi("max7219");
    chip.send("0F 01");
    assert_eq!(chip.picture().lit().len(), 64);
    chip.send("0F 00");
    assert!(chip.picture().is_dark());
    chip.send("01 01, 0C 01");
    assert_eq!(chip.picture().lit(), [(0, 0, 1)]);
}

#[test]
fn the_flags_of_an_element_override_its_level_but_not_sleep() {
    let mut chip = i2c("pca9685");
    chip.send("00 20");
    chip.delay_us(500);
    chip.send("08 23");
    assert!(chip.picture().is_dark(), "full_off is set at power-on");
    chip.send("09 01, 0A 00 10 00 00, 0E 00 10 00 10");
    assert_eq!(chip.picture().lit(), [(0, 0, 0x123), (1, 0, 0xFFF)]);
    chip.send("00 30");
    assert!(chip.picture().is_dark());
    assert_violations(&chip, &[]);
}

#[test]
fn a_write_to_all_channels_reaches_each_byte_by_byte() {
    let chip = i2c("pca9685");
    chip.send("00 20, FA 00 00 FF 07");
    assert_eq!(chip.picture().lit(), (0..16).map(|x| (x, 0, 0x7FF)).collect::<Vec<_>>());
    chip.send("FD 10");
    assert!(chip.picture().is_dark());
    assert_eq!(chip.peek("channels[15]"), 0x10FF_0000);
}

#[test]
fn one_trigger_fills_a_result_array_for_each_fault() {
    let mut chip = i2c("is31fl3733");
    chip.plant_open(1, 0);
    chip.plant_short(2, 0);
    chip.plant_open(3, 0);
    chip.send("00 07, FE C5, FD 01, 00 FF FF FF FF, FE C5, FD 03, 01 01, 00 01, 00 05");
    chip.delay_ms(4);
    chip.send("FE C5, FD 00");
    assert_eq!(chip.ask("18", 1), "02", "the dot that is not enabled is not tested");
    assert_eq!(chip.ask("30", 1), "04");
    assert_violations(&chip, &[]);
}

#[test]
fn a_chip_that_only_finds_open_leds_misses_a_short() {
    let mut chip = i2c("opens");
    chip.plant_open(1, 0);
    chip.plant_short(0, 0);
    chip.send("00 FF FF FF FF FF FF FF FF, 10 01");
    chip.delay_us(100);
    assert_eq!(chip.ask("11", 1), "04");
}
