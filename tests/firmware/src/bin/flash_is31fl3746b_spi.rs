//! The IS31FL3746B through `Matrix`.

#![no_std]
#![no_main]

use firmware::footprint::{SpiBus, animate};
use is31fl3746b::{Device, Matrix};

#[cortex_m_rt::entry]
fn main() -> ! {
    animate(Matrix::new(Device::spi(SpiBus)))
}
