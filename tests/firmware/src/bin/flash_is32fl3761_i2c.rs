//! The IS32FL3761 through `Matrix`.

#![no_std]
#![no_main]

use firmware::footprint::{I2cBus, animate};
use is32fl3761::{Address, Device, Matrix};

#[cortex_m_rt::entry]
fn main() -> ! {
    animate(Matrix::new(Device::i2c(I2cBus, Address::default())))
}
