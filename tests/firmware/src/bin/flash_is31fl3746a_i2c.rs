//! The IS31FL3746A through `Matrix`.

#![no_std]
#![no_main]

use firmware::footprint::{I2cBus, animate};
use is31fl3746a::{Address, Device, Matrix};

#[cortex_m_rt::entry]
fn main() -> ! {
    animate(Matrix::new(Device::i2c(I2cBus, Address::default())))
}
