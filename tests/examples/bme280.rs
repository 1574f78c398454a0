//! The BME280 against the crate bme280 on I2C, and against bme280-multibus on SPI.

use bme280_multibus as multibus;
use bme280_registers::arbitrary_int::{i12, u20};
use bme280_registers::values::{ConfigFilter, ConfigStandby, ControlMode, Oversampling, Sdo};
use bme280_registers::{Address, Device, Error, Interface, Straps, asynch, sim};
use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
use regsmith_sim::{BusError, Simulator, ViolationKind};
use test_support::block_on;

use crate::test_tap::Tap;

const ADDRESS: Address = Address::from_straps(Straps { sdo: Sdo::Vddio });

// Temperature and pressure are Bosch's worked example. It has no humidity, so those numbers are
// made up, and their result is worked out with Bosch's formula.
const P2_TO_P9: [i16; 8] = [-10685, 3024, 2855, 140, -7, 15500, -14600, 6000];
const RAW_TEMPERATURE: u32 = 519_888;
const RAW_PRESSURE: u32 = 415_148;
const RAW_HUMIDITY: u16 = 30_000;

/// Gives the chip its calibration, and makes it measure when it is forced to.
fn prepare<B: 'static>(chip: &Simulator<B>) {
    let poke_signed = |name: &str, value: i16| chip.poke(name, value.cast_unsigned().into());
    chip.poke("temperature_calibration.t1", 27504);
    poke_signed("temperature_calibration.t2", 26435);
    poke_signed("temperature_calibration.t3", -1000);
    chip.poke("pressure_calibration.p1", 36477);
    for (index, value) in P2_TO_P9.into_iter().enumerate() {
        poke_signed(&format!("pressure_calibration.p2_to_p9[{index}]"), value);
    }
    chip.poke("first_humidity_calibration.h1", 75);
    chip.poke("humidity_calibration.h2", 351);
    chip.poke("humidity_calibration.h3", 0);
    chip.poke("humidity_calibration.h4", 332);
    chip.poke("humidity_calibration.h5", 50);
    chip.poke("humidity_calibration.h6", 30);

    chip.on_write("control", |chip| {
        if chip.peek("control.mode") == 1 {
            chip.poke("temperature.raw", RAW_TEMPERATURE.into());
            chip.poke("pressure.raw", RAW_PRESSURE.into());
            chip.poke("humidity.raw", RAW_HUMIDITY.into());
            chip.poke("control.mode", 0);
        }
    });
}

#[track_caller]
fn assert_is_the_example(celsius: f32, pascals: f32, percent: f32) {
    assert!((celsius - 25.08).abs() < 0.01, "{celsius} °C");
    assert!((pascals - 100_653.27).abs() < 0.1, "{pascals} Pa");
    assert!((percent - 46.776).abs() < 0.02, "{percent} %");
}

fn read_calibration<B: Interface<Error = BusError>>(device: &mut Device<B>) {
    let calibration = device.calibration().read().unwrap();
    assert_eq!(calibration.temperature_calibration.t1(), 27504);
    assert_eq!(calibration.temperature_calibration.t3(), -1000);
    assert_eq!(calibration.pressure_calibration.p1(), 36477);
    assert_eq!(calibration.pressure_calibration.p2_to_p9(), P2_TO_P9);
    assert_eq!(calibration.first_humidity_calibration.h1(), 75);
    let humidity = device.humidity_calibration().read().unwrap();
    assert_eq!((humidity.h4(), humidity.h5()), (i12::new(332), i12::new(50)));
}

fn read_measurement<B: Interface<Error = BusError>>(device: &mut Device<B>) {
    let measurement = device.measurement().read().unwrap();
    assert_eq!(measurement.temperature.raw(), u20::new(RAW_TEMPERATURE));
    assert_eq!(measurement.pressure.raw(), u20::new(RAW_PRESSURE));
    assert_eq!(measurement.humidity.raw(), RAW_HUMIDITY);
}

#[test]
fn on_i2c_both_drivers_send_the_same_and_read_the_measurement() -> Result<(), Error<BusError>> {
    let start = "[D0 < 1] [E0 B6] 2ms [88 < 26] [E1 < 7] \
        [F4 < 1] [F2 01] [F4 < 1] [F4 54] [F5 < 1] [F5 10]";
    let measure = "[F4 < 1] [F4 < 1] [F4 55] 40ms [F7 < 8]";

    let chip = sim::i2c(ADDRESS);
    prepare(&chip);
    let mut bus = Tap::new(&chip);
    let mut theirs = bme280::i2c::BME280::new_secondary(bus.clone());
    theirs.init(&mut bus).unwrap();
    assert_eq!(bus.take(), start);
    let result = theirs.measure(&mut bus).unwrap();
    assert_eq!(bus.take(), measure);
    assert_is_the_example(result.temperature, result.pressure, result.humidity);

    let chip = sim::i2c(ADDRESS);
    prepare(&chip);
    let mut bus = Tap::new(&chip);
    let mut ours = Device::i2c(bus.clone(), ADDRESS);
    assert_eq!(ours.id().read()?.value(), 0x60);
    ours.reset(&mut bus)?;
    read_calibration(&mut ours);
    assert_eq!(ours.control().read()?.mode(), ControlMode::Sleep);
    ours.humidity_control().write(|r| r.set_oversampling(Oversampling::X1))?;
    ours.control().modify(|r| {
        r.set_temperature_oversampling(Oversampling::X2);
        r.set_pressure_oversampling(Oversampling::X16);
    })?;
    ours.config().modify(|r| r.set_filter(ConfigFilter::X16))?;
    assert_eq!(bus.take(), start);
    assert_eq!(ours.control().read()?.mode(), ControlMode::Sleep);
    ours.control().modify(|r| r.set_mode(ControlMode::Forced))?;
    bus.delay_ms(40);
    read_measurement(&mut ours);
    assert_eq!(bus.take(), measure);
    Ok(())
}

#[test]
fn on_spi_both_drivers_send_the_same_and_read_the_measurement() -> Result<(), Error<BusError>> {
    let zeros = |count| " 00".repeat(count);
    let expected = format!(
        "[88{}] [E1{}] [D0 00] [60 B6] 2ms [72 01] [74 55] [75 48] [F3 00] [F7{}]",
        zeros(26),
        zeros(7),
        zeros(8)
    );

    let chip = sim::spi();
    prepare(&chip);
    let mut bus = Tap::new(&chip);
    let mut theirs = multibus::Bme280::from_spi1(bus.clone()).unwrap();
    assert_eq!(theirs.chip_id().unwrap(), multibus::CHIP_ID);
    theirs.reset().unwrap();
    bus.delay_ms(2);
    let settings = multibus::Settings {
        config: multibus::Config::default()
            .set_standby_time(multibus::Standby::Millis125)
            .set_filter(multibus::Filter::X4),
        ctrl_meas: multibus::CtrlMeas::default()
            .set_osrs_t(multibus::Oversampling::X2)
            .set_osrs_p(multibus::Oversampling::X16)
            .set_mode(multibus::Mode::Forced),
        ctrl_hum: multibus::Oversampling::X1,
    };
    theirs.settings(&settings).unwrap();
    assert!(!theirs.status().unwrap().measuring());
    let result = theirs.sample().unwrap();
    assert_eq!(bus.take(), expected);
    assert_is_the_example(result.temperature, result.pressure, result.humidity);

    let chip = sim::spi();
    prepare(&chip);
    let mut bus = Tap::new(&chip);
    let mut ours = Device::spi(bus.clone());
    read_calibration(&mut ours);
    assert_eq!(ours.id().read()?.value(), 0x60);
    ours.reset(&mut bus)?;
    ours.humidity_control().write(|r| r.set_oversampling(Oversampling::X1))?;
    ours.control().write(|r| {
        r.set_temperature_oversampling(Oversampling::X2);
        r.set_pressure_oversampling(Oversampling::X16);
        r.set_mode(ControlMode::Forced);
    })?;
    ours.config().write(|r| {
        r.set_standby(ConfigStandby::Ms125);
        r.set_filter(ConfigFilter::X4);
    })?;
    assert!(!ours.status().read()?.measuring());
    read_measurement(&mut ours);
    assert_eq!(bus.take(), expected);
    Ok(())
}

/// That crate takes its answer from the byte in which it sends the address. A chip cannot answer
/// before it has the address, which is why the test above uses another crate.
#[test]
fn the_crate_bme280_cannot_read_on_spi() {
    let mut bus = Tap::new(&sim::spi().lenient());
    let mut theirs = bme280::spi::BME280::new(bus.clone()).unwrap();
    assert!(matches!(theirs.init(&mut bus), Err(bme280::Error::UnsupportedChip)));
    assert_eq!(bus.take(), "[D0]");
}

/// The chip needs 2 ms to start, and bme280-multibus leaves that wait to its caller.
#[test]
fn a_read_right_after_the_public_reset_is_too_early() {
    let chip = sim::spi().lenient();
    let mut theirs = multibus::Bme280::from_spi1(chip.clone()).unwrap();
    theirs.reset().unwrap();
    theirs.chip_id().unwrap();
    let kinds: Vec<_> = chip.violations().iter().map(|violation| violation.kind()).collect();
    assert_eq!(kinds, [ViolationKind::Timing]);
}

#[test]
fn two_calibration_values_share_the_byte_at_e5() {
    let mut chip = sim::i2c(ADDRESS);
    chip.poke("humidity_calibration.h3", 0x11);
    chip.poke("humidity_calibration.h4", 0xF4C);
    chip.poke("humidity_calibration.h5", 0x832);
    let mut bytes = [0; 4];
    chip.write_read(0x77, &[0xE3], &mut bytes).unwrap();
    assert_eq!(bytes, [0x11, 0xF4, 0x2C, 0x83]);

    let calibration = Device::i2c(chip, ADDRESS).humidity_calibration().read().unwrap();
    assert_eq!((calibration.h4(), calibration.h5()), (i12::new(-180), i12::new(-1998)));
}

#[test]
fn a_transfer_limit_refuses_a_group_and_never_cuts_it() {
    let bus = Tap::new(&sim::spi());
    let mut ours = Device::spi(bus.clone()).with_transfer_limit(20).unwrap();
    assert!(matches!(ours.calibration().read(), Err(Error::TransferLimit { least: 27 })));
    assert_eq!(bus.take(), "");
    ours.temperature().read().unwrap();
    assert_eq!(bus.take(), "[FA 00 00 00]");
}

#[test]
fn the_async_driver_resets_and_measures() {
    let chip = sim::i2c(ADDRESS);
    prepare(&chip);
    let mut bus = Tap::new(&chip);
    let mut ours = asynch::Device::i2c(bus.clone(), ADDRESS);
    block_on(ours.reset(&mut bus)).unwrap();
    block_on(ours.control().write(|r| r.set_mode(ControlMode::Forced))).unwrap();
    let measurement = block_on(ours.measurement().read()).unwrap();
    assert_eq!(measurement.humidity.raw(), RAW_HUMIDITY);
    assert_eq!(bus.take(), "[E0 B6] 2ms [F4 01] [F7 < 8]");
}
