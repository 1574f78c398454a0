//! What a test can do to a simulator, and ask of it.

use std::collections::HashSet;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use embedded_hal::spi::SpiBus;
use regsmith_sim::BusError;

use crate::raw::{Raw, chip_3728, chip_3746a, chip_3761, drop_after, violations};

#[test]
fn traffic_prints_as_names_and_counts_address_bytes() {
    let mut chip = chip_3746a();
    chip.send("01 0A 0B 0C, FE C5, FD 01, 50 11");
    chip.ask("51", 1);
    chip.send("8F AE");
    chip.delay_ms(10);
    let traffic = chip.traffic();
    assert_eq!(
        traffic.to_string(),
        "[01 0A 0B 0C] pwm[0] to pwm[2]\n\
         [FE C5] unlock\n\
         [FD 01] page function\n\
         [50 11] config = { scan_lines: three, detect: off, running: 1 }\n\
         [51 < 00] read global_current: { level: 0x00 }\n\
         [8F AE] reset\n\
         wait 10ms\n"
    );
    assert_eq!(traffic.transfers(), 6);
    assert_eq!(traffic.bytes(), 5 + 3 + 3 + 3 + 4 + 3);
    chip.clear_history();
    assert_eq!(chip.traffic().bytes(), 0);
}

#[test]
fn a_failed_transfer_delivers_nothing_and_a_cut_one_some() {
    for (bytes, expected) in [(0, [0, 0, 0]), (1, [0, 0, 0]), (3, [1, 2, 0]), (99, [1, 2, 3])] {
        let mut chip = chip_3746a();
        chip.cut_transfer(1, bytes);
        chip.send("10 00");
        assert_eq!(chip.write(0x60, &[0x01, 1, 2, 3]), Err(BusError::Interrupted));
        assert_eq!(chip.ask("01", 3), expected);
    }
}

#[test]
fn a_future_can_be_dropped_before_during_and_after_its_bytes() {
    for (polls, expected) in [(1, [0, 0, 0]), (2, [1, 0, 0]), (3, [1, 2, 3])] {
        let mut chip = chip_3746a();
        drop_after(polls, embedded_hal_async::i2c::I2c::write(&mut chip, 0x60, &[0x01, 1, 2, 3]));
        assert_eq!(chip.ask("01", 3), expected);
    }
}

#[test]
fn with_chip_select_left_low_the_next_header_is_data_unless_the_transfer_is_ended() {
    use embedded_hal_async::spi::SpiDevice;
    for ends_it_first in [false, true] {
        let mut chip = is31fl3746b::sim::spi().with_chip_select_left_low();
        drop_after(2, chip.write(&[0x40, 0x01, 1, 2, 3, 4]));
        if ends_it_first {
            test_support::block_on(chip.transaction(&mut [])).unwrap();
        }
        chip.send("40 04 09");
        let expected = if ends_it_first { [1, 0, 0, 9] } else { [1, 0x40, 0x04, 9] };
        assert_eq!(chip.ask("C0 01", 4), expected);
    }
}

#[test]
fn a_plain_bus_reaches_the_chip_only_while_it_is_selected() {
    let chip = is31fl3746b::sim::spi();
    let mut bus = chip.spi_bus();
    let mut pin = chip.chip_select();
    bus.write(&[0x41, 0x51, 0x11]).unwrap();
    pin.set_low().unwrap();
    bus.write(&[0x41, 0x51]).unwrap();
    bus.write(&[0x22]).unwrap();
    pin.set_high().unwrap();
    assert_eq!(chip.traffic().to_string(), "[41 51 22] global_current = { level: 0x22 }\n");
}

#[test]
fn a_read_that_sends_ff_talks_over_a_two_step_answer() {
    let chip = is31fl3749::sim::spi().with_read_filler(0xFF).lenient();
    chip.send("A0");
    chip.ask("", 6);
    let expected = "Framing: a write is lost, because the chip was still to answer a read";
    assert_eq!(violations(&chip), [expected]);
}

#[test]
fn a_low_shutdown_pin_darkens_the_chip_and_loses_the_latch() {
    let chip = chip_3761();
    chip.send("A1 10, 5B FF, A0 01, FF C5, FE 00");
    chip.lower_shutdown_pin();
    chip.send("01 AB, FD 00");
    chip.raise_shutdown_pin();
    assert!(!chip.ever_lit());

    chip.send("FD 00");
    assert_eq!(chip.picture().lit(), [(0, 0, 0xAB0)]);
    chip.lower_shutdown_pin();
    assert!(chip.picture().is_dark());
    assert!(chip.ever_lit());
}

/// The values are those of the first release, since users' tests name seeds.
#[test]
fn a_seed_gives_the_garbage_that_it_always_gave() {
    let chip = chip_3761().with_garbage(1);
    let found = ["config", "pwm[0]", "pwm[197]", "spread_spectrum"].map(|name| chip.peek(name));
    assert_eq!(found, [0x10, 0xD14490, 0x8024F6, 0x83]);
}

#[test]
fn a_chip_without_power_is_dark_and_deaf_and_forgets() {
    let mut chip = chip_3728();
    chip.send("01 01, 0C 00, 0D 08");
    chip.cut_power();
    assert_eq!(chip.write(0x60, &[0x0C, 0x00]), Err(BusError::NoAcknowledge));
    chip.restore_power();
    assert_eq!(chip.peek("lighting_effect"), 0);
    let lit: Vec<_> = chip.pictures().iter().map(|picture| picture.lit().len()).collect();
    assert_eq!(lit, [0, 1, 0]);
}

#[test]
fn garbage_reaches_the_latch_the_page_and_the_settings() {
    let mut settings = HashSet::new();
    let mut pages = HashSet::new();
    let mut stale_latches = 0;
    for seed in 0..20 {
        let chip = chip_3761().with_garbage(seed);
        assert_eq!(chip.picture(), chip_3761().with_garbage(seed).picture());
        settings.insert(chip.peek("config"));
        let before = chip.picture();
        chip.send("FD 00, 01 AB CD EF");
        stale_latches += usize::from(chip.picture() != before);
        pages.insert([0, 84, 168].map(|index| chip.peek(&format!("pwm[{index}]")) == 0xAB_CDEF));
    }
    assert!(settings.len() > 10 && stale_latches > 3);
    assert_eq!(pages.len(), 3);
}

#[test]
fn names_reach_fields_elements_and_wide_registers() {
    let chip = is31fl3749::sim::spi();
    chip.poke("faults.over_current[1]", 1);
    chip.send("DE");
    assert_eq!(chip.ask("", 6), [0, 0, 0, 0, 0, 0x20]);
    chip.poke("pwm[1].level[23]", 0xABCD);
    assert_eq!(chip.peek_bytes("pwm[1]")[..3], [0xAB, 0xCD, 0x00]);
}

#[test]
#[should_panic = "cannot peek at `pwm[72]`: the form is `pwm[0..72]`"]
fn an_index_past_the_end_is_explained() {
    chip_3746a().peek("pwm[72]");
}

#[test]
#[should_panic = "cannot poke `config.running`: the value does not fit in 1 bits"]
fn a_poke_is_never_cut_to_fit() {
    chip_3746a().poke("config.running", 2);
}

#[test]
#[should_panic = "`speed` is not one of scan_lines, detect, running"]
fn an_unknown_name_lists_the_known_ones() {
    chip_3746a().peek("config.speed");
}
