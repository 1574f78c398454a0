//! What the simulated chips make of bytes from their datasheets.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use embedded_hal::spi::SpiBus;
use is31fl3749::bus::Framing;
use regsmith_sim::{BusError, ViolationKind};

use crate::raw::{Raw, bytes, chip_3728, chip_3746a, chip_3761, violations};

#[test]
fn columns_show_at_the_latch_and_not_in_shutdown() {
    let chip = chip_3728();
    chip.send("03 02");
    assert!(chip.picture().is_dark());
    chip.send("0C 5A");
    assert_eq!(chip.picture().lit(), [(2, 1, 1)]);
    chip.send("00 83");
    let picture = chip.picture();
    assert_eq!((picture.width(), picture.height()), (11, 5));
    assert!(picture.is_dark());
}

#[test]
fn a_dot_needs_running_current_and_scaling() {
    let chip = is31fl3746b::sim::spi();
    chip.send("40 15 B5, 41 15 01, 41 51 80, 41 50 01");
    assert_eq!(chip.pictures().len(), 2);
    for (off, on) in [("41 15 00", "41 15 01"), ("41 51 00", "41 51 01"), ("41 50 00", "41 50 01")]
    {
        assert_eq!(chip.picture().lit(), [(2, 1, 0xB5)]);
        chip.send(off);
        assert!(chip.picture().is_dark());
        chip.send(on);
    }
    assert_eq!(chip.ask("C1 50", 3), [0x01, 0x01, 0x33]);
}

#[test]
fn packed_levels_latch_only_out_of_shutdown() {
    let chip = chip_3761();
    chip.send("A1 10, 69 FF, FF C5, FE 01, 01 AB 12 3C, FD 00, FF C5, FE 02, A0 01");
    assert!(chip.picture().is_dark());
    chip.send("FD 00");
    assert_eq!(chip.picture().lit(), [(14, 0, 0xABC), (14, 1, 0x123)]);
}

#[test]
fn an_unlock_is_good_for_one_page_change() {
    let chip = chip_3746a().lenient();
    chip.send("FE C5");
    assert_eq!(chip.ask("FE", 1), [0xC5]);
    chip.send("FD 01, FD 00, 01 77");
    assert_eq!(chip.peek("scaling[0]"), 0x77);
    assert_eq!(chip.peek("pwm[0]"), 0);
    assert_eq!(violations(&chip), ["LockedPage: page `pwm` needs 0xC5 in 0xFE first"]);
}

#[test]
fn a_reset_restores_the_registers_takes_time_and_loses_the_page() {
    let mut chip = chip_3746a().lenient();
    chip.send("FE C5, FD 01, 52 00, 8F AE");
    assert_eq!(chip.peek("pull"), 0x33);
    chip.delay_ms(9);
    chip.send("FE C5");
    chip.delay_ms(1);
    chip.send("51 80");
    let kinds: Vec<_> = chip.violations().iter().map(|it| it.kind()).collect();
    assert_eq!(kinds, [ViolationKind::Timing, ViolationKind::UnknownPage]);
}

#[test]
fn violations_name_what_is_wrong() {
    for (chip, transfers, expected) in [
        (chip_3728(), "0E 00", "ReservedAddress: write to address 0x0E"),
        (chip_3728(), "0D 0F", "ForbiddenCode: `lighting_effect.row_current` must not be 0x0F"),
        (chip_3728(), "00 40", "ReservedBits: bits 0x40 of `config` are reserved"),
        (
            chip_3728(),
            "01 01 02",
            "Framing: a write goes on to the next address, with no auto-increment",
        ),
        (chip_3746a(), "48 01 02", "ReservedAddress: write to address 0x49 of page `pwm`"),
        (chip_3746a(), "FE C5, FD 02", "UnknownPage: there is no page 2"),
        (chip_3746a(), "FE C5, FD 01, 53 00", "ReadOnly: `open_short[0]` can only be read at 0x53"),
        (chip_3746a(), "FE C5, FD 01, 8F 00", "ForbiddenCode: `reset` does not take 0x00"),
        (chip_3761(), "FF C5, FE 00, FC 00 00", "Framing: a burst runs into the command at 0xFD"),
        (
            chip_3761(),
            "A0 0C, A4 05",
            "BrokenRule: `deep_pwm_below_1500_khz` forbids `config.pwm_mode` = bits_12 with \
             `pwm_frequency.oscillator` = khz_750",
        ),
    ] {
        let chip = chip.lenient();
        chip.send(transfers);
        assert_eq!(violations(&chip), [expected]);
    }
    let chip = chip_3728().lenient();
    chip.ask("00", 1);
    assert_eq!(violations(&chip), ["WriteOnly: `config` can only be written at 0x00"]);
}

#[test]
#[should_panic = "simulated IS31FL3728: ReservedAddress: write to address 0x0E"]
fn a_violation_panics_even_if_the_result_is_ignored() {
    let _ = chip_3728().write(0x60, &[0x0E, 0x00]);
}

#[test]
fn another_i2c_address_is_not_acknowledged() {
    assert_eq!(chip_3728().write(0x61, &[0x0E, 0x00]), Err(BusError::NoAcknowledge));
}

#[test]
fn the_forbidden_power_on_pair_may_be_written_back_and_rules_know_their_bus() {
    let chip = is31fl3749::sim::spi().lenient();
    chip.send("20 00 3B FF FF FE 02");
    assert_eq!(violations(&chip), [""; 0]);
    chip.send("20 00 3B FF FF FE 00, 22 00 00 00 00 00 80");
    let found = violations(&chip);
    assert!(
        found[0].contains("deep_pwm_needs_fast_clock") && found[1].contains("spi_reads_on_miso")
    );

    let mut chip = is31fl3749::sim::vsb();
    chip.write(&bytes("22 00 00 00 00 00 80")).unwrap();
    assert_eq!(chip.peek("features.read_pin"), 1, "nothing happens before the latch pulse");
    chip.set_high().unwrap();
    assert_eq!(chip.peek("features.read_pin"), 0);
}

#[test]
fn a_latch_pulse_must_be_long_enough() {
    let mut chip = is31fl3749::sim::vsb().lenient();
    chip.set_high().unwrap();
    chip.delay_ns(59);
    chip.set_low().unwrap();
    assert_eq!(violations(&chip), ["Timing: the latch pulse lasts 59 ns, and needs 60 ns"]);
}

#[test]
fn a_two_step_read_takes_the_next_transfer() {
    let chip = is31fl3749::sim::spi().lenient();
    chip.send("A0");
    assert_eq!(chip.ask("", 6), bytes("00 3B FF FF FE 02"));
    chip.send(&format!("64 {} 12 34, DE, 08", "00 ".repeat(46)));
    assert!(chip.picture().is_dark());
    assert!(violations(&chip)[0].contains("a write is lost"));
    chip.send("08");
    assert_eq!(chip.picture().lit(), [(0, 2, 0x1234)]);
}

#[test]
fn a_chain_takes_only_its_own_framing_and_the_farthest_chip_first() {
    let far = "00 3B FF FF FE 0A";
    let near = "00 3B FF FF FE 06";
    let command_each = format!("20 {far} 20 {near}");
    let command_once = format!("20 {far} {near}");
    for (framing, write, read, wrong_write) in [
        (Framing::CommandPerChip, &command_each, "A0 A0", &command_once),
        (Framing::OneCommand, &command_once, "A0", &command_each),
    ] {
        let chain = is31fl3749::sim::spi_chain(2, framing).lenient();
        chain.send(wrong_write);
        assert_eq!(chain.violations()[0].kind(), ViolationKind::Framing);
        chain.send(&format!("{write}, {read}"));
        assert_eq!(chain.ask("", 12), bytes(&format!("{far} {near}")));
        assert_eq!([0, 1].map(|chip| chain.chip(chip).peek("config.oscillator")), [0, 1]);
        assert_eq!(chain.violations().len(), 1);
    }
}

#[test]
fn detection_needs_light_time_and_a_start_from_off() {
    let lit = "40 1A FF, 41 1A FF, 41 51 0F";
    let results = |before: &str, trigger: &str, wait_us| {
        let mut chip = is31fl3746b::sim::spi();
        chip.plant_open(7, 1);
        chip.send(&format!("{before}, {trigger}"));
        chip.delay_us(wait_us);
        chip.ask("C1 57", 1)[0]
    };
    assert_eq!(results(lit, "41 50 03", 12_000), 0b10);
    assert_eq!(results(lit, "41 50 03", 11_999), 0, "too soon");
    assert_eq!(results(lit, "41 50 05", 12_000), 0, "it is not shorted");
    assert_eq!(results(lit, "41 50 05, 41 50 03", 12_000), 0, "not from off");
    assert_eq!(results(lit, "41 50 02", 12_000), 0, "shut down");
    for dark in ["40 1A 00", "41 1A 00", "41 51 00"] {
        assert_eq!(results(&format!("{lit}, {dark}"), "41 50 03", 12_000), 0, "{dark}");
    }
}

#[test]
fn a_one_off_detection_does_not_find_what_breaks_later() {
    for (is_one_off, expected) in [(false, 0b10), (true, 0)] {
        let mut chip = is31fl3746b::sim::spi();
        if is_one_off {
            chip = chip.with_one_off_detection();
        }
        chip.send("40 1A FF, 41 1A FF, 41 51 0F, 41 50 03");
        chip.delay_ms(20);
        chip.plant_open(7, 1);
        chip.delay_ms(20);
        assert_eq!(chip.ask("C1 57", 1), [expected]);
    }
}
