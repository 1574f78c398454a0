//! The expected bytes are the datasheets' examples.

use super::{Byte, Chain, Direction, Elements, Wire};
use crate::model::{BusKind, Chip, Register};
use crate::plan::Plan;

fn device(name: &str) -> Chip {
    crate::load(test_support::repository().join(format!("devices/{name}.toml"))).unwrap()
}

fn made_up(text: &str) -> Chip {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("format = 1\ndevice.name = \"DEMO\"\n{text}")).unwrap();
    crate::load(&file).unwrap()
}

fn register<'a>(chip: &'a Chip, name: &str) -> &'a Register {
    chip.registers.iter().find(|register| register.name.snake == name).unwrap()
}

fn traffic(chip: &Chip, bus: BusKind, act: impl FnOnce(&mut Wire)) -> String {
    let plan = Plan::new(chip);
    let mut wire = Wire::new(&plan, chip.bus(bus).unwrap());
    act(&mut wire);
    wire.take().to_string()
}

#[test]
fn a_page_is_selected_once_and_again_before_and_after_a_reset() {
    let chip = device("is31fl3746a");
    let current = Elements::one(register(&chip, "global_current"), 0);
    let pull = Elements::one(register(&chip, "pull"), 0);
    let sent = traffic(&chip, BusKind::I2c, |wire| {
        wire.write(&current, &[Byte::Known(0x80)]).read(&pull, &[Byte::Known(0x33)]);
        wire.command(&chip.commands[0]).read(&pull, &pull.unknown());
    });
    let select = "[FE C5] [FD 01]";
    assert_eq!(
        sent,
        format!("{select} [51 80] [52 < 33] {select} [8F AE] 10ms {select} [52 < ??]")
    );
}

#[test]
fn a_command_byte_carries_the_page_only_if_it_has_bits_for_it() {
    let chip = device("is31fl3746b");
    let pull = Elements::one(register(&chip, "pull"), 0);
    let sent = traffic(&chip, BusKind::Spi, |wire| _ = wire.read(&pull, &pull.unknown()));
    assert_eq!(sent, "[C1 52 < ??]");

    let chip = made_up(
        "bus.spi = { command_byte = { write = 0x02, read = 0x03 }, paging.register = 0x7F }
         pages.second.number = 1
         registers.mode = { page = \"second\", address = 0x10 }",
    );
    let mode = Elements::one(register(&chip, "mode"), 0);
    let sent = traffic(&chip, BusKind::Spi, |wire| _ = wire.write(&mode, &[Byte::Known(0)]));
    assert_eq!(sent, "[02 7F 01] [02 10 00]");
}

#[test]
fn a_chain_is_read_in_two_steps() {
    let chip = device("is31fl3749");
    let faults = Elements::one(register(&chip, "faults"), 0);
    for (one_header, request) in [(false, "[DE DE]"), (true, "[DE]")] {
        let sent = traffic(&chip, BusKind::Spi, |wire| {
            *wire = wire.clone().with_chain(Chain { chips: 2, one_header });
            wire.read(&faults, &faults.unknown());
        });
        assert_eq!(sent, format!("{request} [< {}]", ["??"; 12].join(" ")));
    }
}

#[test]
fn each_bus_cuts_a_long_array_at_255_bytes() {
    let chip = made_up(
        "bus.i2c = { address = 0x50, register_address_width = 16 }
         bus.spi = { command_byte = { write = 0x02, read = 0x03 }, register_address_width = 16 }
         registers.memory = { address = 0, count = 300 }",
    );
    let memory = Elements::all(register(&chip, "memory"));
    let write = |wire: &mut Wire| _ = wire.write(&memory, &memory.unknown());
    assert_eq!(traffic(&chip, BusKind::I2c, write), "[00 00 ??×253] [00 FD ??×47]");
    assert_eq!(traffic(&chip, BusKind::Spi, write), "[02 00 00 ??×252] [02 00 FC ??×48]");
}

#[test]
fn init_sends_the_levels_then_the_scaling_and_wakes_the_chip_last() {
    let chip = device("is31fl3746b");
    let sent = traffic(&chip, BusKind::Spi, |wire| _ = wire.init());
    assert!(sent.starts_with("10ms [41 8F AE] 10ms [40 01 00×72] [41 01 FF×72] "), "{sent}");
    assert!(sent.ends_with(" [41 50 01]"), "{sent}");
}

#[test]
fn a_split_takes_each_register_once_and_neighbours_together() {
    let chip = crate::load(test_support::repository().join("tests/chips/splits.toml")).unwrap();
    let split = |name: &str| chip.splits.iter().find(|split| split.name.snake == name).unwrap();
    let sent = traffic(&chip, BusKind::I2c, |wire| {
        wire.write_split(split("rate"), 8, &|_| Some(0x17_u8.into()));
        wire.read_split(split("sample"), &|_| None);
        wire.write_split(split("latched"), 0x1234, &|_| None);
    });
    assert_eq!(sent, "[00 < 17] [00 90] [20 < ?? ??] [21 34] [20 12]");
}

fn example(path: &str) -> Chip {
    crate::load(test_support::repository().join(format!("{path}.toml"))).unwrap()
}

#[test]
fn a_checksum_follows_each_word_of_an_answer() {
    let chip = example("devices/examples/sht3x");
    let measure = chip.commands.iter().find(|command| command.name.snake == "measure").unwrap();
    let output = Byte::known(&[0x67, 0xA2, 0xBE, 0xEF]);
    let sent = traffic(&chip, BusKind::I2c, |wire| _ = wire.command_with(measure, &[], &output));
    assert_eq!(sent, "[24 00] 15ms [< 67 A2 E4 BE EF 92]");
}

#[test]
fn straps_and_the_burst_flag_are_in_the_header() {
    let chip = example("devices/examples/mcp23017");
    let outputs = Elements::one(register(&chip, "outputs"), 0);
    let sent = traffic(&chip, BusKind::Spi, |wire| {
        *wire = wire.clone().with_straps(5 << 1);
        wire.write(&outputs, &[Byte::Known(1)]);
    });
    assert_eq!(sent, "[4A 14 01]");

    let chip = example("devices/examples/adxl345");
    let sent = traffic(&chip, BusKind::Spi, |wire| {
        wire.group(Direction::Read, &chip.groups[0], &Byte::unknown(6));
    });
    assert_eq!(sent, "[F2 < ?? ?? ?? ?? ?? ??]");
}

#[test]
fn a_write_that_needs_sleep_puts_the_chip_to_sleep_and_wakes_it() {
    let chip = example("devices/examples/pca9685");
    let mode = Elements::one(register(&chip, "mode1"), 0);
    let prescale = Elements::one(register(&chip, "prescale"), 0);
    let sent = traffic(&chip, BusKind::I2c, |wire| {
        wire.write(&mode, &[Byte::Known(0x21)]).take();
        wire.write(&prescale, &[Byte::Known(0x79)]);
    });
    assert_eq!(sent, "[00 < 21] [00 31] 500us [FE 79] [00 21] 500us");
}

#[test]
fn a_buffer_that_is_read_in_two_steps_is_drained_after_an_interruption() {
    let chip = made_up(
        "bus.spi = { two_step_read = true, write_flag = 0x80 }
         buffers.fifo = { address = 0x10, max_bytes = 8 }",
    );
    assert!(Plan::new(&chip).buses[0].drain.bytes > 0);
}
