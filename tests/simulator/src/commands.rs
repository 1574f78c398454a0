//! Commands with an input or an output, and the hooks that answer them.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
use embedded_hal::spi::{Operation, SpiDevice};
use regsmith_sim::decoding::map::Map;
use regsmith_sim::table::BusKind;
use regsmith_sim::{BusError, Simulator, Spi, ViolationKind};

use crate::raw::*;
use crate::tables;

#[test]
fn an_output_is_read_after_its_wait_with_a_checksum_for_each_word() {
    let mut chip = i2c("sht3x");
    chip.answer("measure", &bytes("67 A2 BE EF"));
    chip.send("24 00");
    assert_eq!(chip.read(ADDRESS, &mut [0; 6]), Err(BusError::NoAcknowledge));
    chip.delay_ms(15);
    assert_eq!(chip.ask("", 6), "67 A2 E4 BE EF 92");
    assert!(last_line(&chip).contains("read measure.output: { temperature: 25.84"));
    assert_violations(&chip, &[]);

    chip.ask("", 6);
    assert_violations(&chip, &["Framing: a read follows no command with an output"]);
}

#[test]
fn an_output_with_no_wait_comes_after_a_restart_or_a_stop_and_may_be_cut_short() {
    let chip = i2c("sht3x");
    assert_eq!(chip.ask("F3 2D", 3), "80 10 E1");
    chip.send("F3 2D");
    assert_eq!(chip.ask("", 2), "80 10");
    assert_violations(&chip, &[]);
    chip.ask("F3 2D", 4);
    chip.send("12 34");
    assert_violations(
        &chip,
        &[
            "Framing: `status.output` has only 2 bytes",
            "ReservedAddress: there is no opcode 0x1234",
        ],
    );
}

#[test]
fn a_restart_does_not_skip_the_wait() {
    let mut chip = i2c("sht3x");
    chip.answer("measure", &bytes("67 A2 BE EF"));
    assert_eq!(chip.write_read(ADDRESS, &[0x24, 0x00], &mut [0; 6]), Err(BusError::NoAcknowledge));
    chip.delay_ms(15);
    assert_eq!(chip.ask("", 2), "67 A2");

    let chip = i2c("gas");
    chip.ask("26 0F 80 00 A2 66 66 93", 3);
    assert_eq!(chip.violations()[0].kind(), ViolationKind::Timing);
}

fn gas_sensor_on_spi(two_step_read: bool) -> Simulator<Spi> {
    let mut table = tables::map("gas").table;
    table.buses[0].kind = BusKind::Spi;
    table.buses[0].two_step_read = two_step_read;
    let chip = Simulator::with_setup(Map::new(table).into(), setup(BusKind::Spi));
    chip.answer("measure", &bytes("BE EF"));
    chip.answer("self_test", &bytes("67 A2"));
    chip
}

#[test]
fn on_spi_an_output_follows_its_wait_in_the_next_transfer_or_in_the_same() {
    let mut chip = gas_sensor_on_spi(false);
    let measure = "26 0F 80 00 A2 66 66 93";
    chip.send(measure);
    chip.delay_ms(30);
    assert_eq!(chip.ask("", 3), "BE EF 92");

    let mut answer = [0; 3];
    let command = bytes(measure);
    let wait = Operation::DelayNs(30_000_000);
    chip.transaction(&mut [Operation::Write(&command), wait, Operation::Read(&mut answer)])
        .unwrap();
    assert_eq!(hex(&answer), "BE EF 92");
    assert_eq!(chip.ask("28 0E", 3), "67 A2 E4");

    // An output that is left unread does not swallow the next command.
    chip.send(measure);
    chip.delay_ms(30);
    chip.send("36");
    assert_eq!(last_line(&chip), "[36] sleep");

    let chip = chip.lenient();
    chip.ask(measure, 3);
    assert_eq!(chip.violations()[0].kind(), ViolationKind::Timing);
}

#[test]
fn with_two_step_reads_every_output_takes_the_next_transfer() {
    let chip = gas_sensor_on_spi(true);
    chip.send("28 0E");
    assert_eq!(chip.ask("", 3), "67 A2 E4");
    chip.send("24 1D BE EF 92, 23 18");
    assert_eq!(chip.ask("", 3), "BE EF 92");
}

#[test]
fn a_corrupted_checksum_is_not_the_fault_of_the_program() {
    let chip = i2c("sht3x");
    chip.corrupt_next_checksum();
    assert_ne!(chip.ask("F3 2D", 3), "80 10 E1");
    assert!(last_line(&chip).ends_with("corrupted checksum"));
    assert_eq!(chip.ask("F3 2D", 3), "80 10 E1");
    assert_violations(&chip, &[]);
}

#[test]
fn an_input_needs_its_checksums() {
    let chip = i2c("gas");
    chip.send("24 27 BE EF 92");
    assert_eq!(
        last_line(&chip),
        "[24 27 BE EF 92] set_altitude; set_altitude.input = { metres: 0xBEEF }"
    );
    chip.send("24 27 67 A2 E5, 24 27 67 A2, 36");
    assert_eq!(chip.take_written("set_altitude"), [bytes("BE EF")]);
    assert_eq!(chip.take_written("sleep"), [bytes("")]);
    assert_violations(
        &chip,
        &[
            "Checksum: the checksum is 0xE5, and should be 0xE4",
            "Checksum: a write ends without its checksum",
        ],
    );
}

#[test]
fn a_register_with_two_opcodes_has_checksums_both_ways() {
    let chip = i2c("gas");
    chip.send("24 1D BE EF 92, 23 18");
    assert_eq!(chip.ask("", 3), "BE EF 92");
    assert_eq!(chip.ask("23 18", 3), "BE EF 92");
    assert_violations(&chip, &[]);
}

#[test]
fn a_hook_sees_the_input_and_sets_the_output() {
    let mut chip = i2c("gas");
    chip.on_command("measure", |chip| {
        chip.poke("measure.output", chip.peek("measure.input.humidity") + 0x3EEF);
    });
    chip.send("26 0F 80 00 A2 66 66 93");
    chip.delay_ms(30);
    assert_eq!(chip.ask("", 3), "BE EF 92");
    assert_violations(&chip, &[]);
}

#[test]
fn a_hook_runs_once_and_before_an_output_in_the_same_transfer() {
    let chip = spi("nrf24l01");
    let mut runs = 0;
    chip.on_command("rx_payload_size", move |chip| {
        runs += 1;
        chip.poke("rx_payload_size.output.bytes", runs);
    });
    assert_eq!(duplex(&chip, "60 FF"), "0E 01");
    assert_eq!(chip.ask("60", 1), "02");
    assert_eq!(chip.take_written("rx_payload_size").len(), 2);
    assert_violations(&chip, &[]);
}

#[test]
fn a_hook_reacts_to_a_write_of_one_element_or_of_any() {
    let chip = i2c("mcp23017");
    chip.on_write("pins[0]", |chip| chip.poke("outputs[0]", chip.peek("pins[0]")));
    let outer = chip.clone();
    chip.on_write("pins", move |_| outer.poke("polarity[0]", outer.peek("polarity[0]") + 1));
    chip.send("12 5A A5, 13 01, 14 00, 13 02");
    assert_eq!([chip.peek("outputs[0]"), chip.peek("polarity[0]")], [0, 3]);
    chip.send("12 77");
    assert_eq!(chip.ask("14", 1), "77");
}

#[test]
fn a_read_can_be_a_reset() {
    let chip = i2c("is31fl3733");
    chip.send("FE C5, FD 03, 01 80");
    chip.ask("11", 1);
    assert_eq!(last_line(&chip), "[11 < 00] reset");
    assert_eq!(chip.peek("global_current"), 0);
    // This chip keeps its page, and public drivers go on at once.
    chip.send("01 40");
    assert_eq!(chip.peek("global_current"), 0x40);
    assert!(chip.violations().is_empty());
}

#[test]
#[should_panic = "cannot find `mesure`: `mesure` is not one of"]
fn a_hook_on_nothing_is_refused() {
    i2c("sht3x").on_command("mesure", |_| {});
}
