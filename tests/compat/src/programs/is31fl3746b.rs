use is31fl3746b::asynch::embedded_hal_async::delay::DelayNs;
use is31fl3746b::asynch::{Device, Error, Fault, LedMatrix, Matrix, Progress};
use is31fl3746b::sim;
use is31fl3746b::values::{Frequency, RollOffStart, SpreadRange};
use test_support::{Recorder, block_on};

async fn any_chip<M: LedMatrix>(
    matrix: &mut M,
    delay: &mut impl DelayNs,
) -> Result<usize, Error<M::BusError>> {
    matrix.init(delay).await?;
    matrix.set_global_current(0x20).await?;
    matrix.fill_scaling(0x80).await?;
    matrix.fill(M::MAX_LEVEL)?;
    matrix.clear();
    matrix.set(matrix.width() - 1, matrix.height() - 1, M::level(0x8000))?;
    matrix.set(0, 0, M::gamma(255))?;
    matrix.flush().await?;
    assert_eq!(matrix.flush_step(1).await?, Progress::Done);
    matrix.shutdown().await?;
    matrix.wake().await?;
    matrix.restore(delay).await?;
    Ok(matrix.detect(Fault::Short, delay).await?.count())
}

#[test]
fn registers() {
    let wire = Recorder::default();
    let mut device = Device::spi(wire.clone());
    block_on(async {
        device.thermal().write(|r| r.set_roll_off_start(RollOffStart::Celsius90)).await?;
        device.spread_spectrum().write(|r| r.set_range(SpreadRange::Percent15)).await?;
        device.pwm_frequency_enable().write(|r| r.set_enable(true)).await?;
        device.pwm_frequency().write(|r| r.set_frequency(Frequency::Hz453)).await?;
        device.pwm().at(20)?.write(|r| r.set_level(0xB5)).await
    })
    .unwrap();
    assert_eq!(wire.take(), "[41 5F 0C] [41 60 04] [41 E0 01] [41 E2 C0] [40 15 B5]");
}

#[test]
fn matrix() {
    let mut chip = sim::spi();
    chip.plant_short(3, 3);
    let mut matrix = Matrix::new(Device::spi(chip.clone()));
    assert_eq!(block_on(any_chip(&mut matrix, &mut chip)), Ok(1));
    assert_eq!(chip.picture().lit(), [(0, 0, 0xFF), (17, 3, 0x80)]);
}
