//! The IS31FL3728 through `Matrix`.

#![no_std]
#![no_main]

use firmware::footprint::{I2cBus, animate};
use is31fl3728::{Address, Device, Matrix};

#[cortex_m_rt::entry]
fn main() -> ! {
    animate(Matrix::new(Device::i2c(I2cBus, Address::default())))
}
