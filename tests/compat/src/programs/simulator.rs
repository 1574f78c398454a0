//! The simulator's pins, its awkward habits and its waveform.

use is31fl3746b::asynch::embedded_hal_async::spi::SpiDevice as AsyncSpiDevice;
use is31fl3746b::embedded_hal::delay::DelayNs;
use is31fl3746b::embedded_hal::digital::OutputPin;
use is31fl3746b::embedded_hal::spi::SpiBus;
use is31fl3746b::{Device, Fault, Matrix, RawTransfers, sim};
use test_support::block_on;

type Outcome = Result<(), Box<dyn std::error::Error>>;

#[test]
fn a_low_shutdown_pin_darkens_the_chip() -> Outcome {
    let mut chip = sim::spi();
    let mut matrix = Matrix::new(Device::spi(chip.clone()));
    matrix.init(&mut chip)?;
    assert!(!chip.ever_lit());
    matrix.set(2, 1, 0xB5)?;
    matrix.flush()?;
    chip.lower_shutdown_pin();
    assert!(chip.picture().is_dark() && chip.ever_lit());
    chip.raise_shutdown_pin();
    matrix.restore(&mut chip)?;
    assert_eq!(chip.picture().lit(), [(2, 1, 0xB5)]);
    Ok(())
}

#[test]
fn a_plain_bus_and_a_chip_select_make_a_transfer_with_a_waveform() -> Outcome {
    let chip = sim::spi();
    let mut bus: sim::SpiBus = chip.spi_bus();
    let mut pin: sim::ChipSelect = chip.chip_select();
    pin.set_low()?;
    bus.write(&[0x41, 0x51, 0x22])?;
    pin.set_high()?;
    assert_eq!(chip.peek("global_current.level"), 0x22);

    let mut waveform = Vec::new();
    chip.traffic().write_vcd(&mut waveform)?;
    assert!(String::from_utf8(waveform)?.contains("$enddefinitions"));
    Ok(())
}

#[test]
fn a_dropped_future_can_leave_chip_select_low() -> Outcome {
    let mut chip = sim::spi().with_chip_select_left_low();
    let mut write = Box::pin(chip.write(&[0x40, 0x01, 1, 2, 3, 4]));
    // The second poll ends in the middle of the bytes.
    let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    for _ in 0..2 {
        assert!(write.as_mut().poll(&mut context).is_pending());
    }
    drop(write);
    block_on(chip.write(&[9]))?;
    assert_eq!([chip.peek("pwm[0]"), chip.peek("pwm[1]")], [1, 9]);
    Ok(())
}

#[test]
fn detection_takes_the_given_time() -> Outcome {
    for (time_us, expected) in [(1, vec![(7, 1)]), (60_000_000, vec![])] {
        let mut chip = sim::spi().with_detection_time_us(time_us);
        chip.plant_open(7, 1);
        let mut matrix = Matrix::new(Device::spi(chip.clone()));
        matrix.init(&mut chip)?;
        assert_eq!(Vec::from_iter(matrix.detect(Fault::Open, &mut chip)?), expected);
    }
    Ok(())
}

#[test]
fn a_one_off_detection_does_not_find_what_breaks_later() -> Outcome {
    for (mut chip, expected) in [(sim::spi(), 0b10), (sim::spi().with_one_off_detection(), 0)] {
        let mut device = Device::spi(chip.clone());
        for write in [[0x40, 0x1A, 0xFF], [0x41, 0x1A, 0xFF], [0x41, 0x51, 0x0F], [0x41, 0x50, 3]] {
            device.raw_write(&write)?;
        }
        chip.delay_ms(20);
        chip.plant_open(7, 1);
        chip.delay_ms(20);
        let mut result = [0];
        device.raw_read(&[0xC1, 0x57], &mut result)?;
        assert_eq!(result, [expected]);
    }
    Ok(())
}

#[test]
fn a_read_filler_does_not_disturb_the_driver() -> Outcome {
    let chip = is31fl3749::sim::vsb().with_read_filler(0xFF);
    let mut device = is31fl3749::Device::vsb(chip.clone(), chip.clone(), chip.clone());
    assert_eq!(u64::from(device.config().read()?), 0x003B_FFFF_FE02);
    assert!(!chip.is_latch_pin_high());

    let mut device = is31fl3749::Device::spi(is31fl3749::sim::spi().with_read_filler(0xFF));
    assert_eq!(u64::from(device.config().read()?), 0x003B_FFFF_FE02);
    Ok(())
}
