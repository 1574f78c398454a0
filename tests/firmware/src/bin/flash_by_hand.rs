//! The same job as `flash_registers`, with no library.

#![no_std]
#![no_main]

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
use firmware::peripheral::{BusError, Peripheral, input};

#[cortex_m_rt::entry]
fn main() -> ! {
    let _ = run();
    firmware::halt()
}

struct Driver {
    page: Option<u8>,
}

impl Driver {
    fn write(&mut self, page: u8, bytes: &[u8]) -> Result<(), BusError> {
        if self.page.take() != Some(page) {
            Peripheral.write(0x60, &[0xFE, 0xC5])?;
            Peripheral.write(0x60, &[0xFD, page])?;
        }
        Peripheral.write(0x60, bytes)?;
        self.page = Some(page);
        Ok(())
    }
}

#[inline(always)]
fn run() -> Result<(), BusError> {
    let mut driver = Driver { page: None };
    driver.write(1, &[0x8F, 0xAE])?;
    driver.page = None;
    Peripheral.delay_us(10_000);
    let mut frame = [0xFF; 73];
    frame[0] = 0x01;
    driver.write(1, &frame)?;
    driver.write(1, &[0x51, 0x40])?;
    driver.write(1, &[0x52, 0xB3])?;
    driver.write(1, &[0x50, 0x01])?;
    frame[1..].fill(0);
    loop {
        if let Some(level) = frame[1..].get_mut(input()) {
            *level = input() as u8;
        }
        driver.write(0, &frame)?;
    }
}
