//! The IS32FL3761 through `Matrix`.

#![no_std]
#![no_main]

use firmware::footprint::{SpiBus, animate};
use is32fl3761::{Device, Matrix};

#[cortex_m_rt::entry]
fn main() -> ! {
    animate(Matrix::new(Device::spi(SpiBus)))
}
