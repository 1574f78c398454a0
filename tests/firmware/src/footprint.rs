//! The bus of the programs whose flash is measured. The optimiser can assume nothing of it, and
//! every program pays the same for it.

use embedded_hal::{delay, i2c, spi};
use regsmith_frame_core::Level;
use regsmith_frame_core::blocking::LedMatrix;

const DATA: *mut u8 = 0x4000_0000 as *mut u8;

/// A byte that is not known when compiling.
pub fn input() -> u8 {
    // SAFETY: these programs are never run.
    unsafe { DATA.read_volatile() }
}

fn output(byte: u8) {
    // SAFETY: these programs are never run.
    unsafe { DATA.write_volatile(byte) }
}

fn send(bytes: &[u8]) {
    for &byte in bytes {
        output(byte);
    }
}

fn receive(bytes: &mut [u8]) {
    for byte in bytes {
        *byte = input();
    }
}

pub struct I2cBus;

impl i2c::ErrorType for I2cBus {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for I2cBus {
    #[inline(never)]
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), i2c::ErrorKind> {
        output(address);
        for operation in operations {
            match operation {
                i2c::Operation::Write(bytes) => send(bytes),
                i2c::Operation::Read(bytes) => receive(bytes),
            }
        }
        if input() == 0 { Ok(()) } else { Err(i2c::ErrorKind::Other) }
    }
}

pub struct SpiBus;

impl spi::ErrorType for SpiBus {
    type Error = spi::ErrorKind;
}

impl spi::SpiDevice for SpiBus {
    #[inline(never)]
    fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), spi::ErrorKind> {
        for operation in operations {
            match operation {
                spi::Operation::Write(bytes) => send(bytes),
                spi::Operation::Read(bytes) | spi::Operation::TransferInPlace(bytes) => {
                    receive(bytes)
                }
                _ => {}
            }
        }
        if input() == 0 { Ok(()) } else { Err(spi::ErrorKind::Other) }
    }
}

/// Costs no flash, for the programs whose peers do not wait.
pub struct NoDelay;

impl delay::DelayNs for NoDelay {
    fn delay_ns(&mut self, _: u32) {}
}

/// A delay that the optimiser has to keep.
pub struct Delay;

impl delay::DelayNs for Delay {
    fn delay_ns(&mut self, _: u32) {
        input();
    }
}

/// The matrix program: `init`, then `set` and `flush` in a loop.
#[inline(always)]
pub fn animate<M: LedMatrix>(mut matrix: M) -> ! {
    let _ = matrix.init(&mut Delay);
    loop {
        let _ = matrix.set(input().into(), input().into(), Level::from_bits(input().into()));
        let _ = matrix.flush();
    }
}
