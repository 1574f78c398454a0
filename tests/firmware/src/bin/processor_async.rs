//! Counts the instructions of the async side, and prints the size of each chip's `flush` future.

#![no_std]
#![no_main]

use embassy_futures::block_on;
use firmware::console::{exit, print_figure};
use firmware::processor::{Dma, Screen, Shape, count, shapes};
use regsmith_frame_core::Level;
use regsmith_frame_core::asynch::LedMatrix;

/// The future of `Matrix::flush` itself, which a trait's method would wrap in another.
macro_rules! print_future_size {
    ($name:literal, $chip:ident, $($constructor:tt)+) => {
        let mut matrix = $chip::asynch::Matrix::new($chip::asynch::Device::$($constructor)+);
        print_figure(&["flush future", $name], size_of_val(&matrix.flush()));
    };
}

#[cortex_m_rt::entry]
fn main() -> ! {
    print_future_size!("is31fl3728 i2c", is31fl3728, i2c(Dma, Default::default()));
    print_future_size!("is31fl3746a i2c", is31fl3746a, i2c(Dma, Default::default()));
    print_future_size!("is31fl3746b spi", is31fl3746b, spi(Dma));
    print_future_size!("is31fl3749 spi", is31fl3749, spi(Dma));
    print_future_size!("is32fl3761 i2c", is32fl3761, i2c(Dma, Default::default()));
    print_future_size!("is32fl3761 spi", is32fl3761, spi(Dma));

    let small = is31fl3746b::asynch::Matrix::new(is31fl3746b::asynch::Device::spi(Dma));
    let large = is32fl3761::asynch::Matrix::new(is32fl3761::asynch::Device::spi(Dma));
    let both_ran = measure("is31fl3746b async", small, shapes::IS31FL3746)
        && measure("is32fl3761 async", large, shapes::IS32FL3761);
    exit(both_ran)
}

struct Awaited<M>(M);

impl<M: LedMatrix> Screen for Awaited<M> {
    fn set(&mut self, x: usize, y: usize, level: u16) {
        let _ = self.0.set(x, y, Level::from_bits(level));
    }

    fn flush(&mut self) {
        let _ = block_on(self.0.flush());
    }
}

#[inline(never)]
fn measure(name: &str, mut matrix: impl LedMatrix, shape: Shape) -> bool {
    let is_ready = block_on(matrix.init(&mut Dma)).is_ok();
    count(name, &mut Awaited(matrix), shape);
    is_ready
}
