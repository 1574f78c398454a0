//! The passive decoder on what a logic analyser gives, with tables that are built at run time.
//!
//! The bytes are from the chips' datasheets.

use std::sync::Arc;

use regsmith::simulation::decoding::decoder::{Decoder, Setup};
use regsmith::simulation::decoding::framing::chain::Chain;
use regsmith::simulation::decoding::map::Map;
use regsmith::simulation::decoding::map::names;
use regsmith::simulation::decoding::matrix::light::Light;
use regsmith::simulation::decoding::table::BusKind;
use regsmith::simulation::decoding::text::describe;
use regsmith::simulation::decoding::transfer::{End, I2cAddress, Transfer};

use crate::scratch::repository;

const ADDRESS: u8 = 0x60;

struct Capture(Decoder);

impl Capture {
    fn new(device: &str, bus: BusKind, chain: Chain) -> Self {
        let chips = regsmith::load_all(&[repository().join(format!("devices/{device}.toml"))]);
        let map = Map::new(regsmith::simulation::table(&chips.unwrap()[0]));
        let setup = Setup { bus, i2c_address: ADDRESS, straps: 0, chain, is_simulated: false };
        Self(Decoder::new(Arc::new(map), setup).unwrap())
    }

    fn of_3746a() -> Self {
        Self::new("is31fl3746a", BusKind::I2c, Chain::SINGLE_CHIP)
    }

    /// The same, once the capture has shown the function page being selected.
    fn of_3746a_on_page_1() -> Self {
        let mut capture = Self::of_3746a();
        capture.write(&["FE C5", "FD 01"]);
        capture
    }

    fn meaning(&mut self, transfer: Transfer) -> String {
        let decoded = self.0.decode(&transfer);
        describe::meaning(&self.0.map, &decoded, self.0.chips.len() > 1)
    }

    fn write(&mut self, transfers: &[&str]) {
        for sent in transfers {
            self.meaning(i2c(sent, ""));
        }
    }

    fn last_known(&self, name: &str) -> String {
        let element = names::resolve(&self.0.map, name).unwrap().element;
        describe::fields(&self.0.map, element, self.0.chips[0].value(element))
    }
}

fn bytes(hex: &str) -> Vec<u8> {
    hex.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

fn spi(mosi: &str, miso: &str) -> Transfer {
    Transfer { sent: bytes(mosi), received: bytes(miso), ..Transfer::default() }
}

fn i2c(sent: &str, received: &str) -> Transfer {
    let address = I2cAddress { address: ADDRESS, acknowledged: true };
    Transfer { i2c: Some(address), ..spi(sent, received) }
}

#[test]
fn a_page_is_unknown_until_an_unlock_and_a_page_change_are_seen() {
    let mut capture = Capture::of_3746a();
    assert_eq!(capture.meaning(i2c("51 80", "")), "address 0x51 of an unknown page");
    assert_eq!(capture.meaning(i2c("FC", "C0")), "read id: { value: 0xC0 }");
    assert_eq!(capture.meaning(i2c("", "00")), "read page pwm");
    let half_seen = capture.meaning(i2c("FD 01", ""));
    assert_eq!(half_seen, "page function if it was unlocked, which is unknown");
    assert_eq!(capture.meaning(i2c("51", "80")), "address 0x51 of an unknown page");
    assert_eq!(capture.last_known("global_current"), "{ level: unknown }");

    capture.write(&["FE C5", "FD 01", "51 80"]);
    assert_eq!(capture.last_known("global_current"), "{ level: 0x80 }");
    assert!(capture.meaning(i2c("FD 00", "")).starts_with("VIOLATION LockedPage"));
}

#[test]
fn a_transfer_with_no_start_could_have_done_anything() {
    let mut capture = Capture::of_3746a_on_page_1();
    capture.write(&["51 80"]);
    let meaning = capture.meaning(Transfer { start_is_missing: true, ..i2c("51 11", "") });
    assert_eq!(meaning, "unknown: the capture starts inside this transfer");
    assert_eq!(capture.last_known("global_current"), "{ level: unknown }");
    assert_eq!(capture.meaning(i2c("", "00")), "read from an unknown address");
}

#[test]
fn a_transfer_with_no_end_is_not_too_short() {
    let mut capture = Capture::new("is31fl3746b", BusKind::Spi, Chain::SINGLE_CHIP);
    let cut = Transfer { end: End::Missing, ..spi("41", "") };
    assert_eq!(capture.meaning(cut), "the capture ends here");
    assert!(capture.meaning(spi("41", "")).starts_with("VIOLATION Framing"));
}

#[test]
fn other_addresses_and_unacknowledged_ones_change_nothing() {
    let mut capture = Capture::of_3746a_on_page_1();
    capture.write(&["51 80"]);
    let to = |address, acknowledged| Transfer {
        i2c: Some(I2cAddress { address, acknowledged }),
        ..i2c("51 11", "")
    };
    assert_eq!(capture.meaning(to(0x68, true)), "for the chip at 0x68");
    assert_eq!(capture.meaning(to(ADDRESS, false)), "no acknowledge");
    assert_eq!(capture.last_known("global_current"), "{ level: 0x80 }");
}

#[test]
fn a_read_that_contradicts_a_write_is_marked_once_and_believed() {
    let mut capture = Capture::of_3746a_on_page_1();
    capture.write(&["51 80"]);
    let read = "read global_current: { level: 0x7F }";
    let expected = format!("{read}; but global_current was written as {{ level: 0x80 }}");
    assert_eq!(capture.meaning(i2c("51", "7F")), expected);
    assert_eq!(capture.meaning(i2c("51", "7F")), read);
    assert_eq!(capture.last_known("global_current"), "{ level: 0x7F }");
}

#[test]
fn a_wait_is_checked_only_when_there_are_times() {
    let timed = |sent, ms: u64| Transfer {
        start_ns: Some(ms * 1_000_000),
        end_ns: Some(ms * 1_000_000),
        ..i2c(sent, "")
    };
    let mut capture = Capture::of_3746a_on_page_1();
    assert_eq!(capture.meaning(timed("8F AE", 5)), "reset");
    assert_eq!(capture.last_known("global_current"), "{ level: 0x00 }");
    let too_early = capture.meaning(timed("FE C5", 14));
    assert_eq!(too_early, "unlock; VIOLATION Timing: `reset` needs 1000 µs more");
    assert_eq!(capture.meaning(timed("FE C5", 15)), "unlock");

    let mut capture = Capture::of_3746a_on_page_1();
    capture.write(&["8F AE"]);
    assert_eq!(capture.meaning(i2c("FE C5", "")), "unlock");
}

#[test]
fn on_full_duplex_spi_the_answer_is_the_part_of_miso_after_the_header() {
    let mut capture = Capture::new("is31fl3746b", BusKind::Spi, Chain::SINGLE_CHIP);
    let read = capture.0.decode(&spi("C1 51 FF", "AA BB 33"));
    assert_eq!(describe::bytes(&read), "[C1 51 < 33]");
    let unseen = capture.0.decode(&spi("C1 51 00", ""));
    assert_eq!(describe::bytes(&unseen), "[C1 51 < ??]");
    assert_eq!(capture.last_known("global_current"), "{ level: 0x33 }");
    assert_eq!(capture.meaning(spi("41 51 80", "AA BB CC")), "global_current = { level: 0x80 }");
}

#[test]
fn each_chip_of_a_chain_has_its_own_answer_and_a_short_transfer_spoils_all_of_them() {
    let chain = Chain { chips: 2, one_header: true };
    let mut capture = Capture::new("is31fl3749", BusKind::Spi, chain);
    assert_eq!(capture.meaning(spi("DE", "")), "chip 1: ask for faults; chip 0: ask for faults");
    capture.meaning(spi(&"00 ".repeat(12), "00 00 00 00 00 08  00 00 00 00 00 04"));
    assert!(capture.last_known("faults").contains("short: 0, open: 1"));

    assert!(capture.meaning(spi("20 00 3B", "")).contains("VIOLATION Framing"));
    assert!(capture.last_known("faults").contains("short: unknown, open: unknown"));
}

#[test]
fn a_dot_is_unknown_until_all_that_lights_it_is_known() {
    let first_dot = |capture: &Capture| Light::of(&capture.0.chips[0]).levels[0];
    let mut capture = Capture::of_3746a_on_page_1();
    capture.write(&["01 FF", "50 01", "FE C5", "FD 00", "01 B5", "FE C5", "FD 01"]);
    assert_eq!(first_dot(&capture), None, "the global current is not known");
    capture.write(&["51 40"]);
    assert_eq!(first_dot(&capture), Some(0xB5));
    capture.write(&["50 00"]);
    assert_eq!(first_dot(&capture), Some(0));
}
