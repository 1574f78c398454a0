use is31fl3749::bus::{Framing, Spi, Vsb};
use is31fl3749::values::{Oscillator, PwmMode, ScanLines, SyncMode};
use is31fl3749::{Device, Error, Matrix, UniformScaling, sim};
use test_support::Recorder;

type Outcome = Result<(), Box<dyn std::error::Error>>;

#[test]
fn registers() -> Outcome {
    let wire = Recorder::default();
    let mut device: Device<Vsb<Recorder, Recorder, Recorder>> =
        Device::vsb(wire.clone(), wire.clone(), wire.clone());
    device.config().write(|_| {})?;
    wire.answer(&[0, 0, 0, 0, 0, 0x12]);
    let faults = device.faults().read()?;
    assert_eq!(
        (faults.over_current(), faults.thermal_shutdown()),
        ([true, false, false, false], true)
    );
    device.clear_faults()?;
    device.scaling().at(1)?.write(|r| r.set_level([0x11; 24]))?;
    device.update()?;
    let scaling = " 11".repeat(24);
    assert_eq!(
        wire.take(),
        format!("[20 00 3B FF FF FE 02] [DE] [read 00 00 00 00 00 12] [02] [42{scaling}] [08]")
    );
    let (_spi, _latch, _delay) = device.release();
    Ok(())
}

#[test]
fn chain() -> Outcome {
    let mut chips = sim::spi_chain(2, Framing::OneCommand);
    let device: Device<Spi<_>, 2> = Device::spi_chain::<2>(chips.clone(), Framing::OneCommand);
    let mut matrix: Matrix<_, UniformScaling, 2> = Matrix::new(device);
    matrix.init(&mut chips)?;
    matrix.set_pwm_mode(PwmMode::Bits16)?;
    matrix.set_scan_lines(ScanLines::Three)?;
    assert_eq!(
        matrix.set_oscillator(Oscillator::Mhz16),
        Err(Error::Forbidden("deep_pwm_needs_fast_clock"))
    );
    assert_eq!((matrix.oscillator(), matrix.pwm_mode()), (Oscillator::Mhz32, PwmMode::Bits16));
    let roles = [SyncMode::ClockOut, SyncMode::ClockIn];
    matrix.device().features().write_each(|chip, r| r.set_sync(roles[chip]))?;
    matrix.device().features().modify_each(|chip, r| r.set_power_saving(chip == 1))?;
    assert_eq!(matrix.device().features().read_each()?.map(|r| r.sync()), roles);
    assert_eq!(chips.chip(1).peek("features.power_saving"), 1);
    matrix.set(47, 2, 0x1234)?;
    chips.clear_history();
    matrix.flush()?;
    assert_eq!(chips.picture().lit(), [(47, 2, 0x1234)]);
    assert_eq!((chips.traffic().transfers(), chips.traffic().bytes()), (2, 98));
    Ok(())
}
