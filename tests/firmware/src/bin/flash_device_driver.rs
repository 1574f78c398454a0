//! The same job as `flash_registers`, with device-driver and a hand-written bus. The page is the high
//! byte of each address.
//!
//! This is the leanest form of that bus. It writes address and data as two operations, which
//! embedded-hal allows and which needs no buffer.

#![no_std]
#![no_main]

use device_driver::{FieldsetMetadata, RegisterInterface, RegisterInterfaceBase};
use embedded_hal::i2c::{ErrorKind, I2c, Operation};
use firmware::footprint::{I2cBus, input};

device_driver::compile!(manifest: "src/bin/flash_device_driver.ddsl");

const UNKNOWN_PAGE: u8 = 0xFF;
const RESET: u16 = 0x18F;

struct PagedBus {
    page: u8,
}

impl PagedBus {
    fn select(&mut self, page: u8) -> Result<(), ErrorKind> {
        if self.page != page {
            self.page = UNKNOWN_PAGE;
            I2cBus.write(0x60, &[0xFE, 0xC5])?;
            I2cBus.write(0x60, &[0xFD, page])?;
            self.page = page;
        }
        Ok(())
    }
}

impl RegisterInterfaceBase for PagedBus {
    type Error = ErrorKind;
    type AddressType = u16;
}

impl RegisterInterface for PagedBus {
    fn write_register(
        &mut self,
        address: u16,
        data: &mut [u8],
        _: &FieldsetMetadata,
    ) -> Result<(), ErrorKind> {
        self.select((address >> 8) as u8)?;
        if address == RESET {
            self.page = UNKNOWN_PAGE;
        }
        I2cBus.transaction(0x60, &mut [Operation::Write(&[address as u8]), Operation::Write(data)])
    }

    fn read_register(
        &mut self,
        address: u16,
        data: &mut [u8],
        _: &FieldsetMetadata,
    ) -> Result<(), ErrorKind> {
        self.select((address >> 8) as u8)?;
        I2cBus.write_read(0x60, &[address as u8], data)
    }
}

fn init(device: &mut Leds<PagedBus>) -> Result<(), ErrorKind> {
    device.reset().write(|r| r.set_key(0xAE))?;
    device.scaling().write_array_at::<72>(0, |all| {
        for r in all {
            r.set_level(0xFF);
        }
    })?;
    device.global_current().write(|r| r.set_level(0x80))?;
    device.pull().write(|r| r.set_phase(true))?;
    device.config().write(|r| r.set_running(true))
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut device = Leds::new(PagedBus { page: UNKNOWN_PAGE });
    let _ = init(&mut device);
    let mut frame = [0_u8; 72];
    loop {
        if let Some(level) = frame.get_mut(usize::from(input())) {
            *level = input();
        }
        let _ = device.pwm().write_array_at::<72>(0, |all| {
            for (r, &level) in all.iter_mut().zip(&frame) {
                r.set_level(level);
            }
        });
    }
}
