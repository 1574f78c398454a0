//! What comes before and between the data of a transfer.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::{I2c, Operation};
use embedded_hal::spi::SpiBus;
use regsmith_sim::decoding::decoder::Setup;
use regsmith_sim::table::BusKind;
use regsmith_sim::{Simulator, Spi, Vsb};

use crate::raw::*;

#[test]
fn a_bus_that_sends_only_the_low_address_bits_reaches_the_same_registers() {
    let on_i2c = i2c("bme280");
    on_i2c.send("F4 27");
    assert_eq!(on_i2c.peek("control"), 0x27);

    let chip = spi("bme280");
    chip.send("74 27");
    assert_eq!(chip.peek("control"), 0x27);
    assert_eq!(chip.ask("F7", 8), "80 00 00 80 00 00 80 00");
    assert_eq!(duplex(&chip, "D0 FF"), "00 60");
    chip.send("60 B6");
    assert_eq!(chip.peek("control"), 0);
    assert_violations(&chip, &[]);
}

#[test]
fn dummy_bytes_come_before_the_data_on_each_bus() {
    let chip = spi("motion");
    assert_eq!(chip.ask("80", 2), "00 24");
    assert_eq!(chip.ask("89", 4), "00 00 04 00");
    assert_violations(&chip, &[]);

    let chip = i2c("motion");
    assert_eq!(chip.ask("C4", 5), "00 00 00 04 00");
    chip.send("40");
    assert_eq!(chip.ask("", 3), "00 00 24");
    assert_violations(&chip, &[]);
}

#[test]
fn a_control_byte_gives_the_block_and_the_direction() {
    let chip = spi("ethernet");
    chip.send("00 04 2C 00 50");
    assert_eq!([chip.peek("port[0]"), chip.peek("port[1]")], [80, 0]);
    assert_eq!(chip.ask("00 04 28", 2), "00 50");
    assert_violations(&chip, &[]);
}

#[test]
fn address_pins_count_only_once_they_are_turned_on() {
    let setup = Setup { straps: 0x0A, ..setup(BusKind::Spi) };
    let chip: Simulator<Spi> = simulator("mcp23017", setup);
    chip.send("4A 14 01");
    assert_eq!(last_line(&chip), "[4A 14 01] for the chip at 0x05");
    assert_eq!(chip.peek("outputs[0]"), 0);

    chip.send("40 0A 08, 4A 14 01, 40 14 02");
    assert_eq!(chip.ask("4B 14", 1), "01");
    assert_eq!(chip.ask("41 14", 1), "00");
    assert_violations(&chip, &[]);
}

#[test]
fn the_status_byte_comes_once_at_the_start_of_every_transfer() {
    let chip = spi("nrf24l01");
    chip.poke("status.sent", 1);
    assert_eq!(duplex(&chip, "FF"), "2E");
    assert_eq!(duplex(&chip, "A0 01 02"), "2E 00 00");
    assert_eq!(duplex(&chip, "05 A5"), "2E 02");
    assert_eq!(duplex(&chip, "27 20"), "2E 00");
    assert_eq!(duplex(&chip, "E1"), "0E");
    assert_eq!(
        last_line(&chip),
        "[E1] flush_tx; status was { received: 0, sent: 0, gave_up: 0, pipe: 0x07, tx_full: 0 }"
    );
    assert_violations(&chip, &[]);
    chip.send("45 00");
    assert_violations(&chip, &["Framing: [45] starts neither a read nor a write"]);
}

#[test]
fn the_pointer_is_kept_across_a_stop_and_after_a_write() {
    let mut chip = i2c("ina226");
    chip.poke("supply", 0x2580);
    chip.send("02");
    assert_eq!(chip.ask("", 2), "25 80");
    assert_eq!(chip.ask("", 2), "25 80");
    assert_eq!(last_line(&chip), "[< 25 80] read supply: { voltage: 12000 mV }");

    let mut pieces = [Operation::Write(&[0x05]), Operation::Write(&[0x0A, 0x00])];
    chip.transaction(ADDRESS, &mut pieces).unwrap();
    assert_eq!(chip.ask("", 2), "0A 00");
    assert_violations(&chip, &[]);
}

#[test]
fn a_packet_error_code_covers_the_whole_transfer() {
    let chip = i2c("smbus");
    chip.poke("object", 0x3AD2);
    assert_eq!(chip.ask("07", 3), "D2 3A 30");
    assert_eq!(last_line(&chip), "[07 < D2 3A 30] read object: { temperature: 28.01 °C }");
    assert_eq!(chip.ask("07", 2), "D2 3A");
    chip.send("FF E8");
    assert_eq!(chip.take_written("sleep").len(), 1);
    assert_violations(&chip, &[]);

    chip.send("FF E9, FF, 20 34 12");
    assert_eq!(chip.take_written("sleep").len(), 0);
    assert_eq!(chip.peek("low_limit"), 0);
    let found = chip.violations();
    assert_eq!(found[0].to_string(), "Checksum: the checksum is 0xE9, and should be 0xE8");
    assert_eq!(found[1].to_string(), "Checksum: a write ends without its checksum");
    assert_eq!(found[2].kind(), regsmith_sim::ViolationKind::Checksum);
}

#[test]
fn a_packet_error_code_follows_the_last_register_of_a_burst() {
    let chip = i2c("smbus");
    chip.poke("ambient", 0x3A26);
    chip.poke("object", 0x3AD2);
    assert_eq!(chip.ask("06", 5), "26 3A D2 3A BD");
    chip.send("20 34 12 78 56 A3");
    assert_eq!([chip.peek("low_limit"), chip.peek("high_limit")], [0x1234, 0x5678]);
    assert_violations(&chip, &[]);
}

#[test]
fn a_value_in_an_opcode_is_a_setting() {
    let chip = i2c("ht16k33");
    chip.send("21, 83, E3");
    assert_eq!(last_line(&chip), "[E3] dimming = { level: 0x03 }");
    assert_eq!(["system", "display", "dimming"].map(|name| chip.peek(name)), [1, 3, 3]);
    chip.send("E4 00");
    assert_violations(&chip, &["Framing: a write goes on past the data of opcode 0xE4"]);
}

#[test]
fn a_register_can_have_opcodes_beside_addressed_ones() {
    let mut chip = spi("eeprom");
    chip.send("06, 01 0C");
    chip.delay_ms(5);
    assert_eq!(duplex(&chip, "05 00"), "00 0C");
    assert_eq!(chip.ask("03 00 10", 2), "FF FF");
    assert_violations(&chip, &[]);
}

#[test]
fn a_port_expander_has_no_addresses() {
    let chip = i2c("expander");
    chip.poke("pins", 0xA5);
    chip.send("0F, 01 02 03");
    assert_eq!(chip.peek("outputs"), 3);
    assert_eq!(chip.ask("", 2), "A5 A5");
    assert_eq!(chip.ask("FF", 1), "A5");
    assert_eq!(chip.peek("outputs"), 0xFF);
    assert_violations(&chip, &[]);
}

#[test]
fn plain_shift_registers_take_their_payload_at_the_latch() {
    let mut chips: Simulator<Vsb> = chain("shifter", BusKind::Vsb, 2);
    let mut shift = |hex: &str| {
        chips.write(&bytes(hex)).unwrap();
        chips.set_high().unwrap();
        chips.delay_ns(20);
        chips.set_low().unwrap();
        chips.picture().lit()
    };
    assert_eq!(shift("01 00 00 80"), [(15, 0, 1), (16, 0, 1)]);
    assert_eq!(shift("02 00"), [(1, 0, 1), (31, 0, 1)]);
    assert_violations(&chips, &["Framing: this chain takes 4 bytes here, not 2"]);
}

#[test]
fn a_chain_skips_chips_with_a_no_op_and_shifts_a_long_frame_through() {
    let chips: Simulator<Spi> = chain("max7219", BusKind::Spi, 2);
    chips.send("01 11 01 22, 00 00 01 33, 01 44 00 FF");
    let first_digits = || [0, 1].map(|index| chips.chip(index).peek("digits[0]"));
    assert_eq!(first_digits(), [0x33, 0x44]);
    assert_violations(&chips, &[]);

    chips.send("01 55 01 66 01 77");
    assert_eq!(first_digits(), [0x77, 0x66]);
    chips.send("0D 00 01 88");
    assert_eq!(first_digits(), [0x88, 0x66]);
    assert_violations(
        &chips,
        &[
            "Framing: this chain takes 4 bytes here, not 6",
            "ReservedAddress: write to address 0x0D",
        ],
    );
}
