//! The IS31FL3749 through `Matrix`.

#![no_std]
#![no_main]

use firmware::peripheral::Peripheral;
use is31fl3749::{Device, Matrix};

#[cortex_m_rt::entry]
fn main() -> ! {
    firmware::animate(Matrix::new(Device::spi(Peripheral)))
}
