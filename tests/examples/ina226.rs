//! The INA226 against the crate ina226.

use embedded_hal::i2c::I2c;
use ina226::{AVG, Config, INA226, MODE, MaskEnableFlags, VBUSCT, VSHCT};
use ina226_registers::arbitrary_int::u15;
use ina226_registers::values::{ConfigAverages, ConversionTime, Mode, Strap};
use ina226_registers::{Address, Device, Error, Straps, asynch, sim};
use regsmith_sim::BusError;
use test_support::block_on;

use crate::test_tap::Tap;

type Outcome = Result<(), Error<BusError>>;

/// The public driver takes the same address as a number, 49h.
const ADDRESS: Address = Address::from_straps(Straps { a1: Strap::Sda, a0: Strap::Vs });

const THEIR_CONFIG: Config = Config {
    avg: AVG::_16,
    vbusct: VBUSCT::_332us,
    vshct: VSHCT::_8244us,
    mode: MODE::ShuntBusVoltageTriggered,
};

#[test]
fn both_drivers_write_the_same() -> Outcome {
    let expected = "[00 44 BB] [05 0A 00] [06 20 01] [07 25 80]";

    let bus = Tap::new(&sim::i2c(ADDRESS));
    let mut theirs = INA226::new(bus.clone(), 0x49);
    theirs.set_configuration(&THEIR_CONFIG).unwrap();
    theirs.set_callibration_raw(2560).unwrap();
    theirs.set_mask_enable(MaskEnableFlags::BOL | MaskEnableFlags::LEN).unwrap();
    theirs.set_alert_limit(9600).unwrap();
    assert_eq!(bus.take(), expected);
    assert_eq!(theirs.configuration().unwrap(), Some(THEIR_CONFIG));

    let bus = Tap::new(&sim::i2c(ADDRESS));
    let mut ours = Device::i2c(bus.clone(), ADDRESS);
    ours.config().write(|r| {
        r.set_averages(ConfigAverages::X16);
        r.set_bus_time(ConversionTime::Us332);
        r.set_shunt_time(ConversionTime::Us8244);
        r.set_mode(Mode::BothOnce);
    })?;
    ours.calibration().write(|r| r.set_value(u15::new(2560)))?;
    ours.alert().write(|r| {
        r.set_on_bus_over(true);
        r.set_latch(true);
    })?;
    ours.alert_limit().write(|r| r.set_value(9600))?;
    assert_eq!(bus.take(), expected);
    Ok(())
}

/// The chip keeps its register pointer, so both forms of a read work. Ours has a restart in place
/// of the stop, so that nothing else on a shared bus can come in between.
#[test]
fn both_drivers_read_a_conversion_and_ours_needs_half_the_transfers() -> Outcome {
    let chip = sim::i2c(ADDRESS);
    chip.on_write("config", |chip| {
        chip.poke("shunt.voltage", (-8001i16).cast_unsigned().into());
        chip.poke("supply.voltage", 9585);
        chip.poke("power", 4792);
        chip.poke("current.value", (-10_000i16).cast_unsigned().into());
    });
    let bus = Tap::new(&chip);

    let mut theirs = INA226::new(bus.clone(), 0x49);
    theirs.set_configuration(&THEIR_CONFIG).unwrap();
    bus.take();
    assert_eq!(theirs.shunt_voltage_microvolts().unwrap(), -20_002.5);
    assert_eq!(theirs.bus_voltage_millivolts().unwrap(), 11_981.25);
    assert_eq!(theirs.power_raw().unwrap(), 4792);
    assert_eq!(theirs.current_raw().unwrap(), -10_000);
    assert_eq!(bus.take(), "[01] [< 2] [02] [< 2] [03] [< 2] [04] [< 2]");
    assert_eq!(theirs.manufacturer_id().unwrap(), 0x5449);
    assert_eq!(theirs.die_id().unwrap(), 0x2260);
    assert_eq!(bus.take(), "[FE] [< 2] [FF] [< 2]");

    let mut ours = Device::i2c(bus.clone(), ADDRESS);
    assert_eq!(ours.shunt().read()?.voltage_nanovolts(), -20_002_500);
    assert_eq!(ours.supply().read()?.voltage_microvolts(), 11_981_250);
    assert_eq!(ours.power().read()?.value(), 4792);
    assert_eq!(ours.current().read()?.value(), -10_000);
    assert_eq!(bus.take(), "[01 < 2] [02 < 2] [03 < 2] [04 < 2]");
    Ok(())
}

#[test]
fn the_pointer_stays_for_further_reads() {
    let mut chip = sim::i2c(ADDRESS);
    chip.write(0x49, &[0x02]).unwrap();
    for voltage in [0x2571u16, 0x2580] {
        chip.poke("supply.voltage", voltage.into());
        let mut bytes = [0; 2];
        chip.read(0x49, &mut bytes).unwrap();
        assert_eq!(bytes, voltage.to_be_bytes());
    }
    assert!(chip.traffic().to_string().contains("11981.25 mV"), "{}", chip.traffic());
}

#[test]
fn a_read_clears_the_ready_flag_and_keeps_the_settings() {
    let chip = sim::i2c(ADDRESS);
    let mut theirs = INA226::new(chip.clone(), 0x49);
    theirs.set_mask_enable(MaskEnableFlags::CNVR).unwrap();
    chip.poke("alert.ready", 1);
    assert_eq!(theirs.mask_enable().unwrap(), MaskEnableFlags::CNVR | MaskEnableFlags::CVRF);
    assert_eq!(theirs.mask_enable().unwrap(), MaskEnableFlags::CNVR);
}

#[test]
fn modify_keeps_the_settings_beside_a_flag_that_its_read_clears() -> Outcome {
    let chip = sim::i2c(ADDRESS);
    chip.poke("alert", 0x8002);
    let bus = Tap::new(&chip);
    let mut ours = Device::i2c(bus.clone(), ADDRESS);
    ours.alert().modify(|r| r.set_latch(true))?;
    assert_eq!(bus.take(), "[06 < 2] [06 80 03]");

    chip.poke("alert.ready", 1);
    let mut was_ready = false;
    ours.alert().modify(|r| was_ready = r.ready())?;
    assert!(was_ready);
    assert_eq!(chip.peek("alert"), 0x8003);
    Ok(())
}

#[test]
fn our_reset_undoes_what_the_public_driver_set() -> Outcome {
    let chip = sim::i2c(ADDRESS);
    let mut theirs = INA226::new(chip.clone(), 0x49);
    theirs.set_configuration(&THEIR_CONFIG).unwrap();
    theirs.set_callibration_raw(2560).unwrap();

    let mut bus = Tap::new(&chip);
    Device::i2c(bus.clone(), ADDRESS).reset(&mut bus)?;
    assert_eq!(bus.take(), "[00 80 00] 1ms");
    assert_eq!(theirs.configuration_raw().unwrap(), 0x4127);
    assert_eq!(theirs.callibration().unwrap(), 0);
    Ok(())
}

#[test]
fn the_async_driver_resets_and_reads() -> Outcome {
    let chip = sim::i2c(ADDRESS);
    let mut bus = Tap::new(&chip);
    let mut ours = asynch::Device::i2c(bus.clone(), ADDRESS);
    block_on(ours.reset(&mut bus))?;
    chip.poke("supply.voltage", 4000);
    assert_eq!(block_on(ours.supply().read())?.voltage_microvolts(), 5_000_000);
    assert_eq!(bus.take(), "[00 80 00] 1ms [02 < 2]");
    Ok(())
}
