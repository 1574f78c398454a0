//! The usual hand-written driver: one dirty flag, and the whole page on any change.

#![no_std]
#![no_main]

use embedded_hal::spi::SpiDevice;
use firmware::console::exit;
use firmware::processor::{Dma, Screen, count, shapes};

struct Driver {
    /// With its two bytes of header.
    page: [u8; 74],
    dirty: bool,
}

impl Screen for Driver {
    fn set(&mut self, x: usize, y: usize, level: u16) {
        if x < 18 && y < 4 {
            let byte = &mut self.page[2 + 18 * y + x];
            if *byte != level as u8 {
                *byte = level as u8;
                self.dirty = true;
            }
        }
    }

    fn flush(&mut self) {
        if self.dirty && Dma.write(&self.page).is_ok() {
            self.dirty = false;
        }
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut page = [0; 74];
    page[..2].copy_from_slice(&[0x40, 0x01]);
    count("is31fl3746b by hand", &mut Driver { page, dirty: false }, shapes::IS31FL3746);
    exit(true)
}
