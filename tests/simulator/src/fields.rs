//! What a read or a write does to a field, and what its number means.

use embedded_hal::delay::DelayNs;

use crate::raw::*;

#[test]
fn writing_zero_clears_a_flag_and_writing_one_leaves_it() {
    let chip = i2c("ds3231");
    chip.poke("status", 0x8B);
    chip.send("0F 8A");
    assert_eq!(chip.ask("0F", 1), "8A");
    chip.send("0F 87");
    assert_eq!(chip.ask("0F", 1), "82");
    assert_violations(&chip, &[]);
}

#[test]
fn a_read_clears_only_its_flags() {
    let chip = i2c("ina226");
    chip.send("06 80 03");
    chip.poke("alert.ready", 1);
    chip.poke("alert.overflow", 1);
    assert_eq!(chip.ask("06", 2), "80 0F");
    chip.send("06 80 1B");
    assert_eq!(chip.ask("06", 2), "80 07");
    assert_violations(&chip, &[]);
}

#[test]
fn one_bit_can_read_as_one_field_and_be_written_as_another() {
    let chip = i2c("ds3231");
    chip.send("0E 3C");
    assert!(last_line(&chip).contains(" convert: 1, square_wave:"));
    assert_eq!([chip.peek("control.convert"), chip.peek("control.converting")], [1, 0]);
    assert_eq!(chip.ask("0E", 1), "1C");

    chip.send("0E 1C");
    chip.poke("control.converting", 1);
    assert_eq!(chip.peek("control.convert"), 0);
    assert_eq!(chip.ask("0E", 1), "3C");
    assert!(last_line(&chip).contains(" converting: 1, square_wave:"));
}

#[test]
fn a_bit_that_must_be_written_as_zero_is_checked() {
    let chip = spi("motion");
    assert_eq!(chip.ask("82", 2), "00 88");
    chip.send("02 09");
    assert_violations(&chip, &[]);
    chip.send("02 89");
    assert_violations(&chip, &["ReservedBits: `control.reserved` must be written as 0x00"]);
}

#[test]
fn a_reset_bit_resets_the_chip_and_starts_its_wait() {
    let mut chip = i2c("ina226");
    chip.send("05 0A 00, 00 45 27, 00 80 00");
    assert_eq!(last_line(&chip), "[00 80 00] reset");
    chip.delay_ms(1);
    assert_eq!([chip.ask("00", 2), chip.ask("05", 2)], ["41 27", "00 00"]);
    assert_violations(&chip, &[]);

    chip.send("05 0A 00, 00 C1 27, 05 0B 00");
    assert_eq!(chip.peek("calibration"), 0);
    assert!(chip.violations()[0].to_string().starts_with("Timing: `reset` needs 1000 µs more"));
}

#[test]
fn each_element_has_its_own_power_on_value() {
    let chip = spi("nrf24l01");
    assert_eq!([chip.ask("0A", 5), chip.ask("0B", 5)], ["E7 E7 E7 E7 E7", "C2 C2 C2 C2 C2"]);
    assert_eq!(chip.peek("rx_address_low[3]"), 0xC6);
}

#[test]
fn a_field_in_pieces_is_one_code() {
    let chip = spi("nrf24l01");
    chip.send("26 26");
    assert_eq!(chip.peek("radio.data_rate"), 2);
    assert!(last_line(&chip).contains("data_rate: kbps_250"));
    chip.poke("radio.data_rate", 1);
    assert_eq!(chip.ask("06", 1), "0E");
    chip.send("26 28");
    assert_violations(&chip, &["ForbiddenCode: `radio.data_rate` must not be 0x03"]);
}

#[test]
fn traffic_has_decimal_numbers_and_only_the_fields_that_exist() {
    let chip = i2c("ds3231");
    chip.send("01 45 23, 02 71, 01 4A");
    assert_eq!(
        chip.traffic().to_string(),
        "[01 45 23] minutes = { minutes: 45 }; hours = { twelve_hour: 0, hour_of_24: 23 }\n\
         [02 71] hours = { twelve_hour: 1, pm: 1, hour_of_12: 11 }\n\
         [01 4A] minutes = { minutes: 0x4A (not BCD) }\n"
    );
}

#[test]
fn traffic_marks_a_decimal_number_out_of_its_range() {
    let chip = i2c("ds3231");
    chip.send("05 13");
    assert!(last_line(&chip).contains("month: 13 (out of range, 1 to 12)"), "{}", chip.traffic());
}

#[test]
fn traffic_gives_the_sign_of_a_number() {
    let chip = i2c("ds3231");
    chip.send("10 FB");
    assert!(last_line(&chip).ends_with(": -5 }"), "{}", chip.traffic());
}

#[test]
fn the_page_controls_read_as_they_are_set() {
    let chip = i2c("is31fl3733");
    chip.send("FE C5");
    assert_eq!(chip.ask("FE", 1), "C5");
    chip.send("FD 01");
    assert_eq!([chip.ask("FE", 1), chip.ask("FD", 1)], ["00", "01"]);
    assert_eq!(last_line(&chip), "[FD < 01] read page pwm");
    assert_violations(&chip, &[]);
}

#[test]
fn traffic_has_quantities_with_their_units() {
    let chip = i2c("ds3231");
    chip.poke("temperature", 0xFF40);
    chip.ask("11", 2);
    assert_eq!(last_line(&chip), "[11 < FF 40] read temperature: { temperature: -0.75 °C }");

    let chip = spi("motion");
    chip.poke("time_low", 0x00);
    chip.poke("time_high", 0x01);
    chip.ask("91", 3);
    assert!(last_line(&chip).ends_with("; time is 10000 µs"), "{}", chip.traffic());
}
