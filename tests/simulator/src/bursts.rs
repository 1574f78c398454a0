//! Where the bytes of a burst land, and when a chip takes a write at all.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
use regsmith_sim::{BusError, ViolationKind};

use crate::raw::*;

#[test]
fn without_its_flag_a_burst_stays_at_one_address() {
    let chip = spi("adxl345");
    chip.poke("x", 0x0201);
    chip.poke("z", 0xFF05);
    assert_eq!(chip.ask("F2", 6), "01 02 00 00 05 FF");
    assert_eq!(chip.ask("B2", 3), "01 01 01");
    assert!(last_line(&chip).ends_with("the address does not step"));

    let offsets = || [0, 1, 2].map(|index| chip.peek(&format!("offset[{index}]")));
    chip.send("1E 01 02 03");
    assert_eq!(offsets(), [3, 0, 0]);
    chip.send("5E 01 02 03");
    assert_eq!(offsets(), [1, 2, 3]);
    assert_violations(&chip, &[]);
}

#[test]
fn auto_increment_can_be_off() {
    let mut chip = i2c("pca9685");
    chip.send("06 11 00 22 05");
    assert_eq!(chip.peek("channels[0]"), 0x1000_0005);
    assert_eq!(chip.ask("06", 2), "05 05");
    chip.send("00 20");
    chip.delay_us(500);
    chip.send("06 11 00 22 05");
    assert_eq!(chip.ask("06", 4), "11 00 22 05");
    assert_violations(&chip, &[]);
}

#[test]
fn a_burst_wraps_at_the_last_address_and_passes_read_only_and_mirrored_ones() {
    let chip = i2c("mcp23017");
    chip.send(&format!("00 {}", "00 ".repeat(22)));
    assert_eq!(chip.peek("direction[1]"), 0);
    chip.send("0B 04, 15 AA BB");
    assert_eq!(chip.ask("0A", 2), "04 04");
    assert_eq!(chip.ask("15", 2), "AA BB");
    chip.send("0E FF");
    assert_eq!(last_line(&chip), "[0E FF] interrupt_flags[0] ignores the write");
    assert_eq!(chip.peek("interrupt_flags[0]"), 0);
    assert_violations(&chip, &[]);
}

#[test]
fn a_write_wraps_within_its_row_and_a_read_does_not() {
    let mut chip = i2c("rows");
    for transfer in ["00 3E 01 02", "00 40 03 04"] {
        chip.send(transfer);
        chip.delay_ms(5);
    }
    assert_eq!(chip.ask("00 3E", 4), "01 02 03 04");
    assert_violations(&chip, &[]);

    chip.send("00 7F 05 06");
    assert_eq!([64, 127, 128].map(|index| chip.peek(&format!("memory[{index}]"))), [6, 5, 0xFF]);
    assert_violations(&chip, &["Framing: a write passes the end of its row, and wraps to 0x40"]);
}

#[test]
fn a_busy_chip_loses_a_write() {
    let mut chip = spi("eeprom");
    chip.send("06, 02 00 00 11");
    chip.delay_us(4999);
    chip.send("02 00 01 22");
    assert_eq!(chip.peek("memory[1]"), 0xFF);
    assert_eq!(chip.violations()[0].kind(), ViolationKind::Timing);
    chip.delay_us(1);
    chip.send("06, 02 00 01 22");
    assert_eq!(chip.peek("memory[1]"), 0x22);
    assert_eq!(chip.violations().len(), 1);
}

#[test]
fn a_chip_that_does_not_acknowledge_while_busy_can_be_polled() {
    let mut chip = i2c("rows");
    chip.send("00 00 11");
    let mut polls = 0;
    while chip.write(ADDRESS, &[]) == Err(BusError::NoAcknowledge) {
        polls += 1;
    }
    assert_eq!(polls, 50, "5 ms at 100 µs a poll");
    assert_eq!(chip.ask("00 00", 1), "11");
    assert_violations(&chip, &[]);
}

#[test]
fn a_write_is_ignored_unless_its_condition_holds() {
    let chip = i2c("pca9685");
    chip.send("00 00, FE 79");
    assert_eq!(last_line(&chip), "[FE 79] prescale ignores the write unless mode1.sleep is 1");
    assert_eq!(chip.peek("prescale"), 0x1E);
    chip.send("00 10, FE 79");
    assert_eq!(chip.peek("prescale"), 0x79);
}

#[test]
fn a_mode_chooses_what_an_address_is() {
    let chip = spi("radio");
    chip.send("8D 11, 8E 22");
    assert_violations(&chip, &["WrongMode: `fifo_base` exists only while config.modem is lora"]);
    chip.send("81 80, 8D 33 44");
    let values = ["receiver", "fifo_pointer", "fifo_base"].map(|name| chip.peek(name));
    assert_eq!(values, [0x11, 0x33, 0x44]);
    chip.send("81 00");
    assert_eq!(chip.ask("0D", 1), "11");
    assert_eq!(chip.violations().len(), 1);
}

#[test]
fn holes_that_may_be_written_take_only_zeros() {
    let chip = i2c("holes");
    chip.send("05 01 00 00 02, 3D 03 00 00");
    assert_eq!(chip.picture().lit(), [(5, 0, 1), (6, 0, 2), (11, 3, 3)]);
    assert_violations(&chip, &[]);
    chip.send("05 01 09");
    assert_violations(&chip, &["ReservedAddress: the hole at 0x06 takes only zeros"]);
}
