use is32fl3761::arbitrary_int::u4;
use is32fl3761::values::{Oscillator, PwmMode, ScanLines};
use is32fl3761::{Address, Device, Error, Matrix, OutOfRange, Picture, gamma, sim};
use test_support::Recorder;

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn brightest<P: Picture>(_: &P) -> P::Level {
    P::MAX_LEVEL
}

#[test]
fn registers() -> Outcome {
    let wire = Recorder::default();
    let mut device = Device::spi(wire.clone());
    device.pwm().at(84)?.write(|r| {
        r.set_first_high(0xAB);
        r.set_first_low(u4::new(0xC));
        r.set_second_high(0x12);
        r.set_second_low(u4::new(0x3));
    })?;
    device.update()?;
    device.deghost().write(|r| r.set_enable(true))?;
    wire.answer(&[0xF0]);
    assert_eq!(device.config().read()?.scan_lines(), Err(15));
    assert_eq!(wire.take(), "[31 01 AB 12 3C] [30 FD 00] [32 A2 80] [B2 A0 read F0]");
    Ok(())
}

#[test]
fn matrix() -> Outcome {
    let address = Address::new(0x30)?;
    let mut chip = sim::i2c(address);
    let mut matrix = Matrix::new(Device::i2c(chip.clone(), address));
    matrix.init(&mut chip)?;
    matrix.set_pwm_mode(PwmMode::Bits12)?;
    assert!(matches!(matrix.set_oscillator(Oscillator::Mhz3), Err(Error::Forbidden(_))));
    matrix.set_scan_lines(ScanLines::Six)?;
    matrix.set_oscillator(Oscillator::Mhz3)?;
    assert_eq!(
        (matrix.scan_lines(), matrix.oscillator()),
        (Ok(ScanLines::Six), Ok(Oscillator::Mhz3))
    );
    assert_eq!(matrix.set(0, 0, brightest(&matrix) + 1), Err(OutOfRange::Level));
    assert_eq!(matrix.load(&[]), Err(OutOfRange::Length));
    matrix.set(32, 5, gamma::to_12_bits(255))?;
    matrix.flush()?;
    assert_eq!(chip.picture().level(32, 5), 4095);
    assert_eq!((gamma::to_16_bits(255), gamma::fine(0)), (0xFFFF, 0));
    Ok(())
}
