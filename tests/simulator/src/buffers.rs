//! Buffers and FIFOs.

use crate::raw::*;

#[test]
fn a_buffer_keeps_each_transfer_in_the_order_in_which_it_was_sent() {
    let chip = spi("nrf24l01");
    chip.send("A0 01 02 03, AA 09, A0 04");
    assert_eq!(last_line(&chip), "[A0 04] tx_payload = 1 byte");
    assert_eq!(chip.take_written("tx_payload"), [bytes("01 02 03"), bytes("04")]);
    assert_eq!(chip.take_written("tx_payload").len(), 0);
    assert_eq!(chip.take_written("acknowledge_payload[2]"), [bytes("09")]);

    chip.fill_buffer("rx_payload", b"abc");
    assert_eq!(duplex(&chip, "61 12 34"), "0E 61 62");
    assert_eq!(last_line(&chip), "[61 < 61 62] read rx_payload: 2 bytes");
    assert_eq!(chip.ask("61", 1), "63");
    assert_violations(&chip, &[]);
}

#[test]
fn too_many_bytes_in_either_direction_are_violations() {
    let chip = spi("nrf24l01");
    chip.send(&format!("A0 {}", "55 ".repeat(33)));
    assert_eq!(chip.take_written("tx_payload"), [[0x55; 32]]);
    chip.fill_buffer("rx_payload", &[1, 2]);
    assert_eq!(chip.ask("61", 3), "01 02 00");
    assert_violations(
        &chip,
        &[
            "BufferLimit: `tx_payload` has room for 32 bytes, not 33",
            "BufferLimit: `rx_payload` holds 2 bytes, and 3 are read",
        ],
    );
}

#[test]
fn a_command_empties_only_its_own_buffers() {
    let chip = spi("nrf24l01");
    chip.fill_buffer("rx_payload", &[7]);
    chip.send("A0 01, E1");
    assert_eq!(chip.take_written("tx_payload").len(), 0);
    assert_eq!(chip.ask("61", 1), "07");
    chip.fill_buffer("rx_payload", &[8]);
    chip.send("E2");
    chip.ask("61", 1);
    assert_violations(&chip, &["BufferLimit: `rx_payload` holds 0 bytes, and 1 are read"]);
}

#[test]
fn the_address_of_a_buffer_does_not_step() {
    let chip = spi("radio");
    chip.on_write("fifo", |chip| chip.fill_buffer("fifo", &chip.take_written("fifo").concat()));
    chip.send("80 AA BB CC");
    assert_eq!(chip.peek("config"), 0x01);
    assert_eq!(chip.ask("00", 3), "AA BB CC");

    let on_i2c = i2c("motion");
    on_i2c.fill_buffer("fifo", &[1, 2]);
    assert_eq!(on_i2c.ask("50", 4), "00 00 01 02");
    assert_violations(&chip, &[]);
    assert_violations(&on_i2c, &[]);
}
