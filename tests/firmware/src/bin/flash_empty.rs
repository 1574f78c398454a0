//! What the other programs' flash is measured against: the start-up code and the bus.

#![no_std]
#![no_main]

use core::hint::black_box;

use embedded_hal::i2c::I2c;
use firmware::footprint::{I2cBus, input};

#[cortex_m_rt::entry]
fn main() -> ! {
    #[cfg(feature = "planted-panic")]
    black_box([0_u8; 2][black_box(1)]);
    loop {
        let _ = black_box(I2cBus.transaction(input(), black_box(&mut [])));
    }
}
