//! The IS31FL3749 through `Matrix`.

#![no_std]
#![no_main]

use firmware::footprint::{SpiBus, animate};
use is31fl3749::{Device, Matrix};

#[cortex_m_rt::entry]
fn main() -> ! {
    animate(Matrix::new(Device::spi(SpiBus)))
}
