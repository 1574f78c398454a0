//! Each chip on each of its buses.

use ::is31fl3749::bus::Framing;

use super::is31fl3749::Interface;
use super::matrix::{dim_and_detect, draw, scale_dots, settings};
use super::registers::{Values, getters, sample};
use super::registers::{read_array, read_register, write_array, write_each_value, write_register};
use super::{is31fl3728, is31fl3746a, is31fl3746b, is31fl3749, is32fl3761, run};
use crate::transcript::Tape;
use crate::transcript::fields::{Fields, Variants};

pub fn is31fl3728(tape: &Tape) {
    let device = || is31fl3728::Device::i2c(tape.clone(), Default::default());
    tape.heading("I2C");
    calls_3728(tape, device(), Values::All);
    tape.heading("I2C, at most 4 bytes");
    calls_3728(tape, device().with_transfer_limit(4).unwrap(), Values::First);
}

fn calls_3728<B: Interface>(tape: &Tape, mut device: is31fl3728::Device<B>, values: Values) {
    write_register!(tape, device, values: config, lighting_effect, equalizer);
    write_array!(tape, device, values: columns);
    tape.line("update", run(device.update()));

    let level = |number: usize| number % 2 == 1;
    let mut matrix = is31fl3728::Matrix::new(device);
    draw!(tape, matrix, level);
    settings!(tape, matrix, level, values: geometry set_geometry, row_current set_row_current);
    tape.line("release, update", run(matrix.release().update()));
}

/// The A and the B have the same registers, in types of their own.
macro_rules! calls_3746 {
    ($name:ident, $chip:ident) => {
        fn $name<B: Interface>(tape: &Tape, mut device: $chip::Device<B>, values: Values) {
            write_register!(tape, device, values: config, global_current, pull, thermal);
            write_register!(tape, device, values: spread_spectrum);
            write_register!(tape, device, values: pwm_frequency_enable, pwm_frequency);
            read_register!(tape, device: config, global_current, pull, thermal, spread_spectrum);
            read_register!(tape, device: pwm_frequency_enable, pwm_frequency);
            write_array!(tape, device, values: pwm, scaling);
            read_array!(tape, device: pwm, scaling, open_short);
            tape.line("pwm[2].modify", run(device.pwm().at(2).unwrap().modify(|_| ())));
            tape.line("reset", run(device.reset(&mut tape.clone())));

            let level = |number: usize| number as u8;
            let mut matrix = $chip::Matrix::new(device);
            draw!(tape, matrix, level);
            dim_and_detect!(tape, matrix);
            settings!(tape, matrix, level, values: scan_lines set_scan_lines);
            let mut matrix = $chip::Matrix::with_dot_scaling(matrix.release());
            scale_dots!(tape, matrix);
        }
    };
}

calls_3746!(calls_3746a, is31fl3746a);
calls_3746!(calls_3746b, is31fl3746b);

pub fn is31fl3746a(tape: &Tape) {
    let new = || is31fl3746a::Device::i2c(tape.clone(), Default::default());
    tape.heading("I2C");
    let mut device = new();
    read_register!(tape, device: id, page_lock);
    calls_3746a(tape, device, Values::All);
    tape.heading("I2C, at most 32 bytes");
    calls_3746a(tape, new().with_transfer_limit(32).unwrap(), Values::First);
}

pub fn is31fl3746b(tape: &Tape) {
    let device = || is31fl3746b::Device::spi(tape.clone());
    tape.heading("SPI");
    calls_3746b(tape, device(), Values::All);
    tape.heading("SPI, at most 32 bytes");
    calls_3746b(tape, device().with_transfer_limit(32).unwrap(), Values::First);
}

pub fn is31fl3749(tape: &Tape) {
    use is31fl3749::Device;
    let bus = || tape.clone();

    tape.heading("SPI");
    let mut device = Device::spi(bus());
    read_register!(tape, device: config, features, open_short, faults);
    calls_3749(tape, device, Values::All);
    tape.heading("VSB");
    let mut device = Device::vsb(bus(), bus(), bus());
    read_register!(tape, device: config, features, open_short, faults);
    calls_3749(tape, device, Values::All);
    tape.heading("SPI, a transfer limit");
    for limit in [48, 49] {
        let result = Device::spi(bus()).with_transfer_limit(limit).map(drop);
        tape.line(format_args!("with_transfer_limit({limit})"), result);
    }
    for framing in [Framing::CommandPerChip, Framing::OneCommand] {
        tape.heading(&format!("SPI, two chips, {framing:?}"));
        calls_3749(tape, Device::spi_chain::<2>(bus(), framing), Values::First);
        tape.heading(&format!("VSB, two chips, {framing:?}"));
        calls_3749(tape, Device::vsb_chain::<2>(bus(), bus(), bus(), framing), Values::First);
    }
}

fn calls_3749<B: Interface, const N: usize>(
    tape: &Tape,
    mut device: is31fl3749::Device<B, N>,
    values: Values,
) {
    write_register!(tape, device, values: config, features);
    write_array!(tape, device, values: scaling, pwm);
    tape.line("config.read_each", getters(run(device.config().read_each())));
    tape.line("features.read_each", getters(run(device.features().read_each())));
    tape.line("open_short.read_each", getters(run(device.open_short().read_each())));
    tape.line("faults.read_each", getters(run(device.faults().read_each())));
    let result = run(device.config().write_each(|chip, r| r.set_red_current(chip as u8)));
    tape.line("config.write_each", result);
    let result = run(device.config().modify_each(|chip, r| r.set_red_current(chip as u8)));
    tape.line("config.modify_each", result);
    let result = run(device.pwm().at(1).unwrap().write_each(|chip, r| *r = sample(chip)));
    tape.line("pwm[1].write_each", result);
    tape.line("clear_faults", run(device.clear_faults()));
    tape.line("update", run(device.update()));
    tape.line("reset", run(device.reset(&mut tape.clone())));

    let level = |number: usize| number as u16 * 16 + 1;
    let mut matrix = is31fl3749::Matrix::new(device);
    draw!(tape, matrix, level);
    dim_and_detect!(tape, matrix);
    settings!(tape, matrix, level, values: scan_lines set_scan_lines);
    settings!(tape, matrix, level, values: oscillator set_oscillator, pwm_mode set_pwm_mode);
    let mut matrix = is31fl3749::Matrix::with_dot_scaling(matrix.release());
    scale_dots!(tape, matrix);
}

pub fn is32fl3761(tape: &Tape) {
    let i2c = || is32fl3761::Device::i2c(tape.clone(), Default::default());
    let spi = || is32fl3761::Device::spi(tape.clone());
    tape.heading("I2C");
    calls_3761(tape, i2c(), Values::All);
    tape.heading("SPI");
    calls_3761(tape, spi(), Values::All);
    tape.heading("I2C, at most 64 bytes");
    calls_3761(tape, i2c().with_transfer_limit(64).unwrap(), Values::First);
    tape.heading("SPI, at most 64 bytes");
    calls_3761(tape, spi().with_transfer_limit(64).unwrap(), Values::First);
}

fn calls_3761<B: Interface>(tape: &Tape, mut device: is32fl3761::Device<B>, values: Values) {
    write_register!(tape, device, values: config, global_current, deghost, pull, pwm_frequency);
    write_register!(tape, device, values: spread_spectrum, detection);
    read_register!(tape, device: config, global_current, deghost, pull, pwm_frequency);
    read_register!(tape, device: spread_spectrum, detection, open_short);
    write_array!(tape, device, values: pwm, scaling);
    read_array!(tape, device: pwm, scaling);
    tape.line("pwm[2].modify", run(device.pwm().at(2).unwrap().modify(|_| ())));
    tape.line("update", run(device.update()));
    tape.line("reset", run(device.reset(&mut tape.clone())));

    let level = |number: usize| number as u16;
    let mut matrix = is32fl3761::Matrix::new(device);
    draw!(tape, matrix, level);
    dim_and_detect!(tape, matrix);
    settings!(tape, matrix, level, values: scan_lines set_scan_lines);
    settings!(tape, matrix, level, values: oscillator set_oscillator, pwm_mode set_pwm_mode);
    let mut matrix = is32fl3761::Matrix::with_dot_scaling(matrix.release());
    scale_dots!(tape, matrix);
}
