//! Counts the instructions of the IS32FL3761 on SPI, alone in its program as in most firmware.

#![no_std]
#![no_main]

use firmware::console::exit;
use firmware::processor::{Dma, Flushed, count, shapes};
use is32fl3761::{Device, Matrix};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut matrix = Matrix::new(Device::spi(Dma));
    let is_ready = matrix.init(&mut Dma).is_ok();
    count("is32fl3761 spi", &mut Flushed(matrix), shapes::IS32FL3761);
    exit(is_ready)
}
