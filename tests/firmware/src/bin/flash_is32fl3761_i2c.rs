//! The IS32FL3761 through `Matrix`.

#![no_std]
#![no_main]

use firmware::peripheral::Peripheral;
use is32fl3761::{Address, Device, Matrix};

#[cortex_m_rt::entry]
fn main() -> ! {
    firmware::animate(Matrix::new(Device::i2c(Peripheral, Address::default())))
}
