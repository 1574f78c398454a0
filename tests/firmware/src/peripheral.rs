//! A made-up bus peripheral for the programs that are only measured. The optimiser can assume
//! nothing of it, and every program pays the same for it.

use embedded_hal::{delay, i2c, spi};

const PORT: *mut usize = 0x4000_0000 as *mut usize;

pub fn input() -> usize {
    // SAFETY: these programs are never run.
    unsafe { PORT.read_volatile() }
}

fn output(word: usize) {
    // SAFETY: these programs are never run.
    unsafe { PORT.write_volatile(word) }
}

pub struct Peripheral;

#[derive(Debug)]
pub struct BusError;

#[inline(never)]
fn send(address: u8, bytes: &[u8]) -> Result<(), BusError> {
    output(address.into());
    for &byte in bytes.iter() {
        output(byte.into());
    }
    if input() == 0 { Ok(()) } else { Err(BusError) }
}

fn receive(bytes: &mut [u8]) -> Result<(), BusError> {
    bytes.fill_with(|| input() as u8);
    Ok(())
}

impl i2c::Error for BusError {
    fn kind(&self) -> i2c::ErrorKind {
        i2c::ErrorKind::Other
    }
}

impl i2c::ErrorType for Peripheral {
    type Error = BusError;
}

impl i2c::I2c for Peripheral {
    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), BusError> {
        send(address, bytes)
    }

    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), BusError> {
        operations.iter_mut().try_for_each(|operation| match operation {
            i2c::Operation::Write(bytes) => send(address, bytes),
            i2c::Operation::Read(bytes) => receive(bytes),
        })
    }
}

impl spi::Error for BusError {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl spi::ErrorType for Peripheral {
    type Error = BusError;
}

impl spi::SpiDevice for Peripheral {
    fn write(&mut self, bytes: &[u8]) -> Result<(), BusError> {
        send(0, bytes)
    }

    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Result<(), BusError> {
        operations.iter_mut().try_for_each(|operation| match operation {
            spi::Operation::Write(bytes) => send(0, bytes),
            spi::Operation::Read(bytes) | spi::Operation::TransferInPlace(bytes) => receive(bytes),
            _ => Err(BusError),
        })
    }
}

impl delay::DelayNs for Peripheral {
    fn delay_ns(&mut self, ns: u32) {
        output(ns as usize);
    }

    fn delay_us(&mut self, us: u32) {
        output(us as usize);
    }
}
