//! A bus for the programs that run: I2C, SPI, VSB with its latch, and a delay, blocking and async.

use core::cell::Cell;
use core::convert::Infallible;
use core::hint::black_box;

use embedded_hal::{digital, i2c, spi};

use crate::console::{print, print_hex};

/// What every read gives.
const ANSWER: u8 = 0x33;

#[derive(Debug)]
pub struct BusError;

impl i2c::Error for BusError {
    fn kind(&self) -> i2c::ErrorKind {
        i2c::ErrorKind::Other
    }
}

impl spi::Error for BusError {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

#[derive(Default)]
pub struct Record {
    /// Prints each transfer as `[FE C5] `.
    pub prints: Cell<bool>,
    pub transfers: Cell<usize>,
    /// With I2C address bytes.
    pub bytes: Cell<usize>,
    inside_transfer: Cell<bool>,
}

#[derive(Clone, Copy)]
pub struct Recorder<'a>(pub &'a Record);

impl Recorder<'_> {
    fn print(self, text: &str) {
        if self.0.prints.get() {
            print(text);
        }
    }

    fn separate(self) {
        self.print(if self.0.inside_transfer.replace(true) { " " } else { "[" });
    }

    fn send(self, bytes: &[u8]) {
        self.0.bytes.update(|count| count + bytes.len());
        for &byte in bytes.iter().filter(|_| self.0.prints.get()) {
            self.separate();
            print_hex(byte);
        }
    }

    fn receive(self, bytes: &mut [u8]) {
        self.separate();
        self.print("read");
        bytes.fill_with(|| black_box(ANSWER));
        self.send(bytes);
    }

    /// It never fails, but the optimiser must keep the code for when it does.
    fn end(self) -> Result<(), BusError> {
        self.0.inside_transfer.set(false);
        self.0.transfers.update(|count| count + 1);
        self.print("] ");
        if black_box(true) { Ok(()) } else { Err(BusError) }
    }
}

impl i2c::ErrorType for Recorder<'_> {
    type Error = BusError;
}

impl spi::ErrorType for Recorder<'_> {
    type Error = BusError;
}

impl digital::ErrorType for Recorder<'_> {
    type Error = Infallible;
}

impl digital::OutputPin for Recorder<'_> {
    fn set_high(&mut self) -> Result<(), Infallible> {
        let _ = self.end();
        Ok(())
    }

    fn set_low(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

/// Implements the bus traits of one of the two HALs.
macro_rules! buses {
    ($hal:ident $($async:ident)?) => {
        impl $hal::i2c::I2c for Recorder<'_> {
            $($async)? fn transaction(
                &mut self,
                _: u8,
                operations: &mut [i2c::Operation<'_>],
            ) -> Result<(), BusError> {
                for operation in operations {
                    self.0.bytes.update(|count| count + 1);
                    match operation {
                        i2c::Operation::Write(bytes) => self.send(bytes),
                        i2c::Operation::Read(bytes) => self.receive(bytes),
                    }
                }
                self.end()
            }
        }

        impl $hal::spi::SpiDevice for Recorder<'_> {
            $($async)? fn transaction(
                &mut self,
                operations: &mut [spi::Operation<'_, u8>],
            ) -> Result<(), BusError> {
                for operation in operations {
                    match operation {
                        spi::Operation::Write(bytes) => self.send(bytes),
                        spi::Operation::Read(bytes) => self.receive(bytes),
                        spi::Operation::TransferInPlace(bytes) => self.receive(bytes),
                        _ => return Err(BusError),
                    }
                }
                self.end()
            }
        }

        impl $hal::spi::SpiBus for Recorder<'_> {
            $($async)? fn read(&mut self, bytes: &mut [u8]) -> Result<(), BusError> {
                self.receive(bytes);
                Ok(())
            }

            $($async)? fn write(&mut self, bytes: &[u8]) -> Result<(), BusError> {
                self.send(bytes);
                Ok(())
            }

            $($async)? fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), BusError> {
                Err(BusError)
            }

            $($async)? fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), BusError> {
                self.receive(bytes);
                Ok(())
            }

            $($async)? fn flush(&mut self) -> Result<(), BusError> {
                black_box(Ok(()))
            }
        }

        impl $hal::delay::DelayNs for Recorder<'_> {
            $($async)? fn delay_ns(&mut self, _: u32) {}
        }
    };
}

buses!(embedded_hal);
buses!(embedded_hal_async async);
