//! The same job as `flash_registers`, with no library.

#![no_std]
#![no_main]

use embedded_hal::i2c::{ErrorKind, I2c};
use firmware::footprint::{I2cBus, input};

const UNKNOWN_PAGE: u8 = 0xFF;

struct Driver {
    page: u8,
}

impl Driver {
    fn send(&mut self, page: u8, bytes: &[u8]) -> Result<(), ErrorKind> {
        if self.page != page {
            self.page = UNKNOWN_PAGE;
            I2cBus.write(0x60, &[0xFE, 0xC5])?;
            I2cBus.write(0x60, &[0xFD, page])?;
            self.page = page;
        }
        I2cBus.write(0x60, bytes)
    }

    fn init(&mut self) -> Result<(), ErrorKind> {
        self.send(1, &[0x8F, 0xAE])?;
        self.page = UNKNOWN_PAGE;
        let mut scaling = [0xFF; 73];
        scaling[0] = 0x01;
        self.send(1, &scaling)?;
        self.send(1, &[0x51, 0x80])?;
        self.send(1, &[0x52, 0xB3])?;
        self.send(1, &[0x50, 0x01])
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut driver = Driver { page: UNKNOWN_PAGE };
    let _ = driver.init();
    let mut frame = [0_u8; 73];
    frame[0] = 0x01;
    loop {
        if let Some(level) = frame[1..].get_mut(usize::from(input())) {
            *level = input();
        }
        let _ = driver.send(0, &frame);
    }
}
