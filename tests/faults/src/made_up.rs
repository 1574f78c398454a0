//! What descriptions can say and the five chips do not use, from tables written by hand.

use embedded_hal::i2c::I2c as _;
use embedded_hal::spi::SpiDevice;
use regsmith_sim::table::*;
use regsmith_sim::{I2c, Simulator, Spi};

use crate::raw::{Raw, violations};

static REGISTERS: &[Register] = &[
    register("status", 8, RW, &[at(0x01)]).reset("00"),
    register("events", 8, R, &[at(0x02)]).reset("00").read_clears(),
    register("go", 8, W, &[at(0x02)]).reset("00"),
    register("limit", 16, RW, &[at(0x04)]).reset("1234").little_endian(),
    array("taps", 8, RW, &[on(4, 0x10).times(2, 4), on(4, 0x20)]).reset("00"),
];

static FIELDS: &[Field] = &[
    field("status.alarm", 7, 7).access(W1C),
    field("status.busy", 6, 6).access(R),
    field("status.start", 1, 1).access(W),
    field("status.enable", 0, 0),
    field("events.value", 7, 0),
    field("go.value", 7, 0),
    field("limit.high", 15, 9),
    field("limit.mode", 8, 7).of("mode"),
    field("limit.low", 6, 0),
    field("taps.value", 7, 0),
];

static COMMANDS: &[Command] = &[
    command("forget", at(0x30)).value(0x01).clears(&["limit"]),
    command("restart", at(0x30)).value(0x02).resets(),
];

const fn table(byte_addressed: bool, burst_writes: bool) -> Table {
    Table {
        name: "MADE_UP",
        byte_addressed,
        burst_reads: true,
        burst_writes,
        pages: &[Page("channel", 4, 2)],
        registers: REGISTERS,
        fields: FIELDS,
        values: &[Values("mode", "0=off 1=slow 2=fast", &[3])],
        commands: COMMANDS,
        rules: &[],
        matrix: None,
        cache: cache(),
    }
}

static BY_BYTE: Table = table(true, false);
static BY_REGISTER: Table = table(false, true);
static WIDE: Bus = Bus { address_bytes: 2, page_register: Some(0x0100), ..bus(Kind::I2c) };
static FLAGGED: Bus = Bus { read_flag: 0x80, write_flag: 0x40, ..bus(Kind::Spi) };

fn on_i2c() -> Simulator<I2c> {
    Simulator::single(&BY_BYTE, &WIDE, 0x60)
}

fn on_spi() -> Simulator<Spi> {
    Simulator::single(&BY_REGISTER, &FLAGGED, 0)
}

#[test]
fn each_kind_of_field_takes_a_write_in_its_own_way() {
    let chip = on_spi();
    chip.poke("status", 0xC0);
    chip.send("41 03");
    assert_eq!((chip.ask("81", 1)[0], chip.peek("status.start")), (0xC1, 1));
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
    assert_eq!((chip.peek("events"), chip.peek("go")), (0, 0xAA));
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
    assert_eq!((limit, chip.violations().len()), ([0x80, 0x00], 0));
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
