//! The usual hand-written driver: a dirty flag for each page, and the whole page on any change.

#![no_std]
#![no_main]

use embedded_hal::spi::SpiDevice;
use firmware::console::exit;
use firmware::processor::{Dma, Screen, count, shapes};

struct Driver {
    /// Each with its two bytes of header.
    pages: [[u8; 254]; 3],
    dirty: [bool; 3],
}

impl Screen for Driver {
    fn set(&mut self, x: usize, y: usize, level: u16) {
        if x >= 33 || y >= 12 || level > 0xFFF {
            return;
        }
        let (page, x) = match x {
            ..14 => (0, x),
            14..28 => (1, x - 14),
            _ => (2, x - 28),
        };
        let at = 2 + 18 * x + y / 2 * 3;
        let shift = y % 2 * 4;
        let bytes = &mut self.pages[page];
        let high = (level >> 4) as u8;
        let low = bytes[at + 2] & !(15 << shift) | (level as u8 & 15) << shift;
        if bytes[at + y % 2] != high || bytes[at + 2] != low {
            bytes[at + y % 2] = high;
            bytes[at + 2] = low;
            self.dirty[page] = true;
        }
    }

    fn flush(&mut self) {
        let mut needs_latch = false;
        for page in 0..3 {
            let length = if page < 2 { 254 } else { 92 };
            if self.dirty[page] && Dma.write(&self.pages[page][..length]).is_ok() {
                self.dirty[page] = false;
                needs_latch = true;
            }
        }
        if needs_latch {
            let _ = Dma.write(&[0x30, 0xFD, 0x00]);
        }
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut pages = [[0; 254]; 3];
    for (command, page) in (0x30..).zip(&mut pages) {
        page[..2].copy_from_slice(&[command, 0x01]);
    }
    count("is32fl3761 by hand", &mut Driver { pages, dirty: [false; 3] }, shapes::IS32FL3761);
    exit(true)
}
