//! What descriptions can say and the five chips do not use, from tables written by hand.

use std::collections::HashSet;

use embedded_hal::i2c::I2c as _;
use embedded_hal::spi::SpiDevice;
use regsmith_sim::table::*;
use regsmith_sim::{I2c, LazyTable, Simulator, Spi};

use crate::raw::{Raw, violations};

fn fill(table: &mut Table) {
    table.name = "MADE_UP".into();
    table.burst_reads = true;
    table.page("channel", 4, 2);

    table.register("status", 8, RW, &[at(0x01)]).reset("00");
    table.field("alarm", 7, 7).access(W1C);
    table.field("busy", 6, 6).access(R);
    table.field("start", 1, 1).access(W);
    table.field("enable", 0, 0);
    table.register("events", 8, R, &[at(0x02)]).reset("00").read_clears();
    table.field("value", 7, 0);
    table.register("go", 8, W, &[at(0x02)]).reset("00");
    table.field("value", 7, 0);
    table.register("limit", 16, RW, &[at(0x04)]).reset("1234").little_endian();
    table.field("high", 15, 9);
    table.field("mode", 8, 7).of("mode");
    table.field("low", 6, 0);
    table.register("conversion", 16, RW, &[at(0x06)]).reset("8583");
    table.field("start", 15, 15).access(W);
    table.field("settings", 14, 0);
    table.register("calibration", 8, R, &[at(0x08)]);
    table.field("value", 7, 0);
    table.register("trim", 8, RW, &[at(0x09)]);
    table.field("factory", 7, 4).access(R);
    table.field("user", 3, 0);
    table.array("taps", 8, RW, &[on(4, 0x10).times(2, 4), on(4, 0x20)]).reset("00");
    table.field("value", 7, 0);

    table.values("mode", &[(0, "off"), (1, "slow"), (2, "fast")]).forbid(&[3]);
    table.command("forget", at(0x30)).value(0x01).clears("limit");
    table.command("restart", at(0x30)).value(0x02).resets();
}

/// An address holds a byte, and a write takes only one.
fn on_i2c() -> Simulator<I2c> {
    let table = LazyTable::new(|table| {
        fill(table);
        table.byte_addressed = true;
        let bus = table.bus(BusKind::I2c);
        bus.address_bytes = 2;
        bus.page_register = Some(0x0100);
    });
    Simulator::single(&table, BusKind::I2c, 0x60)
}

/// An address holds a whole register.
fn on_spi() -> Simulator<Spi> {
    let table = LazyTable::new(|table| {
        fill(table);
        table.burst_writes = true;
        let bus = table.bus(BusKind::Spi);
        bus.read_flag = 0x80;
        bus.write_flag = 0x40;
    });
    Simulator::single(&table, BusKind::Spi, 0)
}

/// Two chips that each take an address and one byte, as the MAX7219 does.
fn shift_registers() -> Simulator<Spi> {
    let table = LazyTable::new(|table| {
        table.bus(BusKind::Spi).shift_register = true;
        table.array("digit", 8, W, &[at(0x01).times(8, 1)]).reset("00");
        table.field("segments", 7, 0);
    });
    Simulator::chain(&table, BusKind::Spi, 2, false)
}

#[test]
fn each_kind_of_field_takes_a_write_in_its_own_way() {
    let chip = on_spi();
    chip.poke("status", 0xC0);
    chip.send("41 03");
    assert_eq!(chip.ask("81", 1), [0xC1]);
    assert_eq!(chip.peek("status.start"), 1);
    chip.send("41 80");
    assert_eq!(chip.ask("81", 1), [0x40]);
}

#[test]
fn a_read_clears_one_register_and_a_write_to_its_address_reaches_another() {
    let mut chip = on_spi();
    chip.poke("events", 0x55);
    chip.send("42 AA");
    let mut duplex = [0x81, 0xFF, 0xFF];
    chip.transfer_in_place(&mut duplex).unwrap();
    assert_eq!(duplex[1..], [0x00, 0x55]);
    assert_eq!(chip.peek("events"), 0);
    assert_eq!(chip.peek("go"), 0xAA);
}

#[test]
fn a_whole_register_must_be_sent_whole_and_with_its_flag() {
    let chip = on_spi().lenient();
    chip.send("44 01, 04 01 00, 44 01 02");
    assert_eq!(chip.peek("limit"), 0x0201);
    assert_eq!(
        violations(&chip),
        [
            "Framing: `limit` takes 2 bytes, not 1",
            "Framing: [04] starts neither a read nor a write"
        ]
    );
}

#[test]
fn a_field_that_is_sent_a_byte_at_a_time_is_judged_when_it_is_whole() {
    let mut chip = on_i2c().lenient();
    chip.send("00 05 01, 00 04 80, 00 05 00, 00 04");
    let mut limit = [0; 2];
    chip.read(0x60, &mut limit).unwrap();
    assert_eq!(limit, [0x80, 0x00]);
    assert_eq!(chip.violations(), []);
    chip.send("00 05 01");
    assert_eq!(violations(&chip), ["ForbiddenCode: `limit.mode` must not be 0x03"]);
}

#[test]
fn repeated_pages_keep_their_arrays_apart_and_holes_are_reserved() {
    let chip = on_i2c().lenient();
    chip.send("01 00 05, 00 14 0A, 00 20 0B, 01 00 04, 00 14 0C, 00 11 00");
    assert_eq!(["taps[1][1]", "taps[1][2]", "taps[0][1]"].map(|it| chip.peek(it)), [10, 11, 12]);
    assert_eq!(violations(&chip), ["ReservedAddress: write to address 0x11 of page `channel[0]`"]);
}

#[test]
fn commands_that_share_an_address_differ_by_their_byte() {
    let chip = on_i2c();
    chip.send("00 30 01");
    assert_eq!(chip.peek("limit"), 0);
    chip.send("00 30 02");
    assert_eq!(chip.peek("limit"), 0x1234);
    assert_eq!(chip.picture().width(), 0);
}

#[test]
fn a_write_only_bit_reads_as_at_power_on_or_as_it_was_poked() {
    let chip = on_spi();
    assert_eq!(chip.ask("86", 2), [0x85, 0x83]);
    chip.send("46 01 02");
    assert_eq!(chip.ask("86", 2), [0x81, 0x02]);
    chip.poke("conversion.start", 0);
    chip.send("46 81 02");
    assert_eq!(chip.ask("86", 2), [0x01, 0x02]);
    chip.send("70 02");
    assert_eq!(chip.ask("86", 2), [0x85, 0x83]);
}

#[test]
fn read_only_bits_with_no_power_on_value_outlast_a_reset_and_a_power_cut() {
    let chip = on_spi();
    chip.poke("calibration", 0x5A);
    chip.poke("trim", 0xC3);
    let mut user_bits = HashSet::new();
    for _ in 0..8 {
        chip.send("70 02");
        chip.cut_power();
        chip.restore_power();
        assert_eq!(chip.ask("88", 1), [0x5A]);
        assert_eq!(chip.peek("trim.factory"), 0xC);
        user_bits.insert(chip.peek("trim.user"));
    }
    assert!(user_bits.len() > 1, "bits that can be written are undefined after a reset");
}

#[test]
fn the_bytes_of_a_cut_transfer_land_in_other_registers_of_a_chain() {
    let mut chain = shift_registers();
    chain.send("01 11 01 05");
    chain.cut_transfer(0, 3);
    assert!(chain.write(&[0x02, 0x07, 0x02, 0x33]).is_err());

    // The chain now holds 05 02 07 02.
    assert_eq!(chain.chip(1).peek("digit[4]"), 0x02);
    assert_eq!(chain.chip(0).peek("digit[6]"), 0x02);
    assert_eq!(chain.chip(1).peek("digit[1]"), 0x00);
}
