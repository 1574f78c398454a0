//! The MCP23017 and the MCP23S17 against the crate port-expander.

use std::cell::RefCell;
use std::fmt::Debug;

use embedded_hal::i2c::I2c;
use mcp23017_registers::registers::Pins;
use mcp23017_registers::values::Level::{High, Low};
use mcp23017_registers::{Address, Device, Error, Interface, SpiStraps, Straps, asynch, sim};
use port_expander::Mcp23x17;
use port_expander::dev::mcp23x17::{Driver, Mcp23x17Bus};
use regsmith_sim::{BusError, Simulator};
use test_support::block_on;

use crate::test_tap::Tap;

type Outcome = Result<(), Error<BusError>>;

const I2C_ADDRESS: Address = Address::from_straps(Straps { a2: High, a1: High, a0: Low });
const SPI_0: SpiStraps = SpiStraps { a2: Low, a1: Low, a0: Low };
const SPI_5: SpiStraps = SpiStraps { a2: High, a1: Low, a0: High };

/// Plays a board on which pin A3 drives pin B6.
fn connect_a3_to_b6<B: 'static>(chip: &Simulator<B>) {
    chip.on_write("pins[0]", |chip| {
        let is_output = chip.peek("direction[0].is_input[3]") == 0;
        if is_output {
            chip.poke("pins[1].high[6]", chip.peek("pins[0].high[3]"));
        }
    });
}

fn drive_and_sense_theirs<B: Mcp23x17Bus<BusError: Debug>>(
    mut expander: Mcp23x17<RefCell<Driver<B>>>,
) {
    let mut pins = expander.split();
    let mut output = pins.gpa3.into_output().unwrap();
    pins.gpb6.enable_pull_up(true).unwrap();
    pins.gpb1.set_inverted(true).unwrap();
    assert!(pins.gpb6.is_low().unwrap());
    output.set_high().unwrap();
    assert!(pins.gpb6.is_high().unwrap());
}

fn drive_and_sense_ours<B: Interface<Error = BusError>>(mut device: Device<B>) -> Outcome {
    device.direction().at(0)?.modify(|r| r.set_is_input(with_pin(r.is_input(), 3, false)))?;
    device.pull_up().at(1)?.modify(|r| r.set_enabled(with_pin(r.enabled(), 6, true)))?;
    device.polarity().at(1)?.modify(|r| r.set_inverted(with_pin(r.inverted(), 1, true)))?;
    assert!(!device.pins().at(1)?.read()?.high()[6]);
    device.pins().at(0)?.write(|r| r.set_high(with_pin(r.high(), 3, true)))?;
    assert!(device.pins().at(1)?.read()?.high()[6]);
    Ok(())
}

fn with_pin(mut port: [bool; 8], pin: usize, value: bool) -> [bool; 8] {
    port[pin] = value;
    port
}

#[test]
fn on_i2c_both_drivers_send_the_same_and_sense_their_output() -> Outcome {
    let expected = "[00 < 1] [00 F7] [0D < 1] [0D 40] [03 < 1] [03 02] [13 < 1] [12 08] [13 < 1]";
    let board = || {
        let chip = sim::i2c(I2C_ADDRESS);
        connect_a3_to_b6(&chip);
        Tap::new(&chip)
    };

    let bus = board();
    drive_and_sense_theirs(Mcp23x17::new_mcp23017(bus.clone(), false, true, true));
    assert_eq!(bus.take(), expected);

    let bus = board();
    drive_and_sense_ours(Device::i2c(bus.clone(), I2C_ADDRESS))?;
    assert_eq!(bus.take(), expected);
    Ok(())
}

/// The public driver always sends address 0 on SPI. That reaches a chip with any wiring, as long as
/// its address pins have not been turned on.
#[test]
fn on_spi_both_drivers_send_the_same_and_sense_their_output() -> Outcome {
    let expected = "[41 00 00] [40 00 F7] [41 0D 00] [40 0D 40] [41 03 00] [40 03 02] \
        [41 13 00] [40 12 08] [41 13 00]";
    let board = || {
        let chip = sim::spi(SpiStraps { a2: Low, a1: High, a0: High });
        connect_a3_to_b6(&chip);
        Tap::new(&chip)
    };

    let bus = board();
    drive_and_sense_theirs(Mcp23x17::new_mcp23s17(bus.clone()));
    assert_eq!(bus.take(), expected);

    let bus = board();
    drive_and_sense_ours(Device::spi(bus.clone(), SPI_0))?;
    assert_eq!(bus.take(), expected);
    Ok(())
}

#[test]
fn on_spi_the_address_pins_count_once_they_are_turned_on() -> Outcome {
    let chip = sim::spi(SPI_5);
    let bus = Tap::new(&chip);
    let mut at_0 = Device::spi(bus.clone(), SPI_0);
    let mut at_5 = Device::spi(bus.clone(), SPI_5);
    at_0.config().write(|r| r.set_hardware_address(true))?;
    at_5.outputs().at(0)?.write(|r| r.set_high(with_pin(r.high(), 0, true)))?;
    assert!(at_5.outputs().at(0)?.read()?.high()[0]);
    assert_eq!(bus.take(), "[40 0A 08] [4A 14 01] [4B 14 00]");

    // The chip now takes the public driver's transfers for another chip's.
    Mcp23x17::new_mcp23s17(bus.clone()).split().gpa3.into_output().unwrap();
    assert_eq!(chip.peek("direction[0]"), 0xFF);
    Ok(())
}

#[test]
fn ours_reads_both_ports_in_one_burst_where_theirs_takes_two_transfers() -> Outcome {
    let chip = sim::i2c(I2C_ADDRESS);
    chip.poke("pins[0]", 0x01);
    chip.poke("pins[1]", 0x80);
    let bus = Tap::new(&chip);

    let mut theirs = Mcp23x17::new_mcp23017(bus.clone(), false, true, true);
    let pins = theirs.split();
    let levels = port_expander::read_multiple([&pins.gpa0, &pins.gpa7, &pins.gpb7]).unwrap();
    assert_eq!(levels, [true, false, true]);
    assert_eq!(bus.take(), "[12 < 1] [13 < 1]");

    let mut ports = [Pins::default(); 2];
    Device::i2c(bus.clone(), I2C_ADDRESS).pins().read_burst(0, &mut ports)?;
    assert_eq!(ports.map(u8::from), [0x01, 0x80]);
    assert_eq!(bus.take(), "[12 < 2]");
    Ok(())
}

#[test]
fn the_bits_that_would_move_the_registers_are_always_written_as_zero() -> Outcome {
    let chip = sim::i2c(I2C_ADDRESS);
    chip.poke("config", 0x28);
    let bus = Tap::new(&chip);
    Device::i2c(bus.clone(), I2C_ADDRESS).config().modify(|r| r.set_join_interrupts(true))?;
    assert_eq!(bus.take(), "[0A < 1] [0A 48]");
    Ok(())
}

/// Several C drivers start with such a burst, which passes the second address of config and the
/// read-only registers.
#[test]
fn one_burst_can_write_the_whole_map() {
    let mut chip = sim::i2c(I2C_ADDRESS);
    let mut burst = [0; 23];
    burst[1 + 0x0B] = 0x40;
    burst[1 + 0x15] = 0x5A;
    chip.write(0x26, &burst).unwrap();
    assert_eq!(chip.peek("direction[1]"), 0);
    assert_eq!(chip.peek("config"), 0x40);
    assert_eq!(chip.peek("outputs[1]"), 0x5A);
}

#[test]
fn the_async_driver_puts_the_straps_in_the_command_byte() -> Outcome {
    let chip = sim::spi(SPI_5);
    chip.poke("config.hardware_address", 1);
    let bus = Tap::new(&chip);
    let mut ours = asynch::Device::spi(bus.clone(), SPI_5);
    block_on(ours.outputs().write_burst(0, &[0x01u8, 0x80]))?;
    assert_eq!(bus.take(), "[4A 14 01 80]");
    assert_eq!(chip.peek("outputs[1]"), 0x80);
    Ok(())
}
