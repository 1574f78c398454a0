//! Counts the instructions of the IS31FL3746B on SPI, alone in its program as in most firmware.

#![no_std]
#![no_main]

use firmware::console::exit;
use firmware::processor::{Dma, Flushed, count, shapes};
use is31fl3746b::{Device, Matrix};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut matrix = Matrix::new(Device::spi(Dma));
    let is_ready = matrix.init(&mut Dma).is_ok();
    count("is31fl3746b spi", &mut Flushed(matrix), shapes::IS31FL3746);
    exit(is_ready)
}
