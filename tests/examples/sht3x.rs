//! The SHT3x against the crate sht31.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
use regsmith_sim::{BusError, Simulator};
use sht3x_commands::values::Addr;
use sht3x_commands::{Address, Device, Error, Straps, asynch, sim};
use sht31::SHTError;
use sht31::prelude::*;
use test_support::{Recorder, block_on};

use crate::test_tap::Tap;

type Chip = Simulator<regsmith_sim::I2c>;
type Outcome = Result<(), Error<BusError>>;

const ADDRESS: Address = Address::from_straps(Straps { addr: Addr::High });

/// A temperature and a humidity. By the datasheet's formulas they are the two values below.
const READING: [u8; 4] = [0x67, 0xA2, 0xBE, 0xEF];
const MICRODEGREES: i32 = 25_843_824;
const MICROPERCENT: u32 = 74_584_573;

fn chip_that_answers(command: &str) -> Chip {
    let chip = sim::i2c(ADDRESS);
    chip.answer(command, &READING);
    chip
}

fn public_driver<Mode>(bus: &Tap<Chip>, mode: Mode) -> SHT31<Mode, Tap<Chip>> {
    SHT31::single_shot(bus.clone(), SingleShot::new())
        .with_mode(mode)
        .with_address(DeviceAddr::AD1)
        .with_unit(TemperatureUnit::Celsius)
}

#[track_caller]
fn assert_is_planted(reading: Reading) {
    assert!((reading.temperature - MICRODEGREES as f32 / 1e6).abs() < 0.001, "{reading:?}");
    assert!((reading.humidity - MICROPERCENT as f32 / 1e6).abs() < 0.001, "{reading:?}");
}

#[test]
fn both_drivers_measure_with_the_same_bytes() -> Outcome {
    let mut bus = Tap::new(&chip_that_answers("measure"));
    let mut theirs = public_driver(&bus, SingleShot::new());
    theirs.measure().unwrap();
    bus.delay_ms(15);
    assert_is_planted(theirs.read().unwrap());
    assert_eq!(bus.take(), "[24 00] 15ms [< 6]");

    let output = Device::i2c(bus.clone(), ADDRESS).measure(&mut bus)?;
    assert_eq!(output.temperature_microdegrees_celsius(), MICRODEGREES);
    assert_eq!(output.humidity_micropercent(), MICROPERCENT);
    assert_eq!(bus.take(), "[24 00] 15ms [< 6]");
    Ok(())
}

#[test]
fn the_quicker_measurements_have_the_same_opcodes() -> Outcome {
    let expected = "[24 0B] 6ms [< 6] [24 16] 4ms [< 6]";
    let mut bus = Tap::new(&sim::i2c(ADDRESS));
    for (accuracy, milliseconds) in [(Accuracy::Medium, 6), (Accuracy::Low, 4)] {
        let mut theirs = public_driver(&bus, SingleShot::new()).with_accuracy(accuracy);
        theirs.measure().unwrap();
        bus.delay_ms(milliseconds);
        theirs.read().unwrap();
    }
    assert_eq!(bus.take(), expected);

    let mut ours = Device::i2c(bus.clone(), ADDRESS);
    ours.measure_medium(&mut bus)?;
    ours.measure_fast(&mut bus)?;
    assert_eq!(bus.take(), expected);
    Ok(())
}

#[test]
fn the_public_driver_may_poll_a_chip_that_is_still_measuring() {
    let mut bus = Tap::new(&chip_that_answers("measure"));
    let mut theirs = public_driver(&bus, SingleShot::new());
    theirs.measure().unwrap();
    bus.delay_ms(10);
    assert_eq!(theirs.read().unwrap_err(), SHTError::ReadI2CError);
    bus.delay_ms(5);
    assert_is_planted(theirs.read().unwrap());
}

/// Ours reads an answer that needs no wait after a restart, as both drivers do for the status.
#[test]
fn with_clock_stretching_ours_has_one_transfer_where_theirs_has_two() -> Outcome {
    let bus = Tap::new(&chip_that_answers("measure_stretching"));
    let mut theirs = public_driver(&bus, SimpleSingleShot::new(bus.clone()));
    assert_is_planted(theirs.read().unwrap());
    assert_eq!(bus.take(), "[2C 06] [< 6]");

    let output = Device::i2c(bus.clone(), ADDRESS).measure_stretching()?;
    assert_eq!(output.humidity_micropercent(), MICROPERCENT);
    assert_eq!(bus.take(), "[2C 06 < 6]");
    Ok(())
}

/// The public driver leaves the waits after a break and a reset to its caller.
#[test]
fn both_drivers_measure_periodically_with_the_same_bytes() -> Outcome {
    let expected = "[21 30] [E0 00 < 6] [30 93] 1ms [30 A2] 1500us";
    let board = || {
        let chip = sim::i2c(ADDRESS);
        chip.on_command("start_periodic", |chip| chip.answer("fetch", &READING));
        Tap::new(&chip)
    };

    let mut bus = board();
    let mut theirs = public_driver(&bus, Periodic::new());
    theirs.measure().unwrap();
    assert_is_planted(theirs.read().unwrap());
    theirs.break_command().unwrap();
    bus.delay_ms(1);
    theirs.soft_reset().unwrap();
    bus.delay_us(1500);
    assert_eq!(bus.take(), expected);

    let mut bus = board();
    let mut ours = Device::i2c(bus.clone(), ADDRESS);
    ours.start_periodic()?;
    assert_eq!(ours.fetch()?.temperature_microdegrees_celsius(), MICRODEGREES);
    ours.stop_periodic(&mut bus)?;
    ours.reset(&mut bus)?;
    assert_eq!(bus.take(), expected);
    Ok(())
}

#[test]
fn each_periodic_mode_of_the_public_driver_is_the_command_of_that_name() {
    let rates = [
        (MPS::Half, "_every_2_s"),
        (MPS::Normal, ""),
        (MPS::Double, "_2_hz"),
        (MPS::X4, "_4_hz"),
        (MPS::X10, "_10_hz"),
    ];
    let accuracies =
        [(Accuracy::High, ""), (Accuracy::Medium, "_medium"), (Accuracy::Low, "_fast")];
    let chip = sim::i2c(ADDRESS);
    let bus = Tap::new(&chip);
    for (rate, rate_name) in rates {
        for (accuracy, accuracy_name) in accuracies {
            let mode = Periodic::new().with_mps(rate);
            public_driver(&bus, mode).with_accuracy(accuracy).measure().unwrap();
            let name = format!("start_periodic{rate_name}{accuracy_name}");
            assert_eq!(chip.take_written(&name).len(), 1, "{name}");
        }
    }
    public_driver(&bus, Periodic::new().with_art()).measure().unwrap();
    assert_eq!(chip.take_written("start_accelerated").len(), 1);
}

#[test]
fn both_drivers_see_the_heater_in_the_status() -> Outcome {
    let expected = "[30 6D] [F3 2D < 3] [30 41] [30 66]";
    let board = || {
        let chip = sim::i2c(ADDRESS);
        chip.on_command("heater_on", |chip| chip.poke("status.output.heater", 1));
        Tap::new(&chip)
    };

    let bus = board();
    let mut theirs = public_driver(&bus, SingleShot::new());
    theirs.set_heating(true).unwrap();
    let status = theirs.status().unwrap();
    assert!(status.heater_on && status.system_reset && status.pending_alert && !status.t_alert);
    theirs.clear_status().unwrap();
    theirs.set_heating(false).unwrap();
    assert_eq!(bus.take(), expected);

    let bus = board();
    let mut ours = Device::i2c(bus.clone(), ADDRESS);
    ours.heater_on()?;
    let status = ours.status()?;
    assert!(status.heater() && status.was_reset() && status.alert() && !status.temperature_alert());
    ours.clear_status()?;
    ours.heater_off()?;
    assert_eq!(bus.take(), expected);
    Ok(())
}

/// E4 is from a capture of a real chip, and 92 is the datasheet's example.
#[test]
fn a_checksum_follows_each_word() {
    let on_the_wire = [0x67, 0xA2, 0xE4, 0xBE, 0xEF, 0x92];
    let mut bytes = [0; 6];
    chip_that_answers("fetch").write_read(0x45, &[0xE0, 0x00], &mut bytes).unwrap();
    assert_eq!(bytes, on_the_wire);

    let bus = Recorder::default();
    let mut ours = Device::i2c(bus.clone(), ADDRESS);
    bus.answer(&on_the_wire);
    assert_eq!(ours.fetch().unwrap().temperature(), 0x67A2);
    for damaged in 0..on_the_wire.len() {
        let mut bytes = on_the_wire;
        bytes[damaged] ^= 0x10;
        bus.answer(&bytes);
        assert!(matches!(ours.fetch(), Err(Error::Checksum)), "byte {damaged}");
    }
}

#[test]
fn both_drivers_notice_a_corrupted_checksum() {
    let chip = chip_that_answers("fetch");
    let bus = Tap::new(&chip);
    chip.corrupt_next_checksum();
    let error = public_driver(&bus, Periodic::new()).read().unwrap_err();
    assert!(matches!(error, SHTError::InvalidTemperatureChecksumError { .. }), "{error}");

    let mut ours = Device::i2c(bus, ADDRESS);
    chip.corrupt_next_checksum();
    assert!(matches!(ours.fetch(), Err(Error::Checksum)));
    assert!(ours.fetch().is_ok());
}

/// The datasheet's formula takes the reading as unsigned, and the public driver as signed.
#[test]
fn from_42_5_degrees_up_only_ours_is_right() -> Outcome {
    let chip = sim::i2c(ADDRESS);
    chip.poke("fetch.output.temperature", 0x8000);
    let bus = Tap::new(&chip);
    assert!(public_driver(&bus, Periodic::new()).read().unwrap().temperature < -130.0);
    let output = Device::i2c(bus, ADDRESS).fetch()?;
    assert_eq!(output.temperature_microdegrees_celsius(), 42_501_335);
    Ok(())
}

/// I2C's general reset is the byte 06 to address 0. The public driver sends both bytes to the
/// chip's own address, where they are no command.
#[test]
fn the_public_general_reset_is_a_true_violation() {
    let chip = sim::i2c(ADDRESS).lenient();
    let bus = Tap::new(&chip);
    public_driver(&bus, SingleShot::new()).reset().unwrap();
    assert_eq!(bus.take(), "[00 06]");
    let kinds: Vec<_> = chip.violations().iter().map(|violation| violation.kind()).collect();
    assert_eq!(kinds, [regsmith_sim::ViolationKind::ReservedAddress]);
}

#[test]
fn the_async_driver_measures_and_checks() -> Outcome {
    let chip = chip_that_answers("measure");
    let mut bus = Tap::new(&chip);
    let mut ours = asynch::Device::i2c(bus.clone(), ADDRESS);
    assert_eq!(block_on(ours.measure(&mut bus))?.temperature(), 0x67A2);
    assert_eq!(bus.take(), "[24 00] 15ms [< 6]");
    chip.corrupt_next_checksum();
    assert!(matches!(block_on(ours.measure(&mut bus)), Err(Error::Checksum)));
    Ok(())
}
