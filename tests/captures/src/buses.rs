//! Bytes from the levels of each bus, and which bus and chip they are for.

use crate::formats::SCRIPT;
use crate::report::{chip, decode};
use crate::waves::{CLOCK, DELIMITER, SdaChanges, Wave};

#[test]
fn sda_may_change_in_the_same_sample_as_scl() {
    for changes in [SdaChanges::AsSclFalls, SdaChanges::AsSclRises] {
        let wave = Wave::i2c_with(changes, SCRIPT);
        for capture in [wave.session(), wave.vcd().into_bytes(), wave.raw_csv().into_bytes()] {
            let report = decode(&chip("is31fl3746a"), capture, "");
            assert_eq!(report.column("sent"), ["FE C5", "FD 01", "51 80", "52"], "{changes:?}");
            assert_eq!(report.column("received"), ["", "", "", "33"], "{changes:?}");
        }
    }
}

#[test]
fn spi_is_read_in_each_mode() {
    let adxl345 = chip("examples/adxl345");
    for mode in 0..4 {
        let capture = Wave::spi(mode, "[2D/12 08/34] [80 00/E5]").session();
        let report = decode(&adxl345, &capture, &format!("--spi-mode {mode}"));
        assert_eq!(report.column("sent"), ["2D 08", "80 00"]);
        assert_eq!(report.column("received"), ["12 34", "00 E5"]);
        report.assert_says("[80 < E5]");

        // The description says mode 3, which samples on the rising edge as mode 0 does.
        let as_described = decode(&adxl345, &capture, "");
        assert_eq!(as_described.column("sent")[0] == "2D 08", mode == 0 || mode == 3);
    }
}

/// `wave`, with the changes of the clock next to each change of chip select moved onto it.
fn with_clock_at_chip_select(mut wave: Wave, samples_on_second_edge: bool) -> Wave {
    for at in 2..wave.samples.len() - 2 {
        let [old, new] = [at - 1, at].map(|index| wave.samples[index] & DELIMITER != 0);
        match (old, new, samples_on_second_edge) {
            // The first edge.
            (true, false, false) => {
                let edge = wave.samples[at + 2];
                wave.samples[at..at + 2].fill(edge);
            }
            // The clock goes to its rest only now.
            (true, false, true) => wave.samples[at - 1] ^= CLOCK,
            // The last edge.
            (false, true, true) => wave.samples[at - 1] = wave.samples[at - 2],
            // The controller lets go of the clock.
            (false, true, false) => wave.samples[at] ^= CLOCK,
            _ => {}
        }
    }
    wave
}

#[test]
fn the_clock_may_change_in_the_same_sample_as_chip_select() {
    let adxl345 = chip("examples/adxl345");
    for mode in 0..4 {
        let wave = Wave::spi(mode, "[2D 09] 5us [80 00/E5]");
        let wave = with_clock_at_chip_select(wave, mode & 1 == 1);
        let report = decode(&adxl345, wave.raw_csv(), &format!("--spi-mode {mode}"));
        assert_eq!(report.column("sent"), ["2D 09", "80 00"], "mode {mode}");
        report.assert_says("[80 < E5]");
        assert!(!report.text.contains("left over"), "mode {mode}: {}", report.text);
    }
}

#[test]
fn without_miso_what_is_read_is_unknown() {
    let wave = Wave::spi(3, "[80 00/E5]").named(&["SCK", "SDI", "D2", "CS"]);
    let report = decode(&chip("examples/adxl345"), wave.vcd(), "");
    assert_eq!(report.column("received"), [""]);
    report.assert_says("[80 < ??]");
    assert_eq!(report.last_value("id"), None);
}

#[test]
fn the_pins_show_which_bus_it_is() {
    let adxl345 = chip("examples/adxl345");
    let is31fl3749 = chip("is31fl3749");
    for (chip, wave, bus) in [
        (&adxl345, Wave::i2c("[53w 2D 08]"), "i2c"),
        (&adxl345, Wave::spi(3, "[2D 08]"), "spi"),
        (&is31fl3749, Wave::spi(0, "[08]"), "spi"),
        (&is31fl3749, Wave::vsb("[08]"), "vsb"),
    ] {
        let report = decode(chip, wave.vcd(), "");
        assert_eq!(report.json["bus"], bus);
        assert_eq!(report.transfers().len(), 1);
    }
}

#[test]
fn vsb_takes_the_bytes_before_each_latch_pulse() {
    let script = "[20 00 3B FF FF FE 08] [A0] [00/00 00/3B 00/FF 00/FF 00/FE 00/08] [08]";
    let report = decode(&chip("is31fl3749"), Wave::vsb(script).session(), "");
    assert_eq!(report.column("sent"), ["20 00 3B FF FF FE 08", "A0", "00 00 00 00 00 00", "08"]);
    report.assert_means(0, "config = {");
    report.assert_means(2, "read config");
    report.assert_means(3, "update");
    report.assert_no_violation();
    assert_eq!(report.last_value("config"), Some("0x003BFFFFFE08"));
}

#[test]
fn the_first_bytes_of_a_chain_are_for_its_farthest_chip() {
    let wave = Wave::spi(0, "[0A 01 00 00 0A 03]");
    let report = decode(&chip("examples/max7219"), wave.session(), "--chain 3");
    report.assert_means(0, "chip 2: intensity = { level: 0x01 }");
    report.assert_means(0, "chip 1: no_operation");
    report.assert_means(0, "chip 0: intensity = { level: 0x03 }");
    assert_eq!(report.last_value("intensity"), Some("0x03"));
}

#[test]
fn the_length_of_a_transfer_shows_a_framing_that_the_description_leaves_open() {
    let far = "00 3B FF FF FE 09";
    let near = "00 3B FF FF FE 08";
    for script in [format!("[20 {far} {near}] [08]"), format!("[20 {far} 20 {near}] [08 08]")] {
        let report = decode(&chip("is31fl3749"), Wave::spi(0, &script).vcd(), "--chain 2");
        report.assert_no_violation();
        report.assert_means(1, "chip 0: update");
        assert_eq!(report.last_value("config"), Some("0x003BFFFFFE08"));
    }
}

#[test]
fn each_address_that_the_chip_can_have_is_a_chip_of_its_own() {
    let script = "[60w FE C5] [60w FD 01] [63w FE C5] [63w FD 00] [60w 01 11] [63w 01 22] [50w 00]";
    let capture = Wave::i2c(script).session();
    let both = decode(&chip("is31fl3746a"), &capture, "");
    both.assert_means(4, "scaling[0]");
    both.assert_means(5, "pwm[0]");
    assert_eq!(both.json["chips"][1]["address"], "0x63");
    both.assert_says("0x50: 1 transfer");

    let one = decode(&chip("is31fl3746a"), &capture, "--address 0x63");
    assert_eq!(one.column("sent"), ["FE C5", "FD 00", "01 22"]);
    one.assert_says("0x60: 3 transfers");
}

#[test]
fn a_restart_may_go_to_another_chip_or_follow_a_write() {
    let script = "[68w 0E 1C [50w 00 [68r 08!] [68w 10 05 [68w 10 [68r 05!]";
    let report = decode(&chip("examples/ds3231"), Wave::i2c(script).vcd(), "");
    assert_eq!(report.column("sent"), ["0E 1C", "10 05 10"]);
    assert_eq!(report.column("received"), ["08", "05"]);
    report.assert_means(0, "read status");
    report.assert_means(1, "read aging");
    report.assert_no_violation();
}

#[test]
fn chips_on_one_chip_select_are_told_apart_by_their_address_pins() {
    let mcp23017 = chip("examples/mcp23017");
    // Until `config.hardware_address` is known to be set, each chip may answer at 0 too.
    let capture = Wave::spi(0, "[42 00 11] [42 0C 0F] [40 00 22] [43 00 00/22]").vcd();
    let all = decode(&mcp23017, &capture, "");
    assert_eq!(all.column("address"), ["0x01", "0x01", "0x00", "0x01"]);
    all.assert_no_violation();

    let one = decode(&mcp23017, &capture, "--address 1");
    assert_eq!(one.last_value("pull_up[0]"), Some("0x0F"));
    assert_eq!(one.json["chips"].as_array().unwrap().len(), 1);
    one.assert_says("0x00: 1 transfer");
}
