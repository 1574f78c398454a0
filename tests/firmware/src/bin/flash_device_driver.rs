//! The same job as `flash_registers`, with device-driver and a hand-written bus. The page is the
//! high byte of each address.

#![no_std]
#![no_main]

use device_driver::{FieldsetMetadata, RegisterInterface, RegisterInterfaceBase};
use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
use firmware::peripheral::{BusError, Peripheral, input};

device_driver::compile!(manifest: "src/bin/flash_device_driver.ddsl");

#[cortex_m_rt::entry]
fn main() -> ! {
    let _ = run();
    firmware::halt()
}

struct PagedBus {
    page: Option<u8>,
}

impl RegisterInterfaceBase for PagedBus {
    type Error = BusError;
    type AddressType = u16;
}

impl RegisterInterface for PagedBus {
    fn write_register(
        &mut self,
        address: u16,
        data: &mut [u8],
        _: &FieldsetMetadata,
    ) -> Result<(), BusError> {
        let [page, register] = address.to_be_bytes();
        if self.page.take() != Some(page) {
            Peripheral.write(0x60, &[0xFE, 0xC5])?;
            Peripheral.write(0x60, &[0xFD, page])?;
        }
        let mut buffer = [0; 73];
        buffer[0] = register;
        let frame = buffer.get_mut(..=data.len()).ok_or(BusError)?;
        frame.iter_mut().skip(1).zip(data).for_each(|(slot, byte)| *slot = *byte);
        Peripheral.write(0x60, frame)?;
        self.page = Some(page);
        Ok(())
    }

    fn read_register(
        &mut self,
        _: u16,
        _: &mut [u8],
        _: &FieldsetMetadata,
    ) -> Result<(), BusError> {
        Err(BusError)
    }
}

#[inline(always)]
fn run() -> Result<(), BusError> {
    use device_driver::Block;
    let mut device = Leds::new(PagedBus { page: None });
    device.reset().write(|r| r.set_key(0xAE))?;
    device.interface().page = None;
    Peripheral.delay_us(10_000);
    device
        .scaling()
        .write_array_at::<72>(0, |all| all.iter_mut().for_each(|r| r.set_level(0xFF)))?;
    device.global_current().write(|r| r.set_level(0x40))?;
    device.pull().write(|r| r.set_phase(true))?;
    device.config().write(|r| r.set_running(true))?;
    let mut frame = [0_u8; 72];
    loop {
        if let Some(level) = frame.get_mut(input()) {
            *level = input() as u8;
        }
        device.pwm().write_array_at::<72>(0, |all| {
            all.iter_mut().zip(&frame).for_each(|(r, &level)| r.set_level(level))
        })?;
    }
}
