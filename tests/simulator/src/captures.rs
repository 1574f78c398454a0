//! The decoder on the transfers of real chips, of which it knows nothing at first.

use std::sync::Arc;

use regsmith_sim::decoding::decoder::{Decoder, Setup};
use regsmith_sim::decoding::framing::chain::Chain;
use regsmith_sim::decoding::map::names;
use regsmith_sim::decoding::matrix::darkness;
use regsmith_sim::decoding::matrix::light::Light;
use regsmith_sim::decoding::text::describe;
use regsmith_sim::decoding::transfer::{I2cAddress, Transfer};
use regsmith_sim::table::BusKind;

use crate::raw::{ADDRESS, bytes, setup};
use crate::tables;

struct Capture(Decoder);

impl Capture {
    fn of(chip: &str, bus: BusKind) -> Self {
        Self::of_chain(chip, bus, 1)
    }

    fn of_chain(chip: &str, bus: BusKind, chips: usize) -> Self {
        let mut map = tables::map(chip);
        map.is_detailed = true;
        let chain = Chain { chips, one_header: false };
        let setup = Setup { chain, is_simulated: false, ..setup(bus) };
        Self(Decoder::new(Arc::new(map), setup).unwrap())
    }

    fn transfer(&self, sent: &str, received: &str) -> Transfer {
        let address = I2cAddress { address: ADDRESS, acknowledged: true };
        let i2c = (self.0.bus.kind == BusKind::I2c).then_some(address);
        Transfer { i2c, sent: bytes(sent), received: bytes(received), ..Transfer::default() }
    }

    fn decode(&mut self, transfer: &Transfer) -> String {
        let decoded = self.0.decode(transfer);
        describe::meaning(&self.0.map, &decoded, false)
    }

    fn meaning(&mut self, sent: &str, received: &str) -> String {
        self.decode(&self.transfer(sent, received))
    }

    /// Transfers with commas between them, none of which may be a violation.
    #[track_caller]
    fn send(&mut self, transfers: &str) {
        for sent in transfers.split(',') {
            let meaning = self.meaning(sent, "");
            assert!(!meaning.contains("VIOLATION"), "{meaning}");
        }
    }

    fn last_known(&self, chip: usize, name: &str) -> String {
        let element = names::resolve(&self.0.map, name).unwrap().element;
        describe::fields(&self.0.map, element, self.0.chips[chip].value(element))
    }

    fn reasons(&self) -> Vec<String> {
        darkness::reasons(&self.0.chips[0]).iter().map(ToString::to_string).collect()
    }
}

#[test]
fn only_bits_that_the_chip_leaves_alone_can_contradict_a_write() {
    let mut capture = Capture::of("ds3231", BusKind::I2c);
    capture.send("00 53, 0F 08, 0E 3C, 10 05");
    assert_eq!(capture.meaning("00", "54"), "read seconds: { seconds: 54 }");
    assert!(!capture.meaning("0E", "1C 7F").contains("but"), "flags, and unused bits as 1");
    let read = "read aging: { offset: -1 }; but aging was written as { offset: 5 }";
    assert_eq!(capture.meaning("10", "FF"), read);
}

#[test]
fn an_output_whose_command_is_missing_is_unknown() {
    let mut capture = Capture::of("sht3x", BusKind::I2c);
    assert_eq!(capture.meaning("", "67 A2 E4 BE EF 92"), "the output of an unknown command");
    capture.send("24 00");
    assert!(capture.meaning("", "67 A2 E4 BE EF 92").starts_with("read measure.output"));
}

#[test]
fn data_with_a_bad_checksum_are_marked_and_not_believed() {
    let mut capture = Capture::of("gas", BusKind::I2c);
    assert_eq!(
        capture.meaning("23 18", "BE EF 93"),
        "read offset: { value: 0xBEEF }; \
         VIOLATION Checksum: the checksum is 0x93, and should be 0x92"
    );
    assert_eq!(capture.last_known(0, "offset"), "{ value: unknown }");
}

#[test]
fn a_long_pause_before_a_restart_counts_as_the_wait() {
    for (pause_ms, is_short) in [(29, true), (30, false)] {
        let mut capture = Capture::of("gas", BusKind::I2c);
        let answer_ns = Some(pause_ms * 1_000_000);
        let meaning = capture.decode(&Transfer {
            start_ns: Some(0),
            sent_end_ns: Some(0),
            answer_ns,
            end_ns: answer_ns,
            ..capture.transfer("26 0F 80 00 A2 66 66 93", "BE EF 92")
        });
        assert_eq!(meaning.contains("Timing: `measure` needs 1000 µs more"), is_short, "{meaning}");
        assert!(meaning.ends_with("read measure.output: { value: 0xBEEF }"), "{meaning}");

        let next = Transfer { start_ns: Some(30_000_000), ..capture.transfer("36", "") };
        assert_eq!(capture.decode(&next), "sleep");
    }
}

#[test]
fn a_mode_an_auto_increment_or_a_condition_is_never_guessed() {
    let mut capture = Capture::of("radio", BusKind::Spi);
    assert_eq!(capture.meaning("8D 11", ""), "address 0x0D in an unknown mode");
    capture.meaning("01 00", "00 81");
    assert_eq!(capture.meaning("8D 11", ""), "fifo_pointer = { value: 0x11 }");

    let mut capture = Capture::of("pca9685", BusKind::I2c);
    let meaning = capture.meaning("06 00 00 FF 07", "");
    assert!(meaning.ends_with("the rest depends on auto-increment, which is unknown"));
    assert!(capture.meaning("FE 79", "").ends_with("whether prescale takes the write is unknown"));
    assert_eq!(capture.last_known(0, "prescale"), "{ value: unknown }");
}

#[test]
fn the_status_byte_is_known_from_any_transfer() {
    let mut capture = Capture::of("nrf24l01", BusKind::Spi);
    let meaning = capture.meaning("A0 6D 65", "2E 00 00");
    assert!(meaning.starts_with("tx_payload = 2 bytes, \"me\"; status was"), "{meaning}");
    assert!(capture.last_known(0, "status").contains("sent: 1"));
    assert_eq!(capture.meaning("FF", "2E"), "no_operation");
}

#[test]
fn a_short_frame_pushes_the_one_before_along_a_chain() {
    let mut capture = Capture::of_chain("max7219", BusKind::Spi, 2);
    capture.send("0A 01 0A 02");
    assert!(capture.meaning("0A 03", "").contains("VIOLATION Framing"));
    assert_eq!(capture.last_known(0, "intensity"), "{ level: 0x03 }");
    assert_eq!(capture.last_known(1, "intensity"), "{ level: 0x02 }");
}

#[test]
fn each_reason_for_darkness_goes_once_it_is_mended() {
    let mut capture = Capture::of("is31fl3733", BusKind::I2c);
    capture.send("FE C5, FD 03");
    capture.meaning("11", "00");
    assert_eq!(capture.reasons(), ["shut down", "global current is 0", "every level is 0"]);
    capture.send("FE C5, FD 01, 00 10 20, FE C5, FD 03, 00 01");
    assert_eq!(capture.reasons(), ["global current is 0", "2 dots not enabled"]);
    capture.send("01 40, FE C5, FD 00, 00 03");
    assert_eq!(capture.reasons(), [""; 0]);
    assert_eq!(Light::of(&capture.0.chips[0]).levels[..3], [Some(0x10), Some(0x20), Some(0)]);
}

#[test]
fn a_reason_holds_even_if_all_else_is_unknown() {
    let mut capture = Capture::of("is31fl3728", BusKind::I2c);
    capture.send("01 01");
    assert_eq!(capture.reasons()[0], "never latched");
    capture.send("0C 00, 01 02");
    assert_eq!(capture.reasons()[0], "not latched since the levels were last written");

    let mut capture = Capture::of("ht16k33", BusKind::I2c);
    capture.send("20");
    assert_eq!(
        capture.reasons(),
        [
            "system.oscillator is 0",
            "unknown: the capture never shows all of `display.on`",
            "unknown: the capture never shows all of `dots`"
        ]
    );
}

#[test]
fn single_dots_have_reasons_too() {
    let mut capture = Capture::of("is31fl3741", BusKind::I2c);
    capture.send("FE C5, FD 04, 3F AE, FE C5, FD 04, 00 81, 01 40, FE C5, FD 00, 00 10, 1E 10");
    assert_eq!(capture.reasons(), ["scaling is 0 for 1 dot", "1 dot not scanned"]);

    let mut capture = Capture::of("pca9685", BusKind::I2c);
    capture.send("00 20, FA 00 00 00 00, 06 00 00 FF 10");
    assert_eq!(capture.reasons(), ["channels.full_off is 1 for 1 dot"]);
}

#[test]
fn a_capture_may_start_anywhere_among_the_steps_around_a_write() {
    let transfers = ["01 00 80", "01 01 42", "01 00 00", "00 00 11"];
    for start in 0..transfers.len() {
        Capture::of("rows", BusKind::I2c).send(&transfers[start..].join(","));
    }
    let mut capture = Capture::of("rows", BusKind::I2c);
    capture.send("00 00 11");
    assert!(capture.meaning("01 01 42", "").contains("VIOLATION MissingStep"));
}

#[test]
fn a_shutdown_that_a_capture_has_seen_explains_a_dark_chip() {
    let mut capture = Capture::of("pca9685", BusKind::I2c);
    capture.send("00 21, 06 00 00 11 00, 00 31, 00 21");
    assert_eq!(capture.reasons()[0], "16 dots not written since a shutdown");
    capture.send("06 00 00 11 00");
    assert_eq!(capture.reasons()[0], "15 dots not written since a shutdown");
}
