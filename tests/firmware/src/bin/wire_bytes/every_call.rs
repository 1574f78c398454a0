//! Every kind of call, with arguments that the optimiser cannot see, so that no panic path is left
//! out of the program just because these arguments never reach it.

use core::hint::black_box;

use firmware::recorder::Recorder;
use is31fl3749::bus::Framing;
use is31fl3749::layout::{Canvas, Dot, Rgb};
use is31fl3749::{Error, Fault, Progress};

use crate::*;

side!(is31fl3749::LedMatrix as LedMatrix);

fn unless_unsupported<T, E>(result: Result<T, Error<E>>) -> Option<Option<T>> {
    match result {
        Err(Error::Unsupported) => Some(None),
        other => other.ok().map(Some),
    }
}

#[twin]
async fn draw<M: LedMatrix>(matrix: &mut M, mut delay: Recorder<'_>) -> Option<()> {
    const LAYOUT: [[Rgb; 1]; 1] = [[Rgb(Dot(0, 0), Dot(1, 0), Dot(2, 0))]];
    let (x, y, level) = black_box((1, 1, M::gamma(black_box(200))));
    matrix.init(&mut delay).await.ok()?;
    matrix.fill(level).ok()?;
    while black_box(&mut *matrix).flush_step(black_box(16)).await.ok()? == Progress::Pending {}
    matrix.clear();
    matrix.set(x, y, level).ok()?;
    (matrix.get(x, y).ok()? == level).then_some(())?;
    matrix.load(black_box(&[level])).err()?;
    Canvas::new(matrix, black_box(&LAYOUT)).ok()?.set(x - 1, y - 1, [level; 3]).ok()?;
    black_box(&mut *matrix).flush().await.ok()?;
    matrix.shutdown().await.ok()?;
    matrix.wake().await.ok()?;
    unless_unsupported(matrix.set_global_current(black_box(9)).await)?;
    unless_unsupported(matrix.fill_scaling(black_box(9)).await)?;
    unless_unsupported(matrix.set_scaling(x, y, black_box(8)).await)?;
    let faults = unless_unsupported(matrix.detect(black_box(Fault::Open), &mut delay).await)?;
    black_box(faults.map(Iterator::count));
    matrix.restore(&mut delay).await.ok()
}

/// Reads an array into RAM, and writes it back.
macro_rules! copy_array {
    ($array:expr) => {
        let mut values = [Default::default(); 3];
        wait!($array.read_burst(black_box(1), black_box(&mut values))).ok()?;
        wait!($array.write_burst(black_box(1), black_box(&values[..]))).ok()?;
        wait!($array.fill(values[0])).ok()?;
        wait!($array.at(black_box(2)).ok()?.modify(|r| *r = black_box(*r))).ok()?;
    };
}

/// `twin` does not see what a macro expands to.
macro_rules! wait {
    ($call:expr) => {{
        let result = $call;
        #[cfg(feature = "async")]
        let result = result.await;
        result
    }};
}

#[twin]
#[inline(never)]
async fn on_i2c(bus: Recorder<'_>, limit: usize) -> Option<()> {
    let mut matrix =
        Matrix3728::new(Device3728::i2c(bus, is31fl3728::Address::new(black_box(0x62)).ok()?));
    draw(&mut matrix, bus).await?;
    matrix.set_geometry(black_box(matrix.geometry())).await.ok()?;
    matrix
        .device()
        .columns()
        .at(black_box(3))
        .ok()?
        .write(|r| r.set_lit(black_box(r.lit())))
        .await
        .ok()?;

    let device = Device3746A::i2c(bus, Default::default()).with_transfer_limit(limit).ok()?;
    let mut matrix = Matrix3746A::with_dot_scaling(device);
    draw(&mut matrix, bus).await?;
    matrix.load_scaling(black_box(&[7; 72])).await.ok()?;
    black_box(matrix.scaling(black_box(1), black_box(1)).ok()?);
    copy_array!(matrix.device().pwm());

    let device = Device3761::i2c(bus, Default::default()).with_transfer_limit(limit).ok()?;
    let mut matrix = Matrix3761::with_dot_scaling(device);
    draw(&mut matrix, bus).await?;
    matrix.set_pwm_mode(black_box(matrix.pwm_mode())).await.ok()?;
    copy_array!(matrix.device().pwm());
    black_box(matrix.device().open_short().read().await.ok()?.faulty());
    Some(())
}

#[twin]
#[inline(never)]
async fn on_spi(bus: Recorder<'_>) -> Option<()> {
    draw(&mut Matrix3746B::new(Device3746B::spi(bus)), bus).await?;
    draw(&mut Matrix3761::new(Device3761::spi(bus)), bus).await?;
    draw(&mut Matrix3749::new(Device3749::spi(bus)), bus).await
}

#[twin]
#[inline(never)]
async fn in_a_chain(bus: Recorder<'_>, limit: usize) -> Option<()> {
    let device = Device3749::vsb_chain::<3>(bus, bus, bus, black_box(Framing::OneCommand));
    let mut matrix = Matrix3749::with_dot_scaling(device.with_transfer_limit(limit).ok()?);
    draw(&mut matrix, bus).await?;
    let device = matrix.device();
    black_box(device.faults().read_each().await.ok()?.map(|faults| faults.over_current()));
    let row = device.pwm().at(black_box(1)).ok()?;
    row.write_each(|_, r| r.set_level(black_box(*r).level())).await.ok()
}

#[twin]
pub async fn run(bus: Recorder<'_>) -> Option<()> {
    on_i2c(bus, black_box(32)).await?;
    on_spi(bus).await?;
    in_a_chain(bus, black_box(255)).await?;
    let (ohms, current) = black_box((10_000, 0xFF));
    black_box(is31fl3746a::peak_current_microamps(ohms, current, current)).map(drop)
}
